//! The control-flow graph that all code is written from.

use std::cell::OnceCell;

use trace_core::graph::Graph;

use super::facts::{Assume, Facts};
use super::witnesses::{Witnesses, successors, witnesses};
use crate::resolve::Effects;
use crate::resolve::program::{Decision, END, Guard, Program};

/// The leaves of its decisions are indices into `nodes`, which begins with `start` and `end`.
pub struct Cfg {
    pub nodes: Vec<Node>,
    pub shared: Vec<Decision>,
    pub graph: Graph,
    /// Whether it begins in the middle of a run, with no variable assigned until a node loads it.
    pub is_resumed: bool,
    /// Between states. Empty unless it is [of](Cfg::of) a program's flow.
    pub witnesses: Witnesses,
    /// One for each [`Assume`].
    facts: [OnceCell<Facts>; 3],
}

#[derive(Clone)]
pub struct Node {
    pub state: usize,
    pub next: Option<Decision>,
    /// In the probe: the run is stopped here, because this way cannot be compiled.
    pub is_refused: bool,
    /// For a node that is no step of the program.
    pub effects: Option<Effects>,
}

impl Node {
    pub fn new(state: usize, next: Option<Decision>) -> Self {
        Node { state, next, is_refused: false, effects: None }
    }

    pub fn refused(state: usize) -> Self {
        Node { is_refused: true, ..Node::new(state, None) }
    }
}

impl Cfg {
    /// One node for each state. A state without a guard may go wherever a trace shows, and
    /// to its default.
    pub fn of(program: &Program<'_>) -> Self {
        let witnesses = witnesses(program);
        let nodes = program.flow.states.iter().enumerate().map(|(state, it)| {
            let next = match &it.guard {
                Guard::Final => None,
                Guard::Written(decision) | Guard::Inferred(decision) => Some(decision.clone()),
                Guard::Unknown | Guard::Broken => {
                    let mut targets = successors(&witnesses, &program.group(state));
                    targets.extend(program.default_after(state).map(|it| it.0));
                    Some(Decision::Open(targets.into_iter().collect()))
                }
            };
            Node::new(state, next)
        });
        let cfg = Cfg::new(nodes.collect(), program.flow.shared.clone());
        let ends = cfg.uncompilable_ends(program, &witnesses);
        let Cfg { mut nodes, shared, .. } = cfg;
        let refused = nodes.len();
        nodes.push(Node::refused(END));
        for state in ends {
            if let Some(Decision::Open(targets)) = &mut nodes[state].next {
                targets.iter_mut().filter(|target| **target == END).for_each(|it| *it = refused);
            }
        }
        Cfg { witnesses, ..Cfg::new(nodes, shared) }
    }

    /// The same, where a state without a guard may go to any state that finds its variables assigned.
    pub fn widened(&self, program: &Program<'_>) -> Self {
        let (facts, mut nodes) = (self.facts(program, Assume::Must), self.nodes.clone());
        let (states, reached) = (END..program.flow.states.len(), self.graph.search([0], |_| true));
        for (from, node) in nodes.iter_mut().enumerate() {
            let Some(Decision::Open(targets)) = &mut node.next else { continue };
            let can_follow = |&to: &usize| {
                let is_needed = |id: usize| {
                    facts.is_assigned_before(to, id) && (to != END || facts.is_live_before(to, id))
                };
                reached.reaches(to)
                    && (0..program.variables.len())
                        .all(|id| !is_needed(id) || facts.is_assigned_after(from, id))
            };
            let is_new = |to: &usize| targets.iter().all(|&it| self.nodes[it].state != *to);
            targets.extend(Vec::from_iter(states.clone().filter(can_follow).filter(is_new)));
        }
        Cfg::new(nodes, self.shared.clone())
    }

    pub fn new(nodes: Vec<Node>, shared: Vec<Decision>) -> Self {
        let targets =
            |node: &Node| node.next.iter().flat_map(|next| next.targets(&shared)).collect();
        let graph = Graph::new(nodes.iter().map(targets).collect());
        Cfg {
            nodes,
            shared,
            graph,
            is_resumed: false,
            witnesses: Witnesses::new(),
            facts: Default::default(),
        }
    }

    pub(super) fn resumed(nodes: Vec<Node>, shared: Vec<Decision>) -> Self {
        Cfg { is_resumed: true, ..Cfg::new(nodes, shared) }
    }

    /// Computed once. `program` is the one that this was lowered from.
    pub fn facts(&self, program: &Program<'_>, assume: Assume) -> &Facts {
        self.facts[assume as usize].get_or_init(|| {
            let nodes = 0..self.nodes.len();
            let effects: Vec<_> = nodes.clone().map(|node| self.effects(program, node)).collect();
            let guards: Vec<_> = nodes.map(|node| self.guard_effects(program, node)).collect();
            Facts::over(program, &self.graph, &effects, &guards, assume)
        })
    }

    /// A trace that stops at an operation with a `return` may or may not go on to `end`. Where the
    /// result could not be evaluated there, that way must not be compiled.
    fn uncompilable_ends(&self, program: &Program<'_>, witnesses: &Witnesses) -> Vec<usize> {
        let has_result = program.result.is_some() || !program.source.function.has_result();
        let needed = program.effects(END).into_iter().flat_map(|effects| effects.uses.keys());
        let is_doubtful = |&state: &usize| {
            let is_unsure = |&(run, _): &(usize, usize)| program.flow.runs[run].returns.is_none();
            matches!(self.nodes[state].next, Some(Decision::Open(_)))
                && witnesses.get(&(state, END)).is_some_and(|rows| rows.iter().all(is_unsure))
        };
        let lacks_result = |&state: &usize| {
            let is_assigned = |&id| self.facts(program, Assume::Must).is_assigned_after(state, id);
            !has_result || !needed.clone().all(is_assigned)
        };
        (0..self.nodes.len()).filter(is_doubtful).filter(lacks_result).collect()
    }

    pub fn effects<'a>(&'a self, program: &'a Program<'_>, node: usize) -> Option<&'a Effects> {
        let node = &self.nodes[node];
        node.effects.as_ref().or(program.effects(node.state)).filter(|_| !node.is_refused)
    }

    /// The effects of the predicates that the guards out of `node` may evaluate.
    pub fn guard_effects<'a>(&self, program: &'a Program<'_>, node: usize) -> Vec<&'a Effects> {
        let nodes = self.nodes[node].next.iter().flat_map(|next| next.nodes(&self.shared));
        nodes.flat_map(Decision::asks).map(|id| &program.predicates[id].code.effects).collect()
    }
}
