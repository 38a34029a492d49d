//! Which rows show which edges.

use std::collections::{BTreeMap, BTreeSet};

use trace_runtime::replay::RowStep;

use crate::resolve::program::{END, Program, START};

/// The rows that witness each edge, as a run and a row. The edge to `end` is past the last row.
pub type Witnesses = BTreeMap<(usize, usize), Vec<(usize, usize)>>;

pub fn witnesses(program: &Program<'_>) -> Witnesses {
    let mut witnesses = Witnesses::new();
    for (index, run) in program.flow.runs.iter().enumerate() {
        let last = (run.returns != Some(true)).then_some(RowStep::State(END));
        let mut previous = RowStep::State(START);
        for (row, step) in run.steps.iter().copied().chain(last).enumerate() {
            if let (RowStep::State(from), RowStep::State(to)) = (previous, step) {
                witnesses.entry((from, to)).or_default().push((index, row));
            }
            previous = step;
        }
    }
    witnesses
}

/// Where rows show any of `states` to go.
pub fn successors(witnesses: &Witnesses, states: &[usize]) -> BTreeSet<usize> {
    let edges = states.iter().flat_map(|&state| witnesses.range((state, 0)..(state + 1, 0)));
    edges.map(|(edge, _)| edge.1).collect()
}
