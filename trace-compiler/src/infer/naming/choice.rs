//! Chooses for each trace the one naming with which all of them can have guards.

use std::collections::BTreeSet;

use trace_core::budget::{Budget, OutOfSteps};
use trace_core::decision::conflict;

use super::trials::Naming;
use crate::infer::fault::NamingFault;
use crate::infer::rows::{TraceRow, state_at_line, steps_before_gap};
use crate::infer::samples::PlayedRun;
use crate::infer::splitting::fits_in_states;
use crate::invocation::settings::Settings;
use crate::resolve::program::Program;

/// The most combinations of namings that are tested for consistency.
const MAX_COMBINATIONS: usize = 20_000;
/// A few solutions are enough to show an ambiguity.
const MAX_SOLUTIONS: usize = 8;

/// For each run, a naming if it has one.
type Combination<'a> = Vec<Option<&'a Naming>>;

pub fn choose<'a>(
    program: &Program<'_>,
    namings: &'a [Vec<Naming>],
    settings: &Settings,
) -> Result<Combination<'a>, NamingFault> {
    let first = || namings.iter().map(|it| it.first()).collect();
    let Some(open) = namings.iter().position(|it| it.len() > 1) else { return Ok(first()) };
    let mut search = CombinationSearch {
        program,
        namings,
        budget: settings.budget(),
        combinations_left: MAX_COMBINATIONS,
        solutions: Vec::new(),
    };
    let mut chosen = namings.iter().map(|it| it.first().filter(|_| it.len() == 1)).collect();
    let is_complete = search.extend(&mut chosen, open).is_ok();
    let rivals = match search.solutions.len() {
        // The conflict is reported when guards are inferred.
        0 if is_complete => return Ok(first()),
        1 if is_complete => return Ok(search.solutions.swap_remove(0)),
        0 | 1 => {
            namings[open].iter().map(|it| [vec![None; open], vec![Some(it)]].concat()).collect()
        }
        _ => search.solutions,
    };
    let (at, states) = first_difference(program, &rivals).expect("no two namings are the same");
    Err(match is_complete {
        true => NamingFault::Ambiguous { at, states },
        false => NamingFault::OutOfSteps { at, states },
    })
}

/// The first row to which the rivals give different states, and those states.
fn first_difference(
    program: &Program<'_>,
    rivals: &[Combination<'_>],
) -> Option<(TraceRow, Vec<usize>)> {
    program.flow.runs.iter().enumerate().find_map(|(id, run)| {
        (0..steps_before_gap(run).len()).find_map(|row| {
            let namings = rivals.iter().filter_map(|rival| *rival.get(id)?);
            let states: BTreeSet<_> = namings.map(|it| state_at_line(&it.steps, row + 1)).collect();
            (states.len() > 1).then(|| (TraceRow::new(program, id, row), Vec::from_iter(states)))
        })
    })
}

struct CombinationSearch<'a, 'b> {
    program: &'b Program<'b>,
    namings: &'a [Vec<Naming>],
    budget: Budget,
    combinations_left: usize,
    solutions: Vec<Combination<'a>>,
}

impl<'a> CombinationSearch<'a, '_> {
    fn extend(&mut self, chosen: &mut Combination<'a>, run: usize) -> Result<(), OutOfSteps> {
        for naming in &self.namings[run] {
            self.combinations_left = self.combinations_left.checked_sub(1).ok_or(OutOfSteps)?;
            chosen[run] = Some(naming);
            if self.solutions.len() < MAX_SOLUTIONS && self.is_consistent(chosen)? {
                match (run + 1..chosen.len()).find(|&next| self.namings[next].len() > 1) {
                    Some(next) => self.extend(chosen, next)?,
                    None => self.solutions.push(chosen.clone()),
                }
            }
        }
        chosen[run] = None;
        Ok(())
    }

    fn is_consistent(&mut self, chosen: &[Option<&Naming>]) -> Result<bool, OutOfSteps> {
        let program = self.program;
        let played = chosen.iter().enumerate().filter_map(|(run, naming)| {
            naming.map(|it| PlayedRun { run, steps: &it.steps, outcome: &it.outcome })
        });
        let played: Vec<_> = played.collect();
        if let Some((limit, _)) = program.source.options.max_states {
            return fits_in_states(program, &played, limit, &mut self.budget);
        }
        let rows: Vec<_> = played.iter().flat_map(|it| it.samples(program)).collect();
        let states: BTreeSet<_> = rows.iter().map(|row| row.state).collect();
        for group in states.into_iter().map(|state| program.group(state)).collect::<BTreeSet<_>>() {
            let own = rows.iter().filter(|row| group.contains(&row.state));
            let samples: Vec<_> = own.map(|row| row.sample.clone()).collect();
            if conflict(&samples, &program.definitions, &mut self.budget)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
