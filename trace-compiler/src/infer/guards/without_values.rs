//! The guards that follow from the order of the rows alone.

use trace_core::decision::Tree;

use super::decisions::{OpenDecision, open_decisions};
use super::learned::{LearnedGuard, LearnedGuards};
use crate::infer::fault::GuardFault;
use crate::infer::request::Obstacle;
use crate::lower::{Cfg, witnesses};
use crate::resolve::program::{Decision, END, Flow, Guard, Program};

/// A state whose rows all go the same way needs no test, and so no probe.
///
/// If a trace is missing, any state may have another way, so no guard can be inferred at all.
pub fn settle_single_ways<'a>(program: &Program<'a>) -> Flow<'a> {
    let mut flow = program.flow.clone();
    if !flow.has_all_traces {
        let unknown = flow.states.iter_mut().filter(|it| matches!(it.guard, Guard::Unknown));
        unknown.for_each(|state| state.guard = Guard::Broken);
        return flow;
    }
    for decision in open_decisions(program, &witnesses(program), &[]) {
        let (&[only], false) = (&decision.targets[..], decision.may_end) else { continue };
        for state in decision.states {
            let state = &mut flow.states[state];
            state.guard = Guard::Inferred(Decision::Go(only, state.extent));
        }
    }
    flow
}

pub fn learn_without_values(program: &Program<'_>, cfg: &Cfg, obstacle: Obstacle) -> LearnedGuards {
    let mut learned = LearnedGuards::default();
    for decision in open_decisions(program, &cfg.witnesses, &[]) {
        let OpenDecision { states, targets, may_end, .. } = decision;
        let target = match targets[..] {
            [only] => Some(only),
            [] if may_end => cfg.graph.successors(states[0]).contains(&END).then_some(END),
            [] => {
                learned.faults.push(GuardFault::NoSuccessor { state: states[0] });
                continue;
            }
            _ => {
                learned.faults.push(GuardFault::NoProbe { states, targets, obstacle });
                continue;
            }
        };
        learned.guards.push(LearnedGuard { states, tree: target.map(Tree::Leaf) });
    }
    learned
}
