//! The last checks, on a program in which nothing else is wrong.

use trace_runtime::replay::Outcome;

use super::fault::{GuardFault, InferFault};
use super::rows::trace_of;
use crate::check::{check_held, check_reads};
use crate::lower::{Assume, Cfg};
use crate::resolve::program::{Guard, Program, State};

/// Whatever the reason, a missing guard or a trace that was not played to its end must not pass.
pub fn check_complete(program: &Program<'_>, cfg: &Cfg, outcomes: &[Outcome]) -> Vec<InferFault> {
    let mut faults = Vec::new();
    let lacks_guard = |state: &State| matches!(state.guard, Guard::Unknown | Guard::Broken);
    if let Some(state) = program.flow.states.iter().position(lacks_guard) {
        faults.push(InferFault::Guard(GuardFault::Missing { state }));
    } else if let Some(run) = outcomes.iter().position(|it| !it.ending.is_complete()) {
        faults.extend(check_reads(program, cfg, Assume::Must).into_iter().map(InferFault::Check));
        if faults.is_empty() {
            faults.push(InferFault::Unfinished { trace: trace_of(program, run) });
        }
    }
    faults.extend(check_held(program, cfg).into_iter().map(InferFault::Check));
    faults
}
