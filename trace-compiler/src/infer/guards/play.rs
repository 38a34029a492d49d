//! Plays the traces in a probe, if that is possible and needed.

use std::mem::take;

use trace_runtime::replay::Outcome;

use super::learn::{LastRound, learn};
use super::learned::LearnedGuards;
use super::without_values::learn_without_values;
use crate::check::check_reads;
use crate::infer::fault::InferFault;
use crate::infer::inferred::{Probed, Stopped};
use crate::infer::request::Request;
use crate::lower::{Assume, Cfg};
use crate::probe::{Failure, Probe, SearchScope};
use crate::resolve::program::{Flow, Program};

#[derive(Default)]
pub struct Played<'a> {
    pub learned: LearnedGuards,
    /// For each run, up to the first that hangs or crashes.
    pub outcomes: Vec<Outcome>,
    /// `Some` if playing has shown whether a run leaves by `return`. It has no learned guards.
    pub flow: Option<Flow<'a>>,
    pub probed: Option<Probed>,
    pub stopped: Option<Stopped>,
}

pub fn play_traces<'a>(
    program: &Program<'a>,
    cfg: &Cfg,
    request: &Request<'_>,
    faults: &mut Vec<InferFault>,
) -> Played<'a> {
    let mut reads_unassigned = |assume| {
        let before = faults.len();
        faults.extend(check_reads(program, cfg, assume).into_iter().map(InferFault::Check));
        faults.len() > before
    };
    if reads_unassigned(Assume::May) || program.flow.runs.is_empty() {
        return Played::default();
    }
    if let Some(obstacle) = request.obstacle {
        return Played {
            learned: learn_without_values(program, cfg, obstacle),
            ..Played::default()
        };
    }
    if !request.checks_values && !(0..program.flow.states.len()).any(|it| program.is_open(it)) {
        return Played::default();
    }

    let stopped = |why| Played { stopped: Some(why), ..Played::default() };
    let mut probe = match build(program, cfg, request) {
        Ok(probe) => probe,
        Err(failure) if failure.may_read_unassigned() && reads_unassigned(Assume::Must) => {
            return stopped(Stopped::AtFault);
        }
        Err(failure) => return stopped(failure.into()),
    };
    let mut played = match learn(program, cfg, &mut probe, request) {
        Ok(LastRound { learned, outcomes, flow }) => {
            Played { learned, outcomes, flow, ..Played::default() }
        }
        Err(failure) => stopped(failure.into()),
    };
    let logs = played.outcomes.iter_mut().map(|outcome| take(&mut outcome.log)).collect();
    Played { probed: Some(Probed { probe, logs }), ..played }
}

/// Plays the traces of a program that has all its guards.
pub fn play_again(
    program: &Program<'_>,
    cfg: &Cfg,
    request: &Request<'_>,
) -> Result<Vec<Outcome>, Failure> {
    let mut probe = Probe::build(program, cfg, request.probe, SearchScope::None)?;
    probe.run(&probe.job.clone())
}

/// To repair a program from its reference, the probe must be able to take edges that no row shows.
fn build(program: &Program<'_>, cfg: &Cfg, request: &Request<'_>) -> Result<Probe, Failure> {
    let build = |cfg: &Cfg| Probe::build(program, cfg, request.probe, request.search);
    match request.repairs(program).then(|| build(&cfg.widened(program))) {
        // Such an edge may use a variable that has been moved.
        Some(Err(Failure::Uncompilable { .. })) | None => build(cfg),
        Some(built) => built,
    }
}
