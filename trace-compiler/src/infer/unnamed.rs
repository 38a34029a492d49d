//! Finds the operations of `_` rows, by trying each.

use std::collections::BTreeSet;

use trace_core::budget::{Budget, OutOfSteps};
use trace_core::decision::conflict;
use trace_runtime::replay::{Cause, Ending, Finish, Job, Outcome, RowStep, Script};

use super::Stopped;
use super::samples::{Observation, observations};
use super::split;
use crate::errors::{Errors, list};
use crate::infer::findings;
use crate::invocation::settings::Settings;
use crate::probe::Probe;
use crate::resolve::program::{END, Program};

/// The most readings of one trace that are followed at a time.
const MAX_READINGS: usize = 500;
/// The most combinations of readings that are tested for consistency.
const MAX_COMBINATIONS: usize = 20_000;

/// The beginning of a trace with a state for each row, and what came of playing it.
#[derive(Clone, Default)]
struct Reading {
    steps: Vec<RowStep>,
    outcome: Outcome,
}

/// Gives the outcome of each run up to its first gap. Runs that cannot be read are dropped.
pub fn name_operations(
    program: &mut Program<'_>,
    probe: &mut Probe,
    settings: &Settings,
    errors: &mut Errors,
) -> Result<Vec<Outcome>, Stopped> {
    let mut readings = vec![vec![Reading::default()]; program.flow.runs.len()];
    let mut open: Vec<usize> = (0..program.flow.runs.len()).collect();
    while !open.is_empty() {
        let trials = open.iter().flat_map(|&run| {
            let steps =
                readings[run].iter().flat_map(|reading| extensions(program, run, &reading.steps));
            steps.map(move |steps| (run, steps)).collect::<Vec<_>>()
        });
        let trials: Vec<_> = trials.collect();
        let mut tried = play(program, probe, &trials, errors)?.into_iter().zip(trials).peekable();
        open.retain(|&run| {
            let mine = std::iter::from_fn(|| tried.next_if(|it| it.1.0 == run));
            let mine = mine.map(|(outcome, (_, steps))| Reading { steps, outcome }).collect();
            readings[run] = survivors(program, run, mine, errors);
            readings[run]
                .first()
                .is_some_and(|it| it.steps.len() < program.flow.runs[run].sure_steps().len())
        });
    }

    let chosen = choose(program, &readings, settings, errors).ok_or(Stopped::AtFault)?;
    let mut outcomes = Vec::new();
    for (mut run, reading) in std::mem::take(&mut program.flow.runs).into_iter().zip(chosen) {
        program.flow.has_all_traces &= reading.is_some();
        let Some(Reading { steps, outcome }) = reading else { continue };
        run.steps[..steps.len()].copy_from_slice(steps);
        run.returns = program.returns_after(run.trace, &run.steps);
        program.flow.runs.push(run);
        outcomes.push(outcome.clone());
    }
    Ok(outcomes)
}

/// `known` with a state for the next `_` row, and the named rows up to the `_` after that.
fn extensions(program: &Program<'_>, run: usize, known: &[RowStep]) -> Vec<Vec<RowStep>> {
    let rest = &program.flow.runs[run].sure_steps()[known.len()..];
    let mut parts = rest.split(|step| *step == RowStep::Any);
    let before = parts.next().unwrap_or_default();
    let Some(after) = parts.next() else { return vec![[known, before].concat()] };
    (END + 1..program.flow.states.len())
        .map(|state| [known, before, &[RowStep::State(state)], after].concat())
        .collect()
}

fn play(
    program: &Program<'_>,
    probe: &mut Probe,
    trials: &[(usize, Vec<RowStep>)],
    errors: &mut Errors,
) -> Result<Vec<Outcome>, Stopped> {
    let script = |(run, steps): &(usize, Vec<RowStep>)| {
        let whole = &probe.job.scripts[*run];
        let mut rows = whole.rows[..steps.len()].to_vec();
        rows.iter_mut().zip(steps).for_each(|(row, step)| row.step = *step);
        let finish = if steps.len() == program.flow.runs[*run].steps.len() {
            whole.finish
        } else {
            Finish::Open
        };
        Script { trace: whole.trace, rows, ahead: whole.ahead.clone(), finish }
    };
    let scripts = trials.iter().map(script).collect();
    let mut job = Job {
        names: probe.job.names.clone(),
        scripts,
        max_steps: probe.job.max_steps,
        ..Job::default()
    };
    let mut outcomes = Vec::new();
    // A wrong operation may crash, which ends the job early.
    while !job.scripts.is_empty() {
        let played = probe.run(&job)?;
        job.scripts.drain(..played.len());
        outcomes.extend(played);
        give_up_on_runaway(program, trials, &outcomes, errors)?;
    }
    Ok(outcomes)
}

/// Once a hang or a crash has left one trace without a reading, no other is worth waiting for.
fn give_up_on_runaway(
    program: &Program<'_>,
    trials: &[(usize, Vec<RowStep>)],
    outcomes: &[Outcome],
    errors: &mut Errors,
) -> Result<(), Stopped> {
    let played: Vec<_> = trials.iter().zip(outcomes).collect();
    for tried in played.chunk_by(|a, b| a.0.0 == b.0.0) {
        let run = tried[0].0.0;
        let is_complete = trials.get(outcomes.len()).is_none_or(|next| next.0 != run);
        let mut findings = tried.iter().flat_map(|it| &it.1.findings);
        let Some(runaway) = findings.find(|it| it.cause == Cause::Endless) else { continue };
        if is_complete && tried.iter().all(|it| !it.1.findings.is_empty()) {
            let reading = |&((_, steps), outcome): &(&(usize, Vec<RowStep>), &Outcome)| Reading {
                steps: steps.clone(),
                outcome: outcome.clone(),
            };
            if !survivors(program, run, tried.iter().map(reading).collect(), errors).is_empty() {
                findings::add(&program.flow.runs[run], runaway, "", errors);
            }
            return Err(Stopped::AtFault);
        }
    }
    Ok(())
}

/// The readings that fit. If there is none, or too many, that is reported.
fn survivors(
    program: &Program<'_>,
    id: usize,
    tried: Vec<Reading>,
    errors: &mut Errors,
) -> Vec<Reading> {
    let run = &program.flow.runs[id];
    let known = tried.first().map_or(0, |it| it.steps.len());
    // Mistakes in a trace that names all its operations are for the real check to report.
    let Some(row) = run.steps[..known].iter().rposition(|step| *step == RowStep::Any) else {
        return tried;
    };
    let fits = |it: &Reading| {
        it.outcome.findings.is_empty()
            && !matches!(it.outcome.ending, Ending::Refused(_) | Ending::Undecided(_))
    };
    let (fitting, failed): (Vec<_>, Vec<_>) = tried.into_iter().partition(fits);
    if fitting.len() > MAX_READINGS {
        let message = format!(
            "up to this row, the operations can be chosen in more than {MAX_READINGS} ways"
        );
        errors.add(run.extent(row), message, "name some of them, or state more values");
        return Vec::new();
    }
    if !fitting.is_empty() {
        return fitting;
    }

    let findings = failed.iter().filter_map(|it| Some((it, it.outcome.findings.first()?)));
    match findings.clone().rev().max_by_key(|it| findings::row_of(run, it.1)) {
        Some((_, furthest)) if findings::row_of(run, furthest) != row => {
            findings::add(run, furthest, "", errors)
        }
        _ => {
            let tried = findings.filter(|it| !matches!(it.1.cause, Cause::Way(_, to) if RowStep::State(to) != it.0.steps[row] && to != END));
            let reasons: BTreeSet<_> = tried.filter_map(|it| it.1.message.lines().next()).collect();
            let reasons: String = reasons.into_iter().map(|reason| format!("\n{reason}")).collect();
            errors.add(
                run.extent(row),
                format!("no operation fits this row{reasons}"),
                "correct the row's values, or name its operation",
            );
        }
    }
    Vec::new()
}

/// The one reading of each trace with which all of them are consistent.
fn choose<'a>(
    program: &Program<'_>,
    readings: &'a [Vec<Reading>],
    settings: &Settings,
    errors: &mut Errors,
) -> Option<Vec<Option<&'a Reading>>> {
    let first = || readings.iter().map(|it| it.first()).collect();
    let Some(open) = readings.iter().position(|it| it.len() > 1) else { return Some(first()) };
    let mut search = Search {
        program,
        readings,
        budget: settings.budget(),
        left: MAX_COMBINATIONS,
        solutions: Vec::new(),
    };
    let mut chosen: Vec<_> =
        readings.iter().map(|it| it.first().filter(|_| it.len() == 1)).collect();
    let is_complete = search.extend(&mut chosen, open).is_ok();
    let solutions = match search.solutions.len() {
        // The conflict is reported when guards are inferred.
        0 if is_complete => return Some(first()),
        1 if is_complete => return search.solutions.pop(),
        0 | 1 => {
            readings[open].iter().map(|it| [vec![None; open], vec![Some(it)]].concat()).collect()
        }
        _ => search.solutions,
    };

    let rows = program
        .flow
        .runs
        .iter()
        .enumerate()
        .flat_map(|(run, it)| (0..it.sure_steps().len()).map(move |row| (run, row)));
    let mut choices = rows.map(|(run, row)| {
        let steps =
            solutions.iter().filter_map(|solution| Some(solution.get(run).copied()??.steps[row]));
        (run, row, steps.map(|step| super::samples::state_at(&[step], 1)).collect::<BTreeSet<_>>())
    });
    let (run, row, states) = choices.find(|it| it.2.len() > 1)?;
    let names = list(states.iter().map(|&state| &program.flow.states[state].name), "or");
    let message = match is_complete {
        true => format!("this row is ambiguous: its operation can be {names}"),
        false => format!(
            "this row may be {names}, and the search for a consistent choice ran out of steps"
        ),
    };
    errors.add(
        program.flow.runs[run].extent(row),
        message,
        "name the operation, or state a value that only one of them gives",
    );
    None
}

struct Search<'a, 'b> {
    program: &'b Program<'b>,
    readings: &'a [Vec<Reading>],
    budget: Budget,
    left: usize,
    solutions: Vec<Vec<Option<&'a Reading>>>,
}

impl<'a> Search<'a, '_> {
    /// A few solutions are enough to show an ambiguity.
    const ENOUGH: usize = 8;

    fn extend(
        &mut self,
        chosen: &mut Vec<Option<&'a Reading>>,
        run: usize,
    ) -> Result<(), OutOfSteps> {
        for reading in &self.readings[run] {
            self.left = self.left.checked_sub(1).ok_or(OutOfSteps)?;
            chosen[run] = Some(reading);
            if self.solutions.len() < Self::ENOUGH && self.is_consistent(chosen)? {
                match (run + 1..chosen.len()).find(|&next| self.readings[next].len() > 1) {
                    Some(next) => self.extend(chosen, next)?,
                    None => self.solutions.push(chosen.clone()),
                }
            }
        }
        chosen[run] = None;
        Ok(())
    }

    fn is_consistent(&mut self, chosen: &[Option<&Reading>]) -> Result<bool, OutOfSteps> {
        let program = self.program;
        let played = chosen
            .iter()
            .enumerate()
            .filter_map(|(run, it)| it.map(|it| (run, &it.steps[..], &it.outcome)));
        if let Some((limit, _)) = program.source.options.max_states {
            return split::fits(program, played, limit, &mut self.budget);
        }
        let all: Vec<Observation> = played
            .flat_map(|(run, steps, outcome)| observations(program, run, steps, outcome))
            .collect();
        let groups: BTreeSet<_> = all
            .iter()
            .map(|it| it.state)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .map(|state| program.group(state))
            .collect();
        for group in groups {
            let samples: Vec<_> = all
                .iter()
                .filter(|it| group.contains(&it.state))
                .map(|it| it.sample.clone())
                .collect();
            if conflict(&samples, &program.definitions, &mut self.budget)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
