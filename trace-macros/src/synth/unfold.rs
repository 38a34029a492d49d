//! A chart for trying out rows whose states are not known yet.
//!
//! One operation may be tried at places where different variables are assigned. rustc would not
//! accept a single copy of it for all of them, so there is a stop for each such set of variables.

use std::collections::{BTreeMap, BTreeSet};

use trace_runtime::replay::Step;

use crate::chart::{Chart, Stop};
use crate::check::Effects;
use crate::program::{Decision, END, Guard, Program, START};

/// Beyond this, no further ways are tried.
const MAX_STOPS: usize = 600;

/// What to make of an operation that may move a variable. Only rustc knows which types are `Copy`.
#[derive(Clone, Copy, PartialEq)]
pub enum Moves {
    Ignore,
    Assume,
}

type Assigned = BTreeSet<usize>;

struct Unfolding<'a> {
    program: &'a Program<'a>,
    moves: Moves,
    /// A state and the variables assigned after it, and the stop for each state that may follow.
    stops: Vec<((usize, Assigned), BTreeMap<usize, usize>)>,
}

pub fn unfold(program: &Program<'_>, moves: Moves) -> Chart {
    let assigned =
        (0..program.variables.len()).filter(|&id| program.variables[id].starts_assigned).collect();
    let stops =
        [(START, assigned), (END, Assigned::new())].map(|stop| (stop, BTreeMap::new())).into();
    let mut unfolding = Unfolding { program, moves, stops };
    for run in &program.runs {
        let last = (!run.steps.contains(&Step::Gap)).then_some(Step::State(END));
        let mut frontier = BTreeSet::from([START]);
        for step in run.sure_steps().iter().copied().chain(last) {
            let states = if let Step::State(state) = step {
                state..state + 1
            } else {
                END + 1..program.states.len()
            };
            let ways = frontier
                .into_iter()
                .flat_map(|stop| states.clone().map(move |state| (stop, state)));
            frontier = ways.filter_map(|(stop, state)| unfolding.follow(stop, state)).collect();
        }
    }

    let refused = unfolding.stops.len();
    let stops = unfolding.stops.iter().map(|((state, _), next)| {
        let next = match &program.states[*state].guard {
            Guard::Final => None,
            Guard::Written(decision) => Some(decision.redirected(&program.shared, &mut |state| {
                next.get(&state).copied().unwrap_or(refused + state)
            })),
            _ => Some(Decision::Open(next.values().copied().collect())),
        };
        Stop::new(*state, next)
    });
    let refusals = (0..program.states.len()).map(Stop::refused);
    Chart::new(stops.chain(refusals).collect(), Vec::new())
}

impl Unfolding<'_> {
    /// The stop for `state` after `from`, if it can run there.
    fn follow(&mut self, from: usize, state: usize) -> Option<usize> {
        let (program, ((previous, assigned), next)) = (self.program, &self.stops[from]);
        if let Some(&known) = next.get(&state) {
            return Some(known);
        }
        let is_possible = match &program.states[*previous].guard {
            Guard::Written(decision) => decision.targets(&program.shared).contains(&state),
            guard => !matches!(guard, Guard::Final),
        };
        let can_run = |effects: &Effects, assigned: &Assigned| {
            effects.reads.keys().all(|id| assigned.contains(id))
        };
        let mut assigned = assigned.clone();
        if let Some(effects) = program.effects(state) {
            can_run(effects, &assigned).then_some(())?;
            let is_moved = |&id: &usize| {
                self.moves == Moves::Assume
                    && effects.may_move.contains(&id)
                    && !program.variables[id].is_plain()
            };
            assigned.retain(|id| !is_moved(id));
            assigned.extend(effects.assigns.iter().flatten());
        }
        let nodes = program.states[state]
            .guard
            .decision()
            .into_iter()
            .flat_map(|it| it.nodes(&program.shared));
        let mut asks =
            nodes.flat_map(Decision::asks).map(|id| &program.predicates[id].code.effects);
        (is_possible && asks.all(|effects| can_run(effects, &assigned))).then_some(())?;

        let key = (state, if state == END { Assigned::new() } else { assigned });
        let stop = self.stops.iter().position(|stop| stop.0 == key).or_else(|| {
            (self.stops.len() < MAX_STOPS).then(|| self.stops.push((key, BTreeMap::new())))?;
            Some(self.stops.len() - 1)
        })?;
        self.stops[from].1.insert(state, stop);
        Some(stop)
    }
}
