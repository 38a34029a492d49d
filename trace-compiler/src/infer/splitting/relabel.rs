//! Turns a coloring of the rows into a flow.

use std::collections::{BTreeMap, BTreeSet};

use trace_core::coloring::Coloring;
use trace_runtime::replay::RowStep;

use crate::infer::fault::StateCopy;
use crate::resolve::program::{Flow, Guard, Program, State};

impl StateCopy {
    /// As a row would spell it.
    pub fn name(self, program: &Program<'_>) -> String {
        let name = &program.flow.states[self.origin].name;
        self.label.map_or_else(|| name.clone(), |label| format!("{name}@{label}"))
    }

    pub fn has_label(self, program: &Program<'_>) -> bool {
        self.label.is_some() || program.flow.states[self.origin].label().is_some()
    }
}

/// `copies` has one for each color. The first copy of a state takes its place.
pub fn relabel<'a>(program: &Program<'a>, coloring: &Coloring, copies: &[StateCopy]) -> Flow<'a> {
    let mut flow = program.flow.clone();
    let (mut state_of_color, mut split) = (Vec::new(), BTreeSet::new());
    for copy in copies {
        let (name, origin) = (copy.name(program), &program.flow.states[copy.origin]);
        if state_of_color.contains(&copy.origin) {
            let is_final = matches!(origin.guard, Guard::Final);
            let guard = if is_final { Guard::Final } else { Guard::Unknown };
            state_of_color.push(flow.states.len());
            flow.states.push(State { name, guard, ..*origin });
            split.insert(copy.origin);
        } else {
            flow.states[copy.origin].name = name;
            state_of_color.push(copy.origin);
        }
    }

    // A written guard leads to the copy that the rows show.
    let mut redirections: BTreeMap<usize, BTreeMap<usize, usize>> = BTreeMap::new();
    for (run, colors) in flow.runs.iter_mut().zip(&coloring.colors) {
        for (step, pair) in run.steps.iter_mut().zip(colors.windows(2)) {
            let RowStep::State(written) = *step else { continue };
            let (previous, state) = (state_of_color[pair[0]], state_of_color[pair[1]]);
            *step = RowStep::State(state);
            if state != written {
                redirections.entry(previous).or_default().insert(written, state);
                split.insert(written);
            }
        }
    }
    // A row without a color may be in any of the copies.
    for (run, colors) in flow.runs.iter_mut().zip(&coloring.colors) {
        for step in &mut run.steps[colors.len() - 1..] {
            if let RowStep::State(written) = *step
                && split.contains(&written)
            {
                *step = RowStep::Like(written);
            }
        }
    }
    for &state in split.iter().filter(|state| !state_of_color.contains(state)) {
        (flow.states[state].is_merged, flow.states[state].guard) = (true, Guard::Final);
    }
    for (state, targets) in redirections {
        if let Guard::Written(decision) = &mut flow.states[state].guard {
            let target = &mut |old| targets.get(&old).copied().unwrap_or(old);
            *decision = decision.redirected(&flow.shared, target);
        }
    }
    flow
}
