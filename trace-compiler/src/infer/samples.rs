//! What the predicates said at each row, and where the trace went from there.

use std::collections::BTreeSet;

use trace_core::decision::Sample;
use trace_runtime::replay::{Outcome, RowStep};

use crate::resolve::program::{END, Program, START};
use crate::syntax::tokens::Extent;

pub struct Observation {
    pub run: usize,
    /// 0 for the call, and from 1 on the rows.
    pub line: usize,
    pub state: usize,
    pub sample: Sample,
}

/// The state at a line of `steps`. Past the last row that is `end`.
pub fn state_at(steps: &[RowStep], line: usize) -> usize {
    match line.checked_sub(1).map(|row| steps.get(row)) {
        None => START,
        Some(Some(&RowStep::State(state))) => state,
        Some(_) => END,
    }
}

/// `outcome` is of playing the trace of `run` with these `steps`.
pub fn observations(
    program: &Program<'_>,
    run: usize,
    steps: &[RowStep],
    outcome: &Outcome,
) -> Vec<Observation> {
    let observations = outcome.surveys.iter().map(|survey| {
        let (line, mut values) = (survey.rows, vec![None; program.source.predicates.len()]);
        for &(predicate, answer) in &survey.answers {
            values[predicate] = Some(answer);
        }
        let by = program.flow.runs[run].by.get(&line).cloned();
        let sample = Sample { values, by, target: state_at(steps, line + 1) };
        Observation { run, line, state: state_at(steps, line), sample }
    });
    observations.collect()
}

impl Observation {
    /// The sample as a guard sees it that can evaluate only these predicates.
    pub fn restricted(&self, askable: &BTreeSet<usize>) -> Sample {
        let values = self.sample.values.iter().enumerate();
        let values = values.map(|(id, value)| value.filter(|_| askable.contains(&id)));
        Sample { values: values.collect(), ..self.sample.clone() }
    }
}

pub fn line_extent(program: &Program<'_>, run: usize, line: usize) -> Extent {
    let run = &program.flow.runs[run];
    line.checked_sub(1).map_or(run.trace.call_extent, |row| run.extent(row))
}
