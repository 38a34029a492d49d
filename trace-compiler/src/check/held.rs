//! What a machine needs of the variables that it holds across a pause.

use super::fault::CheckFault;
use crate::lower::{Cfg, pauses};
use crate::resolve::program::Program;

/// The variables that a machine has to store but whose type is not written.
pub fn check_held(program: &Program<'_>, cfg: &Cfg) -> Vec<CheckFault> {
    let pauses = pauses(program, cfg);
    let untyped = (0..program.variables.len()).filter(|&id| program.variables[id].ty.is_none());
    let faults = untyped.filter_map(|variable| {
        let &(state, _) = pauses.iter().find(|(_, held)| held.contains(&variable))?;
        Some(CheckFault::UntypedHeld { variable, state })
    });
    faults.collect()
}
