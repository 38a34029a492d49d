//! `max_states`: gives an operation as many states as it needs, by coloring the rows.

mod lines;
mod relabel;

pub use lines::fits_in_states;

use trace_runtime::replay::{Ending, Outcome};

use super::fault::{InferFault, SplitFault};
use super::findings;
use super::rows::steps_before_gap;
use super::samples::PlayedRun;
use crate::invocation::settings::Settings;
use crate::lower::witnesses;
use crate::resolve::program::{Flow, Program};
use lines::TraceLines;

/// `outcomes` are those of the runs up to their first gaps.
pub fn split_states<'a>(
    program: &Program<'a>,
    outcomes: &[Outcome],
    settings: &Settings,
) -> Result<Flow<'a>, Vec<InferFault>> {
    // No states can mend a row that reads an unassigned variable. The usual check will report it.
    let is_refused = |it: &Outcome| matches!(it.ending, Ending::Refused(_)) && !it.astray;
    let can_split = !outcomes.is_empty() && !outcomes.iter().any(is_refused);
    let Some((limit, _)) = program.source.options.max_states.filter(|_| can_split) else {
        return Ok(program.flow.clone());
    };
    if !program.flow.has_all_traces || outcomes.iter().any(|it| !it.findings.is_empty()) {
        return Err(findings::select(program, &witnesses(program), outcomes).faults);
    }

    let played = program.flow.runs.iter().zip(outcomes).enumerate();
    let played: Vec<_> = played
        .map(|(run, (it, outcome))| PlayedRun { run, steps: steps_before_gap(it), outcome })
        .collect();
    let lines = TraceLines::new(program, &played);
    let fault = match lines.smallest_coloring(limit, settings) {
        Err(error) => lines.fault(error),
        Ok(found) => match (found.coloring.states + lines.uncolored_states(), &found.rival) {
            (needed, _) if needed > limit => SplitFault::LimitTooSmall { needed },
            (states, Some(rival)) => SplitFault::Ambiguous {
                states,
                edges: found.coloring.edges,
                rivals: [&found.coloring, rival].map(|it| lines.states_of_rows(it)),
            },
            (_, None) => {
                let copies = lines.copies(&found.coloring);
                return Ok(relabel::relabel(program, &found.coloring, &copies));
            }
        },
    };
    Err(vec![InferFault::Split(fault)])
}
