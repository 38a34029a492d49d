//! Finds the operations of `_` rows, by trying each.

mod candidates;
mod choice;
mod trial_cfg;
mod trials;

pub use candidates::add_candidate_states;

use trace_runtime::replay::Outcome;

use super::fault::{InferFault, NamingFault, SplitFault};
use super::inferred::Stopped;
use super::request::Request;
use super::rows::first_unnamed;
use crate::probe::{Probe, SearchScope};
use crate::resolve::program::{Flow, Program};
use trial_cfg::{Moves, trial_cfg};

/// Gives a state to each row that no gap precedes, and drops the runs for which that fails.
///
/// Also gives the outcome of each run up to its first gap, if it has played them. It does so for
/// `max_states` too, which needs those outcomes.
pub fn name_operations<'a>(
    program: &Program<'a>,
    request: &Request<'_>,
    faults: &mut Vec<InferFault>,
) -> Result<(Flow<'a>, Vec<Outcome>), Stopped> {
    let unnamed = first_unnamed(program);
    let may_split = program.source.options.max_states.is_some() && !program.flow.runs.is_empty();
    if unnamed.is_none() && !may_split {
        return Ok((program.flow.clone(), Vec::new()));
    }
    if let Some(obstacle) = request.obstacle {
        faults.push(match unnamed {
            Some(at) => InferFault::Naming(NamingFault::NoProbe { at, obstacle }),
            None => InferFault::Split(SplitFault::NoProbe(obstacle)),
        });
        return Err(Stopped::AtFault);
    }

    // The ways that are only tried may use a variable after it has been moved. If so, they must go.
    let build =
        |moves| Probe::build(program, &trial_cfg(program, moves), request.probe, SearchScope::None);
    let mut probe = match build(Moves::Ignore) {
        Err(failure) if failure.is_unexplained() => build(Moves::Assume)?,
        built => built?,
    };
    let namings = trials::try_operations(program, &mut probe, faults)?;
    let chosen = choice::choose(program, &namings, request.probe.settings).map_err(|fault| {
        faults.push(InferFault::Naming(fault));
        Stopped::AtFault
    })?;

    let (mut flow, mut outcomes) = (program.flow.clone(), Vec::new());
    for (mut run, naming) in std::mem::take(&mut flow.runs).into_iter().zip(chosen) {
        flow.has_all_traces &= naming.is_some();
        let Some(naming) = naming else { continue };
        run.steps[..naming.steps.len()].copy_from_slice(&naming.steps);
        run.returns = program.returns_after(run.trace, &run.steps);
        flow.runs.push(run);
        outcomes.push(naming.outcome.clone());
    }
    Ok((flow, outcomes))
}
