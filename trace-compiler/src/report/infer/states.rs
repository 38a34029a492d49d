//! The words for rows whose states cannot be inferred.

use std::collections::BTreeSet;

use proc_macro2::Span;

use super::parts::{because, bounds, line_extent, row_extent};
use super::paste::trace_line;
use super::{conflict, findings};
use crate::infer::{NamingFault, SplitFault, StateCopy};
use crate::invocation::settings::{MAX_SEARCH, Settings};
use crate::report::diagnostic::Diagnostic;
use crate::report::phrases::{count, list};
use crate::resolve::program::Program;

/// How many traces are shown for each of two programs that tie.
const TRACES_SHOWN: usize = 4;

pub fn word_naming(fault: &NamingFault, program: &Program<'_>) -> Diagnostic {
    let any_of =
        |states: &[usize]| list(states.iter().map(|&it| &program.flow.states[it].name), "or");
    let tell_apart = "name the operation, or state a value that only one of them gives";
    let (at, message, help) = match fault {
        NamingFault::NoProbe { at, obstacle } => (
            at,
            format!("the operation of this row cannot be inferred {}", because(*obstacle)),
            "name it",
        ),
        NamingFault::NoneFits { at, findings } => {
            let reasons = findings.iter().map(|it| findings::wording(program, it).headline);
            let reasons = reasons.collect::<BTreeSet<_>>().into_iter();
            let message = reasons
                .fold("no operation fits this row".to_owned(), |message, it| message + "\n" + &it);
            (at, message, "correct the row's values, or name its operation")
        }
        NamingFault::TooManyWays { at, limit } => (
            at,
            format!("up to this row, the operations can be chosen in more than {limit} ways"),
            "name some of them, or state more values",
        ),
        NamingFault::Ambiguous { at, states } => (
            at,
            format!("this row is ambiguous: its operation can be {}", any_of(states)),
            tell_apart,
        ),
        NamingFault::OutOfSteps { at, states } => {
            let names = any_of(states);
            let message = format!(
                "this row may be {names}, and the search for a consistent choice ran out of steps"
            );
            (at, message, tell_apart)
        }
    };
    Diagnostic::new(row_extent(program, *at), message, help)
}

pub fn word_split(
    fault: &SplitFault,
    program: &Program<'_>,
    settings: &Settings,
) -> Vec<Diagnostic> {
    let (limit, at) = program.source.options.max_states.unwrap_or((0, Span::call_site().into()));
    let add_predicate = "add a predicate that tells them apart, as no number of states can";
    let diagnostic = match fault {
        SplitFault::NoProbe(obstacle) => Diagnostic::new(
            at,
            format!("states cannot be inferred {}", because(*obstacle)),
            "remove `max_states`, label the rows, and write the guards in `flow!`",
        ),
        SplitFault::Conflict(rows) => return conflict::word(program, rows, add_predicate),
        SplitFault::LaterConflict(lines) => {
            let message = "this row and another must be in one state and look the same, but go on differently";
            let help = format!("one of the two may be wrong; if both are right, {add_predicate}");
            let extents = lines.map(|(run, line)| line_extent(program, run, line));
            return extents.map(|at| Diagnostic::new(at, message, &help)).into();
        }
        SplitFault::NoneHasGuards => Diagnostic::new(
            at,
            "no choice of states gives every state a guard",
            "label the rows, to see which of them conflict",
        ),
        SplitFault::LimitTooSmall { needed } => {
            let states = count(*needed, "state");
            Diagnostic::new(
                at,
                format!(
                    "`max_states = {limit}` is too small: this program needs {states}\nthat counts `start` and every state of every operation, but not `end`"
                ),
                format!(
                    "write `max_states = {needed}`; \
                     if that is more than you expect, look for a wrong row or a missing predicate"
                ),
            )
        }
        SplitFault::Ambiguous { states, edges, rivals } => {
            let size = format!("{} and {}", count(*states, "state"), count(*edges, "edge"));
            let traces = compare_rivals(program, rivals);
            Diagnostic::new(
                at,
                format!(
                    "the states are ambiguous: two programs with {size} fit the traces{traces}"
                ),
                "paste the right labels into the rows, \
                 or add a trace that only one of the programs can follow",
            )
        }
        SplitFault::OutOfSteps { at_least, at_most } => {
            let states = bounds(*at_least, *at_most, "state");
            Diagnostic::new(
                at,
                format!("the search for states ran out of steps: the program has {states}"),
                format!(
                    "label some of the rows, or raise {MAX_SEARCH} from {}",
                    settings.max_search
                ),
            )
        }
    };
    vec![diagnostic]
}

/// The shortest traces that the rivals label differently, and those that give the labels a meaning.
fn compare_rivals(program: &Program<'_>, [one, other]: &[Vec<Vec<StateCopy>>; 2]) -> String {
    let mut runs: Vec<usize> = (0..one.len()).collect();
    runs.sort_by_key(|&run| one[run].len());
    let (mut common, mut differing): (Vec<_>, Vec<_>) =
        runs.into_iter().partition(|&run| one[run] == other[run]);
    differing.truncate(TRACES_SHOWN);
    // A label means something only beside the other rows that have it.
    let mut shown = BTreeSet::new();
    common.retain(|&run| {
        let before = shown.len();
        shown.extend(one[run].iter().copied().filter(|state| state.has_label(program)));
        shown.len() > before
    });
    let mut text = String::new();
    for (title, rival, runs) in [
        ("both have", one, &common),
        ("one has", one, &differing),
        ("the other has", other, &differing),
    ] {
        if !runs.is_empty() {
            text += &format!("\n{title}");
        }
        for &run in runs {
            let names = rival[run].iter().map(|state| state.name(program));
            text += &format!("\n    {}", trace_line(&program.flow.runs[run], names));
        }
    }
    text
}
