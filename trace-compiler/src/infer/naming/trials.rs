//! Plays each trace with every operation in place of a `_`, one such row at a time.

use trace_runtime::replay::{Ending, Finding, Finish, Job, Outcome, RowStep, Script};

use crate::infer::fault::{InferFault, NamingFault};
use crate::infer::findings::{Culprit, disagreement};
use crate::infer::inferred::Stopped;
use crate::infer::rows::{TraceRow, row_of, steps_before_gap};
use crate::probe::Probe;
use crate::resolve::program::{END, Program};

/// The most namings of one trace that are followed at a time.
const MAX_NAMINGS: usize = 500;

/// The beginning of a trace with a state for each row, and what came of playing it.
#[derive(Clone, Default)]
pub struct Naming {
    pub steps: Vec<RowStep>,
    pub outcome: Outcome,
}

/// A naming that is still to be played.
struct Trial {
    run: usize,
    steps: Vec<RowStep>,
}

/// For each run, the namings that fit it up to its first gap. Where there is none, a fault says why.
pub fn try_operations(
    program: &Program<'_>,
    probe: &mut Probe,
    faults: &mut Vec<InferFault>,
) -> Result<Vec<Vec<Naming>>, Stopped> {
    let runs = &program.flow.runs;
    let mut namings = vec![vec![Naming::default()]; runs.len()];
    let mut open: Vec<usize> = (0..runs.len()).collect();
    while !open.is_empty() {
        let mut trials = Vec::new();
        for &run in &open {
            trials.extend(namings[run].iter().flat_map(|it| next_trials(program, run, &it.steps)));
        }
        let outcomes = play(program, probe, &trials, faults)?;
        let mut tried = trials.into_iter().zip(outcomes).peekable();
        open.retain(|&run| {
            let own = std::iter::from_fn(|| tried.next_if(|(trial, _)| trial.run == run));
            let own = own.map(|(trial, outcome)| Naming { steps: trial.steps, outcome }).collect();
            namings[run] = keep_fitting(program, run, own).unwrap_or_else(|fault| {
                faults.push(*fault);
                Vec::new()
            });
            let rows = steps_before_gap(&runs[run]).len();
            namings[run].first().is_some_and(|it| it.steps.len() < rows)
        });
    }
    Ok(namings)
}

/// `known` with a state for the next `_` row, and the named rows up to the `_` after that.
fn next_trials(program: &Program<'_>, run: usize, known: &[RowStep]) -> Vec<Trial> {
    let rest = &steps_before_gap(&program.flow.runs[run])[known.len()..];
    let mut parts = rest.split(|step| *step == RowStep::Any);
    let before = parts.next().unwrap_or_default();
    let Some(after) = parts.next() else {
        return vec![Trial { run, steps: [known, before].concat() }];
    };
    (END + 1..program.flow.states.len())
        .map(|state| Trial {
            run,
            steps: [known, before, &[RowStep::State(state)], after].concat(),
        })
        .collect()
}

fn play(
    program: &Program<'_>,
    probe: &mut Probe,
    trials: &[Trial],
    faults: &mut Vec<InferFault>,
) -> Result<Vec<Outcome>, Stopped> {
    let script = |Trial { run, steps }: &Trial| {
        let whole = &probe.job.scripts[*run];
        let mut rows = whole.rows[..steps.len()].to_vec();
        rows.iter_mut().zip(steps).for_each(|(row, step)| row.step = *step);
        let is_whole = steps.len() == program.flow.runs[*run].steps.len();
        let finish = if is_whole { whole.finish } else { Finish::Open };
        Script { trace: whole.trace, rows, ahead: whole.ahead.clone(), finish }
    };
    let mut job = Job {
        names: probe.job.names.clone(),
        scripts: trials.iter().map(script).collect(),
        max_steps: probe.job.max_steps,
        ..Job::default()
    };
    let mut outcomes = Vec::new();
    // A wrong operation may crash, which ends the job early.
    while !job.scripts.is_empty() {
        let played = probe.run(&job)?;
        job.scripts.drain(..played.len());
        outcomes.extend(played);
        if let Some(fault) = fatal_runaway(program, trials, &outcomes) {
            faults.push(fault);
            return Err(Stopped::AtFault);
        }
    }
    Ok(outcomes)
}

/// Once a hang or a crash has left one trace without a naming, no other is worth waiting for.
fn fatal_runaway(
    program: &Program<'_>,
    trials: &[Trial],
    outcomes: &[Outcome],
) -> Option<InferFault> {
    let played: Vec<_> = trials.iter().zip(outcomes).collect();
    played.chunk_by(|a, b| a.0.run == b.0.run).find_map(|tried| {
        let run = tried[0].0.run;
        let mut findings = tried.iter().flat_map(|(_, outcome)| &outcome.findings);
        let runaway = findings.find(|it| Culprit::of(it) == Culprit::Runaway)?;
        let has_more = trials.get(outcomes.len()).is_some_and(|next| next.run == run);
        if has_more || tried.iter().any(|(_, outcome)| outcome.findings.is_empty()) {
            return None;
        }
        let namings = tried.iter().map(|&(trial, outcome)| Naming {
            steps: trial.steps.clone(),
            outcome: outcome.clone(),
        });
        Some(match keep_fitting(program, run, namings.collect()) {
            Ok(_) => disagreement(program, run, runaway),
            Err(fault) => *fault,
        })
    })
}

/// It is a fault if none fits, or too many do.
fn keep_fitting(
    program: &Program<'_>,
    id: usize,
    tried: Vec<Naming>,
) -> Result<Vec<Naming>, Box<InferFault>> {
    let run = &program.flow.runs[id];
    let known = tried.first().map_or(0, |it| it.steps.len());
    // Mistakes in a trace that names all its operations are for the real check to report.
    let Some(row) = run.steps[..known].iter().rposition(|step| *step == RowStep::Any) else {
        return Ok(tried);
    };
    let at = TraceRow::new(program, id, row);
    let fits = |it: &Naming| {
        it.outcome.findings.is_empty()
            && !matches!(it.outcome.ending, Ending::Refused(_) | Ending::Undecided(_))
    };
    let (fitting, failed): (Vec<_>, Vec<_>) = tried.into_iter().partition(fits);
    if fitting.len() > MAX_NAMINGS {
        return Err(InferFault::Naming(NamingFault::TooManyWays { at, limit: MAX_NAMINGS }).into());
    }
    if !fitting.is_empty() {
        return Ok(fitting);
    }

    let failures =
        failed.iter().filter_map(|it| Some((it.steps[row], it.outcome.findings.first()?)));
    if let Some((_, furthest)) = failures.clone().rev().max_by_key(|(_, it)| row_of(run, it))
        && row_of(run, furthest) != row
    {
        return Err(disagreement(program, id, furthest).into());
    }
    // An operation that the written guards do not lead to was never run.
    let was_run = |&(step, finding): &(RowStep, &Finding)| match Culprit::of(finding) {
        Culprit::Edge { to, .. } => RowStep::State(to) == step || to == END,
        _ => true,
    };
    let findings = failures.filter(was_run).map(|(_, finding)| finding.clone()).collect();
    Err(InferFault::Naming(NamingFault::NoneFits { at, findings }).into())
}
