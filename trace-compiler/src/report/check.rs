//! The words for faults in the graph.

use super::diagnostic::Diagnostic;
use super::phrases::{did_you_mean, list};
use crate::check::{CheckFault, Staleness};
use crate::resolve::program::{END, Program, START};

pub fn word(fault: &CheckFault, program: &Program<'_>) -> Diagnostic {
    let name_of = |&state: &usize| &*program.flow.states[state].name;
    match fault {
        CheckFault::UnusedOperation { operation } => {
            let name = &program.operations[*operation].declaration.name;
            let help = format!("add a trace with a row `{name}`, or remove the operation");
            Diagnostic::new(name, format!("no trace uses the operation `{name}`"), help)
        }
        CheckFault::UnusedState { state, used } => {
            let (name, used) = (name_of(state), used.iter().map(name_of).collect::<Vec<_>>());
            let otherwise =
                format!("the rows have {}; use one of those, or add a trace", list(&used, "and"));
            Diagnostic::new(
                program.flow.states[*state].extent,
                format!("no trace has a row `{name}`"),
                did_you_mean(name, &used, otherwise),
            )
        }
        CheckFault::Unreachable { state } => {
            let name = name_of(state);
            Diagnostic::new(
                program.operation_span(*state),
                format!("the state `{name}` is unreachable: no edge leads to it from `start`"),
                format!("add an edge to `{name}`, or remove it"),
            )
        }
        CheckFault::NeverFinishes { state, leads_to } => {
            let (name, others) = (name_of(state), list(leads_to.iter().map(name_of), "and"));
            Diagnostic::new(
                program.operation_span(*state),
                format!("the state `{name}` can never finish: it leads only to {others}"),
                "add an edge that leads out of there, towards `end`",
            )
        }
        CheckFault::NoResult => {
            let name = &program.source.function.sig.ident;
            Diagnostic::new(
                name,
                format!("`{name}` reaches `end`, but has no result expression"),
                "put the result last in the body, with no `;` after it",
            )
        }
        CheckFault::Unwitnessed { edge, at } => {
            let (from, to) = (name_of(&edge.0), name_of(&edge.1));
            let how = match *edge {
                (START, END) => "with no rows".to_owned(),
                (START, _) => format!("that begins with `{to}`"),
                (_, END) => format!("that ends with `{from}`"),
                _ => format!("with `{to}` straight after `{from}`"),
            };
            let edge = program.edge_name(*edge);
            let note = match program.source.traces.iter().any(|it| it.has_message()) {
                true => "\nthe steps inside a message witness nothing",
                false => "",
            };
            Diagnostic::new(
                *at,
                format!("no trace witnesses the edge `{edge}`{note}"),
                format!(
                    "add a trace {how}, or say why there is none: `unwitnessed {edge}: \"reason\";`"
                ),
            )
        }
        CheckFault::StaleExcuse { excuse, why } => {
            let excuse = &program.flow.excuses[*excuse];
            let why = match why {
                Staleness::Witnessed => "a trace witnesses",
                Staleness::NoSuchEdge => "the flow has no edge",
                Staleness::Repeated => "another line already excuses",
            };
            let edge = program.edge_name(excuse.edge);
            let message = format!("this `unwitnessed` line is stale: {why} `{edge}`");
            Diagnostic::new(excuse.extent, message, "remove the line")
        }
        CheckFault::UnassignedRead { variable, path, in_guard, at } => {
            let reader = match path.last().unwrap_or(&START) {
                last if *in_guard => format!("a guard of `{}`", name_of(last)),
                &END => "the result".to_owned(),
                last => format!("`{}`", name_of(last)),
            };
            let name = program.variable_name(*variable);
            let path = path.iter().map(name_of).collect::<Vec<_>>().join(" -> ");
            Diagnostic::new(
                *at,
                format!("{reader} reads `{name}` before it is assigned\non the path {path}"),
                format!(
                    "give `{name}` a value in its `let`, or assign it in an operation on this path"
                ),
            )
        }
        CheckFault::UntypedHeld { variable, state } => {
            let (name, state) = (&program.variables[*variable].name, name_of(state));
            Diagnostic::new(
                name,
                format!(
                    "the machine holds `{name}` while it waits in `{state}`, so it needs its type"
                ),
                format!("declare it as `{name}: Type`, with no `_` in the type"),
            )
        }
    }
}
