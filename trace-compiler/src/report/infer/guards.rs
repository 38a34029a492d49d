//! The words for guards that cannot be inferred.

use trace_core::decision::MOST_RIVALS;

use super::conflict;
use super::parts::{answers, because, bounds, row_extent};
use super::paste::{flow_line, sources};
use crate::infer::{GuardFault, NotExplored, decision_of};
use crate::invocation::settings::{MAX_SEARCH, SHOW_FLOW, Settings};
use crate::report::diagnostic::Diagnostic;
use crate::report::phrases::{count, list};
use crate::resolve::program::Program;

pub fn word(fault: &GuardFault, program: &Program<'_>, settings: &Settings) -> Vec<Diagnostic> {
    let name_of = |&state: &usize| &*program.flow.states[state].name;
    let write_it =
        |states| format!("write the guard in `flow!`, as `{} -> …;`", sources(program, states));
    let diagnostic = match fault {
        GuardFault::NoProbe { states, targets, obstacle } => {
            let (from, because) = (sources(program, states), because(*obstacle));
            let targets: Vec<_> = targets.iter().map(name_of).collect();
            let tests = targets[1..].iter().rev().map(|name| format!("if … {{ {name} }} else "));
            let guard = format!("{}{{ {} }}", tests.collect::<String>(), targets[0]);
            let targets = list(targets, "and");
            Diagnostic::new(
                program.operation_span(states[0]),
                format!(
                    "`{from}` goes on to {targets}, and its guard cannot be inferred {because}"
                ),
                format!(
                    "write it: `flow! {{ {from} -> {guard}; }}`; where inference can run, {SHOW_FLOW}=1 prints it"
                ),
            )
        }
        GuardFault::NoSuccessor { state } => {
            let name = name_of(state);
            Diagnostic::new(
                program.flow.states[*state].extent,
                format!("no trace shows what follows `{name}`"),
                format!(
                    "write the row after it in some trace, or its guard: `flow! {{ {name} -> …; }}`"
                ),
            )
        }
        GuardFault::EdgeOnlyAfterGap { states, edge, at } => Diagnostic::new(
            row_extent(program, *at),
            format!(
                "the edge `{}` occurs only after a gap, where guards cannot be learned",
                program.edge_name(*edge)
            ),
            format!("show it in a trace before any gap, or {}", write_it(states)),
        ),
        GuardFault::EdgeOnlyAfterMessage { states, edge, at } => Diagnostic::new(
            row_extent(program, *at),
            format!(
                "the edge `{}` occurs only after a message that cannot be played with the guards known so far",
                program.edge_name(*edge)
            ),
            format!("write out that message's steps as rows, or {}", write_it(states)),
        ),
        GuardFault::UnansweredBy { at, predicate } => Diagnostic::new(
            row_extent(program, *at),
            format!(
                "this step cannot depend on `{}`, which panics or reads an unassigned variable here",
                program.predicates[*predicate].text
            ),
            "take it out of `#[by]`",
        ),
        GuardFault::Conflict(rows) => {
            let help = if rows.iter().any(|row| row.sample.by.is_some()) {
                "add to `#[by]` a predicate that tells them apart"
            } else if program.source.options.max_states.is_some() {
                "add a predicate that tells them apart"
            } else {
                "add a predicate that tells them apart, or give the operation several states, \
                 with labels (`op@second`) or with `max_states`"
            };
            return conflict::word(program, rows, help);
        }
        GuardFault::Ambiguous { states, rivals, situation, unexplored } => {
            let (at, from) = (program.operation_span(states[0]), sources(program, states));
            let lines = rivals.iter().map(|tree| {
                format!("\n    {}", flow_line(program, states, &decision_of(tree, at.into())))
            });
            let (lines, tests) = (lines.collect::<String>(), count(rivals[0].tests(), "test"));
            let situation = answers(program, situation);
            let cut = if rivals.len() == MOST_RIVALS {
                "\nthe list is cut at four, and there may be more"
            } else {
                ""
            };
            let why = match unexplored {
                NotExplored::TurnedOff => {
                    "without `explore = false`, the macro can take the first and ask about what that guesses"
                }
                NotExplored::OutsideEffect => {
                    "this code may act outside the process; if it is safe to run on invented inputs, \
                     `explore = true` lets the macro take the first and ask about what that guesses"
                }
                NotExplored::FixedInput => {
                    "the macro takes none of them unasked, as it cannot vary every argument and input of the traces"
                }
            };
            Diagnostic::new(
                at,
                format!(
                    "the guard of `{from}` is ambiguous: these decisions with {tests} all fit the traces{lines}{cut}"
                ),
                format!(
                    "add a trace that shows what follows `{from}` when {situation}; \
                     if that cannot happen, paste one of these lines into `flow!`\n{why}"
                ),
            )
        }
        GuardFault::OutOfSteps { states, at_least, at_most } => {
            let (from, tests) = (sources(program, states), bounds(*at_least, *at_most, "test"));
            let (write_it, limit) = (write_it(states), settings.max_search);
            Diagnostic::new(
                program.operation_span(states[0]),
                format!("the search for the guard of `{from}` ran out of steps: it has {tests}"),
                format!("{write_it}, mark rows with `#[by]`, or raise {MAX_SEARCH} from {limit}"),
            )
        }
        GuardFault::Missing { state } => Diagnostic::new(
            program.flow.states[*state].extent,
            format!("`{}` has no guard", name_of(state)),
            "write one in `flow!`",
        ),
    };
    vec![diagnostic]
}
