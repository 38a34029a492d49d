//! A graph for trying out rows whose states are not known yet.
//!
//! One operation may be tried at places where different variables are assigned. rustc would not
//! accept a single copy of it for all of them, so there is a node for each such set of variables.

use std::collections::{BTreeMap, BTreeSet};

use trace_runtime::replay::RowStep;

use crate::infer::rows::steps_before_gap;
use crate::lower::{Cfg, Node};
use crate::resolve::Effects;
use crate::resolve::program::{Decision, END, Guard, Program, START};

/// Beyond this, no further ways are tried.
const MAX_NODES: usize = 600;

/// What to make of an operation that may move a variable. Only rustc knows which types are `Copy`.
#[derive(Clone, Copy, PartialEq)]
pub enum Moves {
    Ignore,
    Assume,
}

type AssignedVariables = BTreeSet<usize>;

struct TrialGraph<'a> {
    program: &'a Program<'a>,
    moves: Moves,
    nodes: Vec<TrialNode>,
}

struct TrialNode {
    state: usize,
    /// The variables that are assigned after it.
    assigned: AssignedVariables,
    /// The node for each state that may follow.
    next: BTreeMap<usize, usize>,
}

pub fn trial_cfg(program: &Program<'_>, moves: Moves) -> Cfg {
    let assigned =
        (0..program.variables.len()).filter(|&id| program.variables[id].starts_assigned).collect();
    let nodes = [(START, assigned), (END, AssignedVariables::new())]
        .map(|(state, assigned)| TrialNode { state, assigned, next: BTreeMap::new() })
        .into();
    let mut graph = TrialGraph { program, moves, nodes };
    for run in &program.flow.runs {
        let last = (!run.steps.contains(&RowStep::Gap)).then_some(RowStep::State(END));
        let mut frontier = BTreeSet::from([START]);
        for step in steps_before_gap(run).iter().copied().chain(last) {
            let states = if let RowStep::State(state) = step {
                state..state + 1
            } else {
                END + 1..program.flow.states.len()
            };
            let ways = frontier
                .into_iter()
                .flat_map(|node| states.clone().map(move |state| (node, state)));
            frontier = ways.filter_map(|(node, state)| graph.follow(node, state)).collect();
        }
    }

    let refused = graph.nodes.len();
    let nodes = graph.nodes.iter().map(|TrialNode { state, next, .. }| {
        let next = match &program.flow.states[*state].guard {
            Guard::Final => None,
            Guard::Written(decision) => {
                Some(decision.redirected(&program.flow.shared, &mut |state| {
                    next.get(&state).copied().unwrap_or(refused + state)
                }))
            }
            _ => Some(Decision::Open(next.values().copied().collect())),
        };
        Node::new(*state, next)
    });
    let refusals = (0..program.flow.states.len()).map(Node::refused);
    Cfg::new(nodes.chain(refusals).collect(), Vec::new())
}

impl TrialGraph<'_> {
    /// The node for `state` after `from`, if it can run there.
    fn follow(&mut self, from: usize, state: usize) -> Option<usize> {
        let (program, TrialNode { state: previous, assigned, next }) =
            (self.program, &self.nodes[from]);
        if let Some(&known) = next.get(&state) {
            return Some(known);
        }
        let is_possible = match &program.flow.states[*previous].guard {
            Guard::Written(decision) => decision.targets(&program.flow.shared).contains(&state),
            guard => !matches!(guard, Guard::Final),
        };
        let can_run = |effects: &Effects, assigned: &AssignedVariables| {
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
        let nodes = program.flow.states[state]
            .guard
            .decision()
            .into_iter()
            .flat_map(|it| it.nodes(&program.flow.shared));
        let mut asks =
            nodes.flat_map(Decision::asks).map(|id| &program.predicates[id].code.effects);
        (is_possible && asks.all(|effects| can_run(effects, &assigned))).then_some(())?;

        let assigned = if state == END { AssignedVariables::new() } else { assigned };
        let known = self.nodes.iter().position(|it| it.state == state && it.assigned == assigned);
        let node = known.or_else(|| {
            let node = TrialNode { state, assigned, next: BTreeMap::new() };
            (self.nodes.len() < MAX_NODES).then(|| self.nodes.push(node))?;
            Some(self.nodes.len() - 1)
        })?;
        self.nodes[from].next.insert(state, node);
        Some(node)
    }
}
