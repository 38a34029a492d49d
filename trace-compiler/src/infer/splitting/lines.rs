//! Puts the traces in the terms of the coloring search, and its answers in those of the program.

use std::collections::{BTreeMap, BTreeSet};

use trace_core::budget::{Budget, OutOfSteps};
use trace_core::coloring::{self, Coloring, Line, Smallest, fewest_states, smallest};
use trace_core::decision::{Sample, conflict};
use trace_core::graph::Graph;
use trace_runtime::replay::Ending;

use crate::infer::fault::{SplitFault, StateCopy};
use crate::infer::rows::state_at_line;
use crate::infer::samples::{PlayedRun, RowSample};
use crate::invocation::settings::Settings;
use crate::lower::{Assume, Facts};
use crate::resolve::program::{END, Guard, Program};

/// Whether a row without a label may be in a state that has one.
#[derive(Clone, Copy, PartialEq)]
enum Labels {
    KeepApart,
    MayJoin,
}

/// The traces up to their first gaps. Line 0 of each is its call.
pub struct TraceLines<'a> {
    program: &'a Program<'a>,
    /// For each line, its state as written.
    states: Vec<Vec<usize>>,
    /// Whether the last line leads to `end`.
    ends: Vec<bool>,
    /// By trace and line.
    samples: BTreeMap<(usize, usize), RowSample>,
}

/// Whether some program with at most `limit` states can follow these runs.
pub fn fits_in_states(
    program: &Program<'_>,
    played: &[PlayedRun<'_>],
    limit: usize,
    budget: &mut Budget,
) -> Result<bool, OutOfSteps> {
    match fewest_states(&TraceLines::new(program, played).runs(Labels::MayJoin), budget) {
        Err(coloring::Error::OutOfSteps { .. }) => Err(OutOfSteps),
        fewest => Ok(fewest.is_ok_and(|it| it.states <= limit)),
    }
}

impl<'a> TraceLines<'a> {
    pub fn new(program: &'a Program<'a>, played: &[PlayedRun<'_>]) -> Self {
        let mut lines =
            TraceLines { program, states: Vec::new(), ends: Vec::new(), samples: BTreeMap::new() };
        for (at, run) in played.iter().enumerate() {
            let (steps, ending, samples) = (run.steps, run.outcome.ending, run.samples(program));
            // A call that the function makes to itself ends the run, as there are no guards yet.
            let last = match ending {
                Ending::Undecided(_) => samples.last().map_or(0, |it| it.line + 1).min(steps.len()),
                _ => steps.len(),
            };
            lines.states.push((0..=last).map(|line| state_at_line(steps, line)).collect());
            lines.ends.push(matches!(ending, Ending::End | Ending::Refused(END)));
            lines.samples.extend(samples.into_iter().map(|it| ((at, it.line), it)));
        }
        lines
    }

    /// Rows without a label join the labelled states only if `limit` cannot be met otherwise.
    pub fn smallest_coloring(
        &self,
        limit: usize,
        settings: &Settings,
    ) -> Result<Smallest, coloring::Error> {
        let search = |labels| {
            let mut spare = settings.budget();
            let admits = &mut |coloring: &Coloring| self.admits(coloring, &mut spare);
            smallest(&self.runs(labels), admits, &mut settings.budget())
        };
        match search(Labels::KeepApart) {
            Ok(found) if found.coloring.states + self.uncolored_states() <= limit => Ok(found),
            _ if self.program.flow.states.iter().any(|it| it.label().is_some()) => {
                search(Labels::MayJoin)
            }
            found => found,
        }
    }

    /// Whether the user has said something about this very state, so that it must stay whole.
    fn is_fixed(&self, state: usize) -> bool {
        let it = &self.program.flow.states[state];
        let is_excused =
            self.program.flow.excuses.iter().any(|it| it.edge.0 == state || it.edge.1 == state);
        it.label().is_some()
            || it.group.is_some()
            || matches!(it.guard, Guard::Written(_))
            || is_excused
            || self.program.flow.default.as_ref().is_some_and(|it| it.target == Some(state))
    }

    fn runs(&self, labels: Labels) -> Vec<coloring::Run> {
        let all = &self.program.flow.states;
        let runs = self.states.iter().zip(&self.ends).enumerate().map(|(run, (states, &ends))| {
            let lines = states.iter().enumerate().map(|(line, &state)| {
                let next = states.get(line + 1).copied().unwrap_or(END);
                let is_written = matches!(all[state].guard, Guard::Written(_));
                let word = match self.samples.get(&(run, line)) {
                    // All that a written guard can tell is which of its targets is next.
                    _ if is_written => (0..all.len()).map(|it| Some(it == next)).collect(),
                    Some(row) => row.sample.values.clone(),
                    None => vec![None; self.program.source.predicates.len()],
                };
                let operation = match labels {
                    Labels::MayJoin if !is_written => all.len() + all[state].operation.unwrap_or(0),
                    _ => state,
                };
                Line { operation, label: self.is_fixed(state).then_some(state), word }
            });
            coloring::Run { lines: lines.collect(), ends }
        });
        runs.collect()
    }

    /// For each color, the state that it is or is a copy of.
    fn origins(&self, coloring: &Coloring) -> Vec<usize> {
        let mut origins = vec![None; coloring.states];
        for (&state, &color) in self.states.iter().flatten().zip(coloring.colors.iter().flatten()) {
            if origins[color].is_none() || self.is_fixed(state) {
                origins[color] = Some(state);
            }
        }
        origins.into_iter().flatten().collect()
    }

    /// How many states no colored row has that the program still needs.
    pub fn uncolored_states(&self) -> usize {
        let colored: BTreeSet<usize> = self.states.iter().flatten().copied().collect();
        (END + 1..self.program.flow.states.len())
            .filter(|state| !colored.contains(state) && self.program.is_shown(*state))
            .count()
    }

    /// Whether the program of this coloring reads no unassigned variable and has all its guards.
    fn admits(&self, coloring: &Coloring, budget: &mut Budget) -> bool {
        let (program, end) = (self.program, coloring.states);
        let mut successors = vec![BTreeSet::new(); end + 1];
        for (colors, &ends) in coloring.colors.iter().zip(&self.ends) {
            let next = colors.iter().skip(1).copied().chain(ends.then_some(end));
            colors.iter().zip(next).for_each(|(&from, to)| _ = successors[from].insert(to));
        }
        let graph = Graph::new(successors.into_iter().map(Vec::from_iter).collect());
        let states = self.origins(coloring).into_iter().chain([END]);
        let effects: Vec<_> = states.map(|state| program.effects(state)).collect();
        let facts = Facts::over(program, &graph, &effects, &vec![Vec::new(); end + 1], Assume::May);
        (0..=end).all(|color| {
            let mut reads = effects[color].iter().flat_map(|it| it.reads.keys());
            let can_ask = |&id: &usize| {
                let mut uses = program.predicates[id].code.effects.uses.keys();
                uses.all(|&variable| facts.is_assigned_after(color, variable))
            };
            let askable = (0..program.source.predicates.len()).filter(can_ask).collect();
            let rows = self.samples.iter();
            let rows =
                rows.filter(|((run, line), _)| coloring.colors[*run].get(*line) == Some(&color));
            let samples = rows.map(|(&(run, line), row)| Sample {
                target: coloring.colors[run].get(line + 1).copied().unwrap_or(end),
                ..row.restricted(&askable)
            });
            reads.all(|&variable| facts.is_assigned_before(color, variable))
                && !matches!(
                    conflict(&samples.collect::<Vec<_>>(), &program.definitions, budget),
                    Ok(Some(_))
                )
        })
    }

    /// One for each color. The copies of a state get the first numbers that are no labels yet.
    pub fn copies(&self, coloring: &Coloring) -> Vec<StateCopy> {
        let (program, origins) = (self.program, self.origins(coloring));
        let mut taken: BTreeSet<_> = program.flow.states.iter().map(|it| it.name.clone()).collect();
        let copies = origins.iter().map(|&origin| {
            let is_split = origins.iter().filter(|&&other| other == origin).count() > 1;
            let is_free = |&label: &usize| {
                taken.insert(StateCopy { origin, label: Some(label) }.name(program))
            };
            StateCopy { origin, label: if is_split { (1..).find(is_free) } else { None } }
        });
        copies.collect()
    }

    pub fn states_of_rows(&self, coloring: &Coloring) -> Vec<Vec<StateCopy>> {
        let copies = self.copies(coloring);
        let rows = |colors: &Vec<usize>| colors[1..].iter().map(|&color| copies[color]).collect();
        coloring.colors.iter().map(rows).collect()
    }

    pub fn fault(&self, error: coloring::Error) -> SplitFault {
        match error {
            coloring::Error::Conflict(lines) => match lines.map(|line| self.samples.get(&line)) {
                [Some(a), Some(b)] if a.sample.target != b.sample.target => {
                    SplitFault::Conflict([a.clone(), b.clone()])
                }
                _ => SplitFault::LaterConflict(lines),
            },
            coloring::Error::OutOfSteps { at_least, at_most } => {
                let uncolored = self.uncolored_states();
                let at_most = at_most.map(|states| states + uncolored);
                SplitFault::OutOfSteps { at_least: at_least + uncolored, at_most }
            }
            _ => SplitFault::NoneHasGuards,
        }
    }
}
