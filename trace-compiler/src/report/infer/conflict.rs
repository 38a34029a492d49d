//! The words for two rows that look alike and go different ways.

use super::parts::{answers, line_extent};
use crate::infer::RowSample;
use crate::report::diagnostic::Diagnostic;
use crate::report::phrases::list;
use crate::resolve::program::Program;

/// One error at each of them.
pub fn word(
    program: &Program<'_>,
    [first, second]: &[RowSample; 2],
    help: &str,
) -> Vec<Diagnostic> {
    let (a, b) = (&first.sample, &second.sample);
    let common: Vec<_> =
        a.values.iter().zip(&b.values).map(|(a, b)| a.filter(|_| a == b)).collect();
    let mut notes = if common.is_empty() {
        "the program has no predicate".to_owned()
    } else if common.iter().all(Option::is_none) {
        "no predicate that can be asked here tells them apart".to_owned()
    } else {
        format!("at both, {}", answers(program, &common))
    };
    let unanswered =
        (0..common.len()).filter(|&id| a.values[id].is_none() || b.values[id].is_none());
    let unanswered: Vec<_> = unanswered.map(|id| &program.predicates[id].text).collect();
    if !unanswered.is_empty() {
        notes += &format!("\n{} cannot be evaluated at one of them", list(unanswered, "and"));
    }
    if a.by.is_some() || b.by.is_some() {
        notes += "\n`#[by]` says that the other predicates do not matter";
    }
    let culprit = if first.run == second.run { "rows" } else { "traces" };
    let help = format!("one of the two {culprit} may be wrong; if both are right, {help}");
    let way = |row: &RowSample| {
        let states = &program.flow.states;
        format!("`{}` goes on to `{}`", states[row.state].name, states[row.sample.target].name)
    };
    let diagnostics = [(first, second), (second, first)].map(|(here, there)| {
        let message = format!(
            "here {}, but at a row that looks the same, {}\n{notes}",
            way(here),
            way(there)
        );
        Diagnostic::new(line_extent(program, here.run, here.line), message, &help)
    });
    diagnostics.into()
}
