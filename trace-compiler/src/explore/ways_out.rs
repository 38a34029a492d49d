//! What the rows show of each decision, and what else could settle a question.

use std::collections::BTreeMap;

use trace_core::decision::Sample;
use trace_core::logic::Formula;
use trace_runtime::replay::search::{Question, Search, Situation};

use crate::invocation::settings::Settings;
use crate::resolve::program::{Condition, Decision, Program};
use crate::syntax::tokens::Extent;

/// The rows of each inferred decision, by its first state.
pub struct Shown<'a> {
    pub program: &'a Program<'a>,
    search: &'a Search,
    pub rows: BTreeMap<usize, Vec<(Sample, Extent)>>,
}

/// A state, and answers that no row has there. Those that do not matter are `None`.
pub type UnshownSituation = (usize, Vec<Option<bool>>);

/// Those that fit a question, besides adding its trace and writing the guard.
pub struct WaysOut {
    /// The answer of each predicate that the decision may test.
    pub answers: Vec<(usize, Option<bool>)>,
    /// A row that goes the same way, and the predicates that the guard tests on that way.
    pub by: Option<(Extent, Vec<usize>)>,
    /// States whose rows agree with one decision, and between them show the situation.
    pub share: Vec<usize>,
}

impl<'a> Shown<'a> {
    pub fn new(
        program: &'a Program<'a>,
        search: &'a Search,
        situations: &[Vec<Situation>],
    ) -> Self {
        let mut shown = Shown { program, search, rows: BTreeMap::new() };
        for ((run, situations), stated) in
            program.flow.runs.iter().zip(situations).zip(&search.stated)
        {
            for situation in situations {
                let by = stated
                    .binary_search_by_key(&situation.steps, |it| it.steps)
                    .ok()
                    .and_then(|at| stated[at].by.clone());
                let Some((decision, sample)) = shown.sample(situation) else { continue };
                let (rows, sample) =
                    (shown.rows.entry(decision).or_default(), Sample { by, ..sample });
                if rows.iter().all(|row| row.0 != sample) {
                    let is_row = situation.steps < run.steps.len()
                        && !run.steps[..=situation.steps]
                            .contains(&trace_runtime::replay::RowStep::Gap);
                    rows.push((
                        sample,
                        if is_row {
                            run.trace.rows[situation.steps].extent
                        } else {
                            run.trace.call_extent
                        },
                    ));
                }
            }
        }
        shown
    }

    /// The decision of a situation, and the sample that a row for it would be.
    pub fn sample(&self, situation: &Situation) -> Option<(usize, Sample)> {
        let plan = &self.search.states[situation.state];
        let mut values = vec![None; self.program.source.predicates.len()];
        plan.predicates
            .iter()
            .zip(&situation.answers)
            .for_each(|(&id, &answer)| values[id] = answer);
        Some((plan.decision?, Sample { values, by: None, target: situation.target? }))
    }

    pub fn ways_out(&self, question: &Question) -> WaysOut {
        let situation = &question.run.situations[question.situation];
        let predicates = self.search.states[situation.state].predicates.iter().copied();
        let answers = predicates.zip(situation.answers.iter().copied()).collect();
        let sample = self.sample(&Situation {
            target: situation.target.or(Some(usize::MAX)),
            ..situation.clone()
        });
        let Some((decision, sample)) = sample.filter(|_| !question.is_about_edge) else {
            return WaysOut { answers, by: None, share: Vec::new() };
        };
        WaysOut { answers, by: self.by(decision, &sample), share: self.share(decision, &sample) }
    }

    fn by(&self, decision: usize, sample: &Sample) -> Option<(Extent, Vec<usize>)> {
        let (mut guard, mut tested) =
            (self.program.flow.states[decision].guard.decision()?, Vec::new());
        while let Decision::If(Condition::Ask(id), yes, no) = guard {
            tested.push(*id);
            guard = if sample.values[*id]? { yes } else { no };
        }
        let is_alike = |row: &Sample| {
            row.by.is_none()
                && row.target == sample.target
                && tested.iter().all(|&id| row.values[id] == sample.values[id])
        };
        // The way to `end` has no row to mark.
        let is_row = sample.target != crate::resolve::program::END;
        let row = self.rows.get(&decision)?.iter().find(|row| is_row && is_alike(&row.0))?;
        Some((row.1, tested))
    }

    fn share(&self, decision: usize, sample: &Sample) -> Vec<usize> {
        let rows = |it: usize| self.rows.get(&it).into_iter().flatten().map(|row| &row.0);
        let pairs = |a, b| {
            rows(a).flat_map(move |a| {
                rows(b).filter(move |b| a.values == b.values).map(move |b| a.target == b.target)
            })
        };
        let waits = |state| self.program.declaration(state).is_some_and(|it| it.input.is_some());
        let mut sharing = vec![decision];
        for &other in
            self.rows.keys().filter(|&&it| it != decision && !waits(it) && !waits(decision))
        {
            let is_alike =
                self.search.states[other].predicates == self.search.states[decision].predicates;
            if is_alike && sharing.iter().all(|&it| pairs(it, other).all(|agrees| agrees)) {
                sharing.push(other);
            }
        }
        let is_shown =
            sharing.iter().flat_map(|&it| rows(it)).any(|row| row.values == sample.values);
        let mut states: Vec<_> = sharing
            .into_iter()
            .flat_map(|it| self.program.group(it))
            .filter(|_| is_shown)
            .collect();
        states.sort_unstable();
        states
    }

    /// One that the definitions of the predicates allow. It may well be out of any input's reach.
    pub fn unshown_situation(&self, settings: &Settings) -> Option<UnshownSituation> {
        self.rows.iter().filter(|it| self.search.states[*it.0].default_by.is_none()).find_map(
            |(&decision, rows)| {
                let others = rows.iter().map(|(Sample { values, by, .. }, _)| {
                    let known = values
                        .iter()
                        .enumerate()
                        .filter(|(id, _)| by.as_ref().is_none_or(|by| by.contains(id)));
                    !Formula::All(
                        known
                            .filter_map(|(id, value)| Some(Formula::literal(id, (*value)?)))
                            .collect(),
                    )
                });
                let definitions = self.program.with_exclusions.as_ref();
                let found = definitions
                    .unwrap_or(&self.program.definitions)
                    .satisfy(&Formula::All(others.collect()), &mut settings.budget());
                let mut answers = found.unwrap_or(Some(Vec::new()))?;
                answers.resize(self.program.source.predicates.len(), None);
                Some((decision, answers))
            },
        )
    }
}
