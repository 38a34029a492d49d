//! The words for mistakes in `flow!`, and in the names of states.

use syn::Expr;

use crate::report::Diagnostic;
use crate::report::phrases::did_you_mean;
use crate::resolve::decision_names;
use crate::resolve::fault::{FlowFault, NamedIn, Overlap};
use crate::syntax::tokens::{Extent, as_written, name_of};
use crate::syntax::{Source, StateName};

/// A conflict is shown at each line that takes part in it.
pub fn word(fault: &FlowFault<'_>) -> Vec<Diagnostic> {
    let only = match fault {
        FlowFault::SecondLine { state, whole, other } => {
            return second_line(&state.text(), *whole, *other);
        }
        FlowFault::Overlap { state, guards, overlap } => {
            return overlapping_guards(&state.text(), *guards, overlap);
        }
        FlowFault::ExcusedDecision(to) => Diagnostic::new(
            to.extent,
            format!("`{}` is a decision, but an edge leads to a state", to.name),
            "name the state that the decision leads to",
        ),
        FlowFault::EdgeFromDecision(from) => Diagnostic::new(
            from.extent,
            format!("`{}` is a decision, so its `let` already says where it leads", from.name),
            "name the states that come before it",
        ),
        FlowFault::DefaultWithoutMachine(at) => Diagnostic::new(
            *at,
            "only a machine can have a default: it says where an input goes that no row shows",
            "name the states that this line is for, as in `a | b -> c;`",
        ),
        FlowFault::SecondDefault(at) => Diagnostic::new(
            *at,
            "this machine already has a default",
            "remove one of the two; a state that differs can have a line of its own",
        ),
        FlowFault::DefaultToDecision(to) => Diagnostic::new(
            to.extent,
            format!("`{}` is a decision, but a default leads to a state", to.name),
            "name an operation, `end` or `self`",
        ),
        FlowFault::UnusedDefault(at) => Diagnostic::new(
            *at,
            "this default applies to no state: each one that waits has a line of its own",
            "remove it, or the lines of the states that it is meant for",
        ),
        FlowFault::EdgeFromEnd(at) => {
            Diagnostic::new(*at, "no edge can leave `end`", "the program is over there; remove it")
        }
        FlowFault::EdgeToStart(at) => Diagnostic::new(
            *at,
            "no edge can lead back to `start`",
            "name the decision that follows `start` with `let`, and lead there",
        ),
        FlowFault::DecisionCircle(circle) => {
            let names: Vec<_> = circle.iter().chain(&circle[..1]).map(|it| name_of(it)).collect();
            Diagnostic::new(
                circle[0],
                format!("decisions are defined in a circle: {}", names.join(" -> ")),
                "nothing changes between two decisions, so put an operation into the circle",
            )
        }
        FlowFault::UnusedDecision(name) => Diagnostic::new(
            *name,
            format!("the decision `{name}` is unreachable"),
            format!("lead a state to it, as in `a -> {name};`, or remove it"),
        ),
    };
    vec![only]
}

fn second_line(state: &str, whole: Extent, other: Extent) -> Vec<Diagnostic> {
    let help = format!("give `{state}` one decision tree, or a guard on each of its edges");
    let messages = [
        (whole, format!("this line covers every way out of `{state}`, but it has another")),
        (other, format!("another line already covers every way out of `{state}`")),
    ];
    messages.map(|(at, message)| Diagnostic::new(at, message, &help)).into()
}

fn overlapping_guards(state: &str, [a, b]: [&Expr; 2], overlap: &Overlap) -> Vec<Diagnostic> {
    let why = match overlap {
        Overlap::Undecided => "they are too intricate to prove exclusive".to_owned(),
        Overlap::When(answers) if answers.is_empty() => "both hold always".to_owned(),
        Overlap::When(answers) => {
            let answers = answers.iter().map(|(text, answer)| format!("`{text}` is {answer}"));
            format!("both hold when {}", answers.collect::<Vec<_>>().join(" and "))
        }
    };
    let help = format!(
        "make them exclude each other, or say which comes first: `{state} -> if … {{ … }} else if …`"
    );
    let at = |(here, other): (&Expr, &Expr)| {
        let message =
            format!("this guard of `{state}` overlaps with `{}`\n{why}", as_written(other));
        Diagnostic::new(Extent::of(here), message, &help)
    };
    [(a, b), (b, a)].map(at).into()
}

pub fn unknown_state(state: &StateName, named_in: NamedIn, source: &Source) -> Diagnostic {
    let name = name_of(&state.name);
    let (decisions, terminals) = match named_in {
        NamedIn::Row => (Vec::new(), &[][..]),
        NamedIn::Flow => (decision_names(source), &["start", "end"][..]),
    };
    let kind = if decisions.is_empty() { "operation" } else { "operation or decision" };
    let operations = source.operations.iter().map(|it| &it.name);
    let declared: Vec<_> = operations.chain(decisions).map(name_of).collect();
    let known: Vec<&str> =
        declared.iter().map(String::as_str).chain(terminals.iter().copied()).collect();
    let help = if source.predicates.iter().any(|it| it.name == state.name) {
        format!(
            "`{name}` is a predicate; guards ask predicates, and rows and edges name operations"
        )
    } else if state.label.is_some() && known[source.operations.len()..].contains(&&*name) {
        "only an operation can have a label".to_owned()
    } else if name == "start" || name == "end" {
        "a trace begins at `start` and finishes at `end` without a row for either".to_owned()
    } else {
        did_you_mean(&name, &known, format!("declare it as `#[op] fn {name}() {{ … }}`"))
    };
    Diagnostic::new(&state.name, format!("there is no {kind} `{name}`"), help)
}
