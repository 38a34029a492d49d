//! The words for what exploring has found.

mod question;
mod reference;
mod trace;
mod unexplored;

use super::diagnostic::{Diagnostic, Report};
use super::warning::Warning;
use crate::explore::Explored;
use crate::resolve::program::Program;
use crate::vary::{InputPlan, Speller, Surroundings};
use trace::TraceWriter;

/// `plan` has made the inputs of any runs that were found.
pub fn word(
    explored: &Explored,
    program: &Program<'_>,
    plan: Option<&InputPlan>,
    surroundings: &dyn Surroundings,
) -> Report {
    let writer = plan.map(|plan| TraceWriter {
        program,
        plan,
        speller: Speller::new(program, surroundings),
    });
    let (warnings, is_error) = match (explored, &writer) {
        (Explored::Not { why, situation }, _) => {
            (vec![unexplored::word(program, why, situation.as_ref())], false)
        }
        (Explored::Questions { questions, more }, Some(writer)) => {
            (question::word_all(writer, questions, *more), false)
        }
        (Explored::Disagreement { disagreement, traces }, Some(writer)) => {
            (vec![reference::word(writer, disagreement, traces.as_deref())], true)
        }
        (_, None) => unreachable!("runs are found only with a plan"),
    };
    let mut report = Report::default();
    match is_error || program.source.options.is_strict {
        true => report.add(warnings.into_iter().map(|Warning { at, message, helps, .. }| {
            Diagnostic::new(at, message, helps.join("\nhelp: "))
        })),
        false => report.warn(warnings),
    }
    report
}
