//! Holds the program against its traces, and completes its guards from them.

use std::collections::BTreeSet;

use syn::ItemImpl;
use trace_runtime::replay::Moment;

use super::{Faults, Lesson, Stopped, findings};
use crate::check::{check_edges, check_held, check_reads, check_use};
use crate::emit::harness::Readout;
use crate::errors::Errors;
use crate::lower::{Assume, Cfg};
use crate::probe::{Context, Probe};
use crate::resolve::program::{Guard, Program, State};

/// Why no probe may run.
#[derive(Clone, Copy)]
pub enum Obstacle {
    TestMode,
    NoProbeSet,
    /// Its own probe waits for the one that calls it.
    CircleOfCalls,
}

pub struct Request<'a> {
    pub probe: &'a Context<'a>,
    pub obstacle: Option<Obstacle>,
    /// If not, a probe runs only where something has to be inferred.
    pub checks_values: bool,
    /// Whether the values at each row are wanted, to describe the program.
    pub keeps_log: bool,
    /// Whether an earlier stage has found a fault.
    pub is_flawed: bool,
}

/// A program that has passed every check that could be made, unless there are faults or it stopped.
pub struct Inferred<'a> {
    pub program: Program<'a>,
    /// The graph of `program`.
    pub cfg: Cfg,
    /// `None` if no probe has run.
    pub probed: Option<Probed>,
    pub stopped: Option<Stopped>,
    pub faults: Faults,
}

pub struct Probed {
    pub owner: Option<ItemImpl>,
    pub inputs: Vec<String>,
    /// For each trace, if the request asks for them.
    pub logs: Vec<Vec<Moment>>,
    pub seen: BTreeSet<Readout>,
}

pub fn infer<'a>(program: &Program<'a>, request: &Request<'_>) -> Inferred<'a> {
    let (mut program, mut probed, mut faults) =
        (program.with_flow(program.flow.clone()), None, Faults::default());
    let stopped = complete(&mut program, &mut probed, request, &mut faults).err();
    Inferred { cfg: Cfg::of(&program), program, probed, stopped, faults }
}

fn complete(
    program: &mut Program<'_>,
    probed: &mut Option<Probed>,
    request: &Request<'_>,
    errors: &mut Errors,
) -> Result<(), Stopped> {
    let obstacle = request.obstacle.map(|obstacle| match obstacle {
        Obstacle::TestMode => "with `check = \"test\"`",
        Obstacle::NoProbeSet => "while FROM_TRACES_NO_PROBE is set",
        Obstacle::CircleOfCalls => "in a circle of calls",
    });
    super::name_states(program, obstacle, request.probe, errors)?;
    check_use(program, errors);
    super::settle_single_ways(program);

    let cfg = Cfg::of(program);
    let can_run = check_reads(program, &cfg, Assume::May, errors) && !program.flow.runs.is_empty();
    let is_needed =
        request.checks_values || (0..program.flow.states.len()).any(|state| program.is_open(state));
    let lesson = match obstacle {
        _ if !can_run => Ok(Lesson::default()),
        None if is_needed => match Probe::build(program, &cfg, request.probe) {
            Ok(mut probe) => {
                probe.job.keeps_log = request.keeps_log;
                let mut lesson = super::learn(program, &mut probe, request.probe.settings);
                let outcomes = lesson.iter_mut().flat_map(|lesson| &mut lesson.outcomes);
                let logs = outcomes.map(|outcome| std::mem::take(&mut outcome.log)).collect();
                let (inputs, owner, seen) = (probe.inputs().to_vec(), probe.owner, probe.seen);
                *probed = Some(Probed { owner, inputs, logs, seen });
                lesson
            }
            Err(failure)
                if failure.may_read_unassigned()
                    && !check_reads(program, &cfg, Assume::Must, errors) =>
            {
                Err(Stopped::AtFault)
            }
            Err(failure) => Err(failure.into()),
        },
        _ => Ok(super::learn_without_values(program, &cfg, obstacle.unwrap_or_default())),
    };
    let outcomes = lesson.as_ref().map_or(&[][..], |lesson| &lesson.outcomes);
    let has_strays = findings::report(program, outcomes, errors);
    let unfinished = outcomes.iter().position(|it| !it.ending.is_complete());
    let stopped = lesson.map(|lesson| lesson.apply(program, has_strays, errors));
    if !has_strays {
        check_edges(program, errors);
    }
    if stopped.is_ok() && errors.is_empty() && !request.is_flawed {
        check_complete(program, unfinished, errors);
        check_held(program, errors);
    }
    stopped
}

/// Whatever the reason, a trace that was not played to its end or a missing guard must not pass.
fn check_complete(program: &Program<'_>, unfinished: Option<usize>, errors: &mut Errors) {
    let is_open = |state: &&State| matches!(state.guard, Guard::Unknown | Guard::Broken);
    if let Some(state) = program.flow.states.iter().find(is_open) {
        errors.add(state.extent, format!("`{}` has no guard", state.name), "write one in `flow!`");
    } else if let Some(run) = unfinished
        && check_reads(program, &Cfg::of(program), Assume::Must, errors)
    {
        let help = "write the guards of the states that it passes in `flow!`";
        errors.add(
            program.flow.runs[run].trace.call_extent,
            "this trace cannot be played to its end",
            help,
        );
    }
}
