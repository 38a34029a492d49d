//! Where a machine waits, and what it holds there.

use super::cfg::Cfg;
use super::facts::Assume;
use crate::resolve::program::Program;

/// For each state with an input, the variables that live across the pause before it.
pub fn pauses(program: &Program<'_>, cfg: &Cfg) -> Vec<(usize, Vec<usize>)> {
    let facts = cfg.facts(program, Assume::Must);
    let waits = |&state: &usize| {
        program.declaration(state).is_some_and(|it| it.input.is_some())
            && !program.flow.states[state].is_merged
    };
    let mut states: Vec<usize> = (0..program.flow.states.len()).filter(waits).collect();
    states.sort_by_key(|&state| {
        (program.flow.states[state].operation, &program.flow.states[state].name)
    });
    let is_held =
        |state, id| facts.is_live_before(state, id) && facts.is_assigned_before(state, id);
    states
        .into_iter()
        .map(|state| {
            (state, (0..program.variables.len()).filter(|&id| is_held(state, id)).collect())
        })
        .collect()
}
