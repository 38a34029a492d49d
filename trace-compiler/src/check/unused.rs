//! Finds operations and labels that no trace uses.

use super::fault::CheckFault;
use crate::resolve::program::Program;

pub fn check_use(program: &Program<'_>) -> Vec<CheckFault> {
    let (states, mut faults) = (&program.flow.states, Vec::new());
    if !program.flow.has_all_traces {
        return faults;
    }
    for operation in 0..program.operations.len() {
        let own = (0..states.len()).filter(|&state| states[state].operation == Some(operation));
        let (used, unused): (Vec<_>, Vec<_>) = own.partition(|&state| program.is_shown(state));
        if !used.is_empty() {
            let unused = unused.into_iter().filter(|&state| !states[state].is_merged);
            faults
                .extend(unused.map(|state| CheckFault::UnusedState { state, used: used.clone() }));
        } else if !program.source.lacks_flow {
            faults.push(CheckFault::UnusedOperation { operation });
        }
    }
    faults
}
