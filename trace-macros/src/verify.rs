//! Holds the program against its traces, and completes its guards from them.

use std::collections::BTreeSet;

use syn::ItemImpl;
use trace_runtime::replay::Moment;

use crate::chart::{Assume, Chart};
use crate::check::{self, check_edges, check_held, check_reads, check_use};
use crate::errors::Errors;
use crate::findings;
use crate::harness::Glance;
use crate::host::host;
use crate::inspect;
use crate::probe::{Failure, Probe};
use crate::program::{Guard, Program, State};
use crate::reach::Whereabouts;
use crate::settings::{NO_PROBE, Settings};
use crate::syntax::Source;
use crate::synth::{self, Lesson};
use crate::tokens::names_in;

/// A program that has passed every check that could be made, unless there are errors.
pub struct Verified<'a> {
    pub program: Program<'a>,
    /// `None` if no probe has run.
    pub probed: Option<Probed>,
    pub failure: Option<Failure>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Check,
    /// Another program's probe calls it, so only its guards matter.
    Call,
    /// The same, while its own probe waits for that one.
    CallInCircle,
}

pub struct Probed {
    pub owner: Option<ItemImpl>,
    pub inputs: Vec<String>,
    /// For each trace, if the program is to be described.
    pub logs: Vec<Vec<Moment>>,
    pub seen: BTreeSet<Glance>,
}

pub fn verify<'a>(
    source: &'a Source,
    whereabouts: &Whereabouts,
    purpose: Purpose,
    settings: &Settings,
    errors: &mut Errors,
) -> Option<Verified<'a>> {
    let program = check::resolve(source, errors)?;
    let mut verified = Verified { program, probed: None, failure: None };
    verified.failure = verified.check(whereabouts, purpose, settings, errors).err();
    Some(verified)
}

impl Verified<'_> {
    fn check(
        &mut self,
        whereabouts: &Whereabouts,
        purpose: Purpose,
        settings: &Settings,
        errors: &mut Errors,
    ) -> Result<(), Failure> {
        let program = &mut self.program;
        let in_circle = (purpose == Purpose::CallInCircle).then_some("in a circle of calls");
        let obstacle = obstacle(program.source, settings, errors).or(in_circle);
        synth::name_states(program, obstacle, whereabouts, settings, errors)?;
        check_use(program, errors);
        synth::settle_single_ways(program);

        let chart = Chart::of(program);
        let can_run = check_reads(program, &chart, Assume::May, errors) && !program.runs.is_empty();
        let is_needed = purpose == Purpose::Check && !host().is_dependency
            || (0..program.states.len()).any(|state| program.is_open(state));
        let lesson = match obstacle {
            _ if !can_run => Ok(Lesson::default()),
            None if is_needed => Probe::build(program, &chart, whereabouts, settings, errors)
                .and_then(|mut probe| {
                    probe.job.keeps_log =
                        purpose == Purpose::Check && inspect::is_wanted(program.source);
                    let mut lesson = synth::learn(program, &mut probe, settings, errors);
                    let outcomes = lesson.iter_mut().flat_map(|lesson| &mut lesson.outcomes);
                    let logs = outcomes.map(|outcome| std::mem::take(&mut outcome.log)).collect();
                    let (inputs, owner, seen) = (probe.inputs().to_vec(), probe.owner, probe.seen);
                    self.probed = Some(Probed { owner, inputs, logs, seen });
                    lesson
                }),
            _ => Ok(synth::learn_without_values(program, &chart, obstacle.unwrap_or_default())),
        };
        let outcomes = lesson.as_ref().map_or(&[][..], |lesson| &lesson.outcomes);
        let has_strays = findings::report(program, outcomes, errors);
        let unfinished = outcomes.iter().position(|it| !it.ending.is_complete());
        let failure = lesson.map(|lesson| lesson.apply(program, has_strays, errors));
        if !has_strays {
            check_edges(program, errors);
        }
        if failure.is_ok() && errors.is_empty() {
            check_complete(program, unfinished, errors);
            check_held(program, errors);
        }
        failure
    }
}

/// Whatever the reason, a trace that was not played to its end or a missing guard must not pass.
fn check_complete(program: &Program<'_>, unfinished: Option<usize>, errors: &mut Errors) {
    let is_open = |state: &&State| matches!(state.guard, Guard::Unknown | Guard::Broken);
    if let Some(state) = program.states.iter().find(is_open) {
        errors.add(state.extent, format!("`{}` has no guard", state.name), "write one in `flow!`");
    } else if let Some(run) = unfinished
        && check_reads(program, &Chart::of(program), Assume::Must, errors)
    {
        let help = "write the guards of the states that it passes in `flow!`";
        errors.add(
            program.runs[run].trace.call_extent,
            "this trace cannot be played to its end",
            help,
        );
    }
}

/// Why no probe may run, if that is so.
fn obstacle(source: &Source, settings: &Settings, errors: &mut Errors) -> Option<&'static str> {
    let sig = &source.function.sig;
    if let Some(option) = source.options.in_tests {
        if source.module.is_none() && (sig.receiver().is_some() || names_in(sig).contains("Self")) {
            let help = "put `#[from_traces(check = \"test\")]` on a module around the `impl`, and `#[program]` here";
            errors.add(option, "tests cannot be added inside an `impl`", help);
        }
        return Some("with `check = \"test\"`");
    }
    if settings.no_probe && !host().is_dependency {
        eprintln!(
            "warning: the values in the traces of `{}` are not checked, as {NO_PROBE} is set",
            sig.ident
        );
    }
    settings.no_probe.then_some("while FROM_TRACES_NO_PROBE is set")
}
