//! What the predicates said at each row, and where the trace went from there.

use std::collections::BTreeSet;

use trace_core::decision::Sample;
use trace_runtime::replay::{Outcome, RowStep};

use super::rows::state_at_line;
use crate::resolve::program::Program;

#[derive(Clone)]
pub struct RowSample {
    pub run: usize,
    /// 0 for the call, and from 1 on the rows.
    pub line: usize,
    pub state: usize,
    pub sample: Sample,
}

/// The steps with which a run was played, and what came of it.
#[derive(Clone, Copy)]
pub struct PlayedRun<'a> {
    pub run: usize,
    pub steps: &'a [RowStep],
    pub outcome: &'a Outcome,
}

impl PlayedRun<'_> {
    /// One for each line before a plain gap, and not next to a message, at which the state has no guard yet.
    pub fn samples(self, program: &Program<'_>) -> Vec<RowSample> {
        let PlayedRun { run, steps, outcome } = self;
        let samples = outcome.surveys.iter().map(|survey| {
            let (line, mut values) = (survey.rows, vec![None; program.source.predicates.len()]);
            for &(predicate, answer) in &survey.answers {
                values[predicate] = Some(answer);
            }
            let by = program.flow.runs[run].by.get(&line).cloned();
            let sample = Sample { values, by, target: state_at_line(steps, line + 1) };
            RowSample { run, line, state: state_at_line(steps, line), sample }
        });
        samples.collect()
    }
}

impl RowSample {
    /// The sample as a guard sees it that can evaluate only these predicates.
    pub(super) fn restricted(&self, askable: &BTreeSet<usize>) -> Sample {
        let values = self.sample.values.iter().enumerate();
        let values = values.map(|(id, value)| value.filter(|_| askable.contains(&id)));
        Sample { values: values.collect(), by: self.sample.by.clone(), target: self.sample.target }
    }
}
