//! Finds the one mistake behind messages that cannot be played.
//!
//! The rows after such a message give no samples. That leaves guards incomplete, which stops other
//! messages in turn.

use trace_runtime::replay::{Ending, Outcome};

use crate::infer::fault::GuardFault;

/// The states of a guard whose only fault is that it lacks such samples.
pub fn incomplete_states(fault: &GuardFault) -> Option<&[usize]> {
    match fault {
        GuardFault::EdgeOnlyAfterMessage { states, .. } => Some(states),
        _ => None,
    }
}

/// Drops the faults and outcomes that may follow from others. A fault always remains.
pub fn keep_first_cause(faults: &mut Vec<GuardFault>, outcomes: &mut [Outcome]) {
    let incomplete: Vec<usize> =
        faults.iter().filter_map(incomplete_states).flatten().copied().collect();
    let may_be_misled =
        |it: &Outcome| it.guessed && it.edges.iter().any(|edge| incomplete.contains(&edge.0));
    let stops_a_run = |states: &[usize]| {
        let stops = |state| outcomes.iter().any(|it| it.ending == Ending::Undecided(state));
        states.iter().copied().any(stops)
    };
    if faults.iter().any(|it| incomplete_states(it).is_none()) {
        faults.retain(|it| incomplete_states(it).is_none());
    } else {
        faults.sort_by_key(|it| !incomplete_states(it).is_some_and(stops_a_run));
        faults.truncate(1);
    }

    let astray = outcomes.iter().enumerate().filter(|it| it.1.astray);
    let first = astray.min_by_key(|(_, it)| (may_be_misled(it), it.edges.len())).map(|it| it.0);
    for (run, outcome) in outcomes.iter_mut().enumerate() {
        if Some(run) != first && may_be_misled(outcome) {
            *outcome = Outcome::default();
        }
    }
}
