//! Where a machine waits, and what it holds there.

use super::cfg::{Assume, Cfg, Facts};
use crate::resolve::program::Program;

impl Program<'_> {
    /// For each state with an input, the variables that live across the pause before it.
    pub fn pauses(&self) -> Vec<(usize, Vec<usize>)> {
        let facts = Facts::new(self, &Cfg::of(self), Assume::Must);
        let waits = |&state: &usize| {
            self.declaration(state).is_some_and(|it| it.input.is_some())
                && !self.flow.states[state].is_merged
        };
        let mut states: Vec<usize> = (0..self.flow.states.len()).filter(waits).collect();
        states.sort_by_key(|&state| {
            (self.flow.states[state].operation, &self.flow.states[state].name)
        });
        let is_held =
            |state, id| facts.is_live_before(state, id) && facts.is_assigned_before(state, id);
        states
            .into_iter()
            .map(|state| {
                (state, (0..self.variables.len()).filter(|&id| is_held(state, id)).collect())
            })
            .collect()
    }
}
