//! Guards as the traces give them, and the flow that has them.

use trace_core::decision::Tree;
use trace_runtime::replay::GuardNode;

use crate::infer::fault::GuardFault;
use crate::resolve::program::{Condition, Decision, Flow, Guard, Program};
use crate::syntax::tokens::Extent;

pub struct LearnedGuard {
    pub states: Vec<usize>,
    /// `None` if nothing follows these states, or a fault says why there is no tree.
    pub tree: Option<Tree>,
}

/// With faults, the guards are only guesses.
#[derive(Default)]
pub struct LearnedGuards {
    pub guards: Vec<LearnedGuard>,
    /// See [`Flow::ties`].
    pub ties: Vec<usize>,
    pub faults: Vec<GuardFault>,
}

impl LearnedGuards {
    /// The guard of each state, as a probe takes it.
    pub fn for_probe(&self, program: &Program<'_>) -> Vec<Vec<GuardNode>> {
        let mut guards = vec![Vec::new(); program.flow.states.len()];
        for LearnedGuard { states, tree } in &self.guards {
            for (&state, tree) in states.iter().zip(tree.iter().cycle()) {
                guards[state] = guard_nodes(&decision_of(tree, program.flow.states[state].extent));
            }
        }
        guards
    }

    /// `None` if there is nothing to add to the flow of `program`.
    pub fn flow<'a>(&self, program: &Program<'a>) -> Option<Flow<'a>> {
        if self.guards.is_empty() || !self.faults.is_empty() {
            return None;
        }
        let mut flow = Flow { ties: self.ties.clone(), ..program.flow.clone() };
        for LearnedGuard { states, tree } in &self.guards {
            for &state in states {
                let state = &mut flow.states[state];
                let decision = tree.as_ref().map(|tree| decision_of(tree, state.extent));
                state.guard = decision.map_or(Guard::Final, Guard::Inferred);
            }
        }
        Some(flow)
    }
}

pub fn decision_of(tree: &Tree, at: Extent) -> Decision {
    match tree {
        Tree::Leaf(target) => Decision::Go(*target, at),
        Tree::Test { predicate, yes, no } => Decision::If(
            Condition::Ask(*predicate),
            decision_of(yes, at).into(),
            decision_of(no, at).into(),
        ),
    }
}

/// An inferred decision as a probe takes it.
pub fn guard_nodes(decision: &Decision) -> Vec<GuardNode> {
    fn push(decision: &Decision, nodes: &mut Vec<GuardNode>) -> usize {
        let node = match decision {
            Decision::If(Condition::Ask(id), yes, no) => {
                GuardNode::Test(*id, push(yes, nodes), push(no, nodes))
            }
            leaf => GuardNode::Go(leaf.targets(&[])[0]),
        };
        nodes.push(node);
        nodes.len() - 1
    }
    let mut nodes = Vec::new();
    push(decision, &mut nodes);
    nodes
}
