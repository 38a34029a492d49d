//! Every state must lie on a path from `start` to a way out of the function.

use super::fault::CheckFault;
use crate::lower::Cfg;
use crate::resolve::program::{END, Guard, Program, START};

pub fn check_paths(program: &Program<'_>, cfg: &Cfg) -> Vec<CheckFault> {
    let states = 0..program.flow.states.len();
    let paths_from = |state| cfg.graph.search([state], |_| true);
    let forward = paths_from(START);

    // What follows an unreachable state is the same mistake.
    let mut unreachable = Vec::new();
    for state in states.clone().filter(|&it| it != END && !forward.reaches(it)) {
        if program.is_shown(state) && !unreachable.iter().any(|&it| paths_from(it).reaches(state)) {
            let below = paths_from(state);
            unreachable.retain(|&earlier| !below.reaches(earlier));
            unreachable.push(state);
        }
    }
    let mut faults: Vec<_> =
        unreachable.into_iter().map(|state| CheckFault::Unreachable { state }).collect();

    let finishes = |&state: &usize| {
        matches!(program.flow.states[state].guard, Guard::Final)
            || program.effects(state).is_some_and(|it| it.may_exit())
            // A machine need not end, but it must not run for ever without waiting.
            || program.declaration(state).is_some_and(|it| it.input.is_some())
    };
    let backward = cfg.graph.reversed().search(states.clone().filter(finishes), |_| true);
    let stuck = states.clone().filter(|&state| forward.reaches(state) && !backward.reaches(state));
    let stuck = stuck.map(|state| {
        let paths = paths_from(state);
        (state, states.clone().filter(|&other| paths.reaches(other)).collect::<Vec<_>>())
    });
    // The fault is where the run stays, not on the way there.
    if let Some((state, leads_to)) = stuck.min_by_key(|(_, leads_to)| leads_to.len()) {
        faults.push(CheckFault::NeverFinishes { state, leads_to });
    }

    if forward.reaches(END) && program.result.is_none() && program.source.function.has_result() {
        faults.push(CheckFault::NoResult);
    }
    faults
}
