//! The decisions that are left to the traces.

use std::collections::BTreeSet;

use crate::infer::samples::RowSample;
use crate::lower::{Witnesses, successors};
use crate::resolve::program::{END, Program};

/// The decision of one state, or of the states on a line `a | b -> _`, and what rows show of it.
pub struct OpenDecision<'a> {
    pub states: Vec<usize>,
    /// Where rows show it to lead, and its default, ascending.
    pub targets: Vec<usize>,
    /// Whether `end` is a target too, unless the traces that stop here have left by `return`.
    pub may_end: bool,
    pub samples: Vec<&'a RowSample>,
}

pub fn open_decisions<'a>(
    program: &Program<'_>,
    witnesses: &Witnesses,
    samples: &'a [RowSample],
) -> Vec<OpenDecision<'a>> {
    let is_open = |&state: &usize| program.is_open(state);
    let groups: BTreeSet<Vec<usize>> = (0..program.flow.states.len())
        .filter(is_open)
        .map(|state| program.group(state).into_iter().filter(is_open).collect())
        .collect();
    let decisions = groups.into_iter().map(|states| {
        let mut targets = successors(witnesses, &states);
        let mut ends = states.iter().filter_map(|&state| witnesses.get(&(state, END))).flatten();
        let may_end =
            ends.all(|&(run, _)| program.flow.runs[run].returns.is_none()) && targets.remove(&END);
        targets.extend(program.default_after(states[0]).map(|it| it.0));
        let samples = samples.iter().filter(|row| states.contains(&row.state)).collect();
        OpenDecision { states, targets: Vec::from_iter(targets), may_end, samples }
    });
    decisions.collect()
}
