//! Guards as the traces give them, and the flow that has them.

use trace_core::decision::Tree;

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
    pub faults: Vec<GuardFault>,
}

impl LearnedGuards {
    /// `None` if there is nothing to add to the flow of `program`.
    pub fn flow<'a>(&self, program: &Program<'a>) -> Option<Flow<'a>> {
        if self.guards.is_empty() || !self.faults.is_empty() {
            return None;
        }
        let mut flow = program.flow.clone();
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
