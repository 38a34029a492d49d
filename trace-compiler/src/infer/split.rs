//! `max_states`: gives an operation as many states as it needs, by coloring the rows.

use std::collections::{BTreeMap, BTreeSet};

use trace_core::budget::{Budget, OutOfSteps};
use trace_core::coloring::{self, Coloring, Line, fewest_states, smallest};
use trace_core::decision::{Sample, conflict};
use trace_core::graph::Graph;
use trace_runtime::replay::{Ending, Outcome, RowStep};

use super::samples::{Observation, line_extent, observations, state_at};
use super::text;
use super::tree::report_conflict;
use crate::errors::{Errors, count};
use crate::invocation::settings::{MAX_SEARCH, Settings};
use crate::lower::{Assume, Facts};
use crate::resolve::program::{END, Guard, Program, State};
use crate::syntax::tokens::Extent;

/// How many traces are shown for each of two colorings that tie.
const TRACES_SHOWN: usize = 4;

/// Whether a row without a label may be in a state that has one.
#[derive(Clone, Copy, PartialEq)]
enum Labels {
    KeepApart,
    MayJoin,
}

/// The traces up to their first gaps.
struct Rows<'a> {
    program: &'a Program<'a>,
    /// For each line, its state as written.
    states: Vec<Vec<usize>>,
    ends: Vec<bool>,
    /// By trace and line.
    seen: BTreeMap<(usize, usize), Observation>,
}

impl<'a> Rows<'a> {
    fn new<'b>(
        program: &'a Program<'a>,
        played: impl Iterator<Item = (usize, &'b [RowStep], &'b Outcome)>,
    ) -> Self {
        let mut rows =
            Rows { program, states: Vec::new(), ends: Vec::new(), seen: BTreeMap::new() };
        for (at, (run, steps, outcome)) in played.enumerate() {
            let seen = observations(program, run, steps, outcome);
            // A call that the function makes to itself ends the run, as there are no guards yet.
            let known = if matches!(outcome.ending, Ending::Undecided(_)) {
                seen.last().map_or(0, |it| it.line + 1)
            } else {
                steps.len()
            };
            rows.states
                .push((0..=known.min(steps.len())).map(|line| state_at(steps, line)).collect());
            rows.ends.push(matches!(outcome.ending, Ending::End | Ending::Refused(END)));
            rows.seen.extend(seen.into_iter().map(|it| ((at, it.line), it)));
        }
        rows
    }

    /// Whether the user has said something about this very state, so that it must stay whole.
    fn is_fixed(&self, state: usize) -> bool {
        let it = &self.program.flow.states[state];
        let is_excused =
            self.program.flow.excuses.iter().any(|it| it.edge.0 == state || it.edge.1 == state);
        it.name.contains('@')
            || it.group.is_some()
            || matches!(it.guard, Guard::Written(_))
            || is_excused
    }

    fn runs(&self, labels: Labels) -> Vec<coloring::Run> {
        let program = self.program;
        let runs = self.states.iter().zip(&self.ends).enumerate().map(|(run, (states, &ends))| {
            let lines = states.iter().enumerate().map(|(line, &state)| {
                let next = states.get(line + 1).copied().unwrap_or(END);
                let word = match (&program.flow.states[state].guard, self.seen.get(&(run, line))) {
                    // All that a written guard can tell is which of its targets is next.
                    (Guard::Written(_), _) => {
                        (0..program.flow.states.len()).map(|it| Some(it == next)).collect()
                    }
                    (_, Some(seen)) => seen.sample.values.clone(),
                    (_, None) => vec![None; program.source.predicates.len()],
                };
                let operation = match labels {
                    Labels::MayJoin
                        if !matches!(program.flow.states[state].guard, Guard::Written(_)) =>
                    {
                        program.flow.states.len()
                            + program.flow.states[state].operation.unwrap_or(0)
                    }
                    _ => state,
                };
                Line { operation, label: self.is_fixed(state).then_some(state), word }
            });
            coloring::Run { lines: lines.collect(), ends }
        });
        runs.collect()
    }

    fn lines<'b>(&'b self, coloring: &'b Coloring) -> impl Iterator<Item = (usize, usize)> + 'b {
        self.states.iter().flatten().copied().zip(coloring.colors.iter().flatten().copied())
    }

    /// For each color, the state that it is or is a copy of.
    fn origins(&self, coloring: &Coloring) -> Vec<usize> {
        let mut origins = vec![None; coloring.states];
        for (state, color) in self.lines(coloring) {
            if origins[color].is_none() || self.is_fixed(state) {
                origins[color] = Some(state);
            }
        }
        origins.into_iter().flatten().collect()
    }

    /// The states that no colored row has, but that the program still needs.
    fn others(&self) -> usize {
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
        let effects: Vec<_> = self
            .origins(coloring)
            .into_iter()
            .chain([END])
            .map(|state| program.effects(state))
            .collect();
        let facts = Facts::over(program, &graph, &effects, &vec![Vec::new(); end + 1], Assume::May);
        (0..=end).all(|color| {
            let mut reads = effects[color].iter().flat_map(|it| it.reads.keys());
            let can_ask = |&id: &usize| {
                program.predicates[id]
                    .code
                    .effects
                    .uses
                    .keys()
                    .all(|&it| facts.is_assigned_after(color, it))
            };
            let askable = (0..program.source.predicates.len()).filter(can_ask).collect();
            let seen = self
                .seen
                .iter()
                .filter(|((run, line), _)| coloring.colors[*run].get(*line) == Some(&color));
            let samples = seen.map(|(&(run, line), it)| Sample {
                target: coloring.colors[run].get(line + 1).copied().unwrap_or(end),
                ..it.restricted(&askable)
            });
            reads.all(|&variable| facts.is_assigned_before(color, variable))
                && !matches!(
                    conflict(&samples.collect::<Vec<_>>(), &program.definitions, budget),
                    Ok(Some(_))
                )
        })
    }

    /// A name for each color. The copies of a state get numbers as labels.
    fn names(&self, coloring: &Coloring) -> Vec<String> {
        let origins = self.origins(coloring);
        let mut taken: BTreeSet<String> =
            self.program.flow.states.iter().map(|state| state.name.clone()).collect();
        let names = origins.iter().map(|&origin| {
            let name = &self.program.flow.states[origin].name;
            let is_split = origins.iter().filter(|&&other| other == origin).count() > 1;
            let mut labelled = (1..).map(|label| format!("{name}@{label}"));
            is_split
                .then(|| labelled.find(|it| taken.insert(it.clone())))
                .flatten()
                .unwrap_or(name.clone())
        });
        names.collect()
    }

    fn report_tie(&self, rivals: [&Coloring; 2], at: Extent, errors: &mut Errors) {
        let names = rivals.map(|it| self.names(it));
        let rows = |rival: usize, run: usize| {
            rivals[rival].colors[run][1..]
                .iter()
                .map(|&it| names[rival][it].clone())
                .collect::<Vec<_>>()
        };
        let mut runs: Vec<usize> = (0..self.states.len()).collect();
        runs.sort_by_key(|&run| self.states[run].len());
        let (mut common, mut differing): (Vec<_>, Vec<_>) =
            runs.into_iter().partition(|&run| rows(0, run) == rows(1, run));
        differing.truncate(TRACES_SHOWN);
        // A label means something only beside the other rows that have it.
        let mut labelled = BTreeSet::new();
        common.retain(|&run| {
            rows(0, run)
                .into_iter()
                .filter(|it| it.contains('@') && labelled.insert(it.clone()))
                .count()
                > 0
        });
        let listing = |title: &str, rival, runs: &[usize]| {
            let lines = runs.iter().map(|&run| {
                format!(
                    "\n    {}",
                    text::rows(&self.program.flow.runs[run], rows(rival, run).into_iter())
                )
            });
            if runs.is_empty() {
                String::new()
            } else {
                format!("\n{title}{}", lines.collect::<String>())
            }
        };
        let listings = listing("both have", 0, &common)
            + &listing("one has", 0, &differing)
            + &listing("the other has", 1, &differing);
        let (states, edges) =
            (count(rivals[0].states + self.others(), "state"), count(rivals[0].edges, "edge"));
        errors.add(
            at,
            format!("the states are ambiguous: two programs with {states} and {edges} fit the traces{listings}"),
            "paste the right labels into the rows, or add a trace that only one of the programs can follow",
        );
    }

    fn report(&self, error: coloring::Error, at: Extent, settings: &Settings, errors: &mut Errors) {
        let ways = "no number of states can tell them apart; add a predicate that does";
        match error {
            coloring::Error::Conflict(pair) => match pair.map(|line| self.seen.get(&line)) {
                [Some(a), Some(b)] if a.sample.target != b.sample.target => {
                    report_conflict(self.program, [(a, &a.sample), (b, &b.sample)], ways, errors);
                }
                _ => pair.into_iter().for_each(|(run, line)| {
                    let message = "this row and another must be in one state and look the same, but go on differently";
                    errors.add(line_extent(self.program, run, line), message, ways);
                }),
            },
            coloring::Error::OutOfSteps { at_least, at_most } => {
                let at_most = at_most.map(|states| format!(" and at most {}", states + self.others())).unwrap_or_default();
                let at_least = count(at_least + self.others(), "state");
                let help = format!("label some of the rows, or raise {MAX_SEARCH} from {}", settings.max_search);
                errors.add(at, format!("the search for states ran out of steps: the program has at least {at_least}{at_most}"), help);
            }
            _ => errors.add(at, "no choice of states gives every state a guard", "label the rows, to see which of them conflict"),
        }
    }
}

/// Whether some program with at most `limit` states can follow these runs.
pub fn fits<'a>(
    program: &Program<'_>,
    played: impl Iterator<Item = (usize, &'a [RowStep], &'a Outcome)>,
    limit: usize,
    budget: &mut Budget,
) -> Result<bool, OutOfSteps> {
    match fewest_states(&Rows::new(program, played).runs(Labels::MayJoin), budget) {
        Err(coloring::Error::OutOfSteps { .. }) => Err(OutOfSteps),
        fewest => Ok(fewest.is_ok_and(|it| it.states <= limit)),
    }
}

/// `None` if that fails, which is reported.
pub fn split(
    program: &mut Program<'_>,
    outcomes: &[Outcome],
    (limit, at): (usize, Extent),
    settings: &Settings,
    errors: &mut Errors,
) -> Option<()> {
    let played = program.flow.runs.iter().zip(outcomes).enumerate();
    let rows =
        Rows::new(program, played.map(|(id, (run, outcome))| (id, run.sure_steps(), outcome)));
    let search = |labels| {
        let mut spare = settings.budget();
        smallest(
            &rows.runs(labels),
            &mut |coloring| rows.admits(coloring, &mut spare),
            &mut settings.budget(),
        )
    };
    let mut found = search(Labels::KeepApart);
    let has_labels = program.flow.states.iter().any(|state| state.name.contains('@'));
    if has_labels && !found.as_ref().is_ok_and(|it| it.coloring.states + rows.others() <= limit) {
        found = search(Labels::MayJoin);
    }
    let found = found.map_err(|error| rows.report(error, at, settings, errors)).ok()?;
    let needed = found.coloring.states + rows.others();
    if needed > limit {
        let message = format!(
            "`max_states = {limit}` is too small: this program needs {}",
            count(needed, "state")
        );
        errors.add(at, message, format!("write `max_states = {needed}`; if that is more than you expect, look for a wrong row or a missing predicate"));
        return None;
    }
    if let Some(rival) = &found.rival {
        rows.report_tie([&found.coloring, rival], at, errors);
        return None;
    }
    let (origins, names) = (rows.origins(&found.coloring), rows.names(&found.coloring));
    relabel(program, &found.coloring, &origins, names);
    Some(())
}

fn relabel(program: &mut Program<'_>, coloring: &Coloring, origins: &[usize], names: Vec<String>) {
    let mut states = Vec::new();
    let mut split = BTreeSet::new();
    for (&origin, name) in origins.iter().zip(names) {
        if states.contains(&origin) {
            let it = &program.flow.states[origin];
            let guard =
                if matches!(it.guard, Guard::Final) { Guard::Final } else { Guard::Unknown };
            program.flow.states.push(State { name, guard, ..*it });
            states.push(program.flow.states.len() - 1);
            split.insert(origin);
        } else {
            program.flow.states[origin].name = name;
            states.push(origin);
        }
    }

    // A written guard leads to the copy that the rows show.
    let mut redirections: BTreeMap<usize, BTreeMap<usize, usize>> = BTreeMap::new();
    for (run, colors) in program.flow.runs.iter_mut().zip(&coloring.colors) {
        for (row, step) in run.steps.iter_mut().enumerate() {
            let RowStep::State(written) = *step else { continue };
            if let Some(&color) = colors.get(row + 1) {
                *step = RowStep::State(states[color]);
                if states[color] != written {
                    redirections
                        .entry(states[colors[row]])
                        .or_default()
                        .insert(written, states[color]);
                    split.insert(written);
                }
            }
        }
    }
    for (run, colors) in program.flow.runs.iter_mut().zip(&coloring.colors) {
        for step in &mut run.steps[colors.len() - 1..] {
            if let RowStep::State(written) = *step
                && split.contains(&written)
            {
                *step = RowStep::Like(written);
            }
        }
    }
    for &state in split.iter().filter(|state| !states.contains(state)) {
        (program.flow.states[state].is_merged, program.flow.states[state].guard) =
            (true, Guard::Final);
    }
    for (state, targets) in redirections {
        if let Guard::Written(decision) = &mut program.flow.states[state].guard {
            *decision = decision.redirected(&program.flow.shared, &mut |old| {
                targets.get(&old).copied().unwrap_or(old)
            });
        }
    }
}
