//! Ways to address the rows of a trace.

use trace_runtime::replay::{Finding, RowStep, Site};

use crate::resolve::program::{END, Program, ResolvedTrace, START};
use crate::syntax::Trace;

/// A row of one of the source's traces. Unlike the index of a run, it holds when runs are dropped.
#[derive(Clone, Copy)]
pub struct TraceRow {
    pub trace: usize,
    /// One past the last row stands for the end.
    pub row: usize,
}

impl TraceRow {
    pub(super) fn new(program: &Program<'_>, run: usize, row: usize) -> Self {
        TraceRow { trace: trace_of(program, run), row }
    }
}

/// The index of a run's trace in the source.
pub fn trace_of(program: &Program<'_>, run: usize) -> usize {
    let is_it = |trace: &Trace| std::ptr::eq(trace, program.flow.runs[run].trace);
    program.source.traces.iter().position(is_it).expect("each run comes from the source")
}

/// Only these steps are known to be the run's, one by one.
pub fn steps_before_gap<'a>(run: &'a ResolvedTrace<'_>) -> &'a [RowStep] {
    run.steps.split(|step| *step == RowStep::Gap).next().unwrap_or_default()
}

/// The first `_` row that no gap precedes.
pub fn first_unnamed(program: &Program<'_>) -> Option<TraceRow> {
    program.flow.runs.iter().enumerate().find_map(|(id, run)| {
        let row = steps_before_gap(run).iter().position(|step| *step == RowStep::Any)?;
        Some(TraceRow::new(program, id, row))
    })
}

/// Line 0 is the call, and from 1 on they are the rows. Past the last row the state is `end`.
pub fn state_at_line(steps: &[RowStep], line: usize) -> usize {
    match line.checked_sub(1).map(|row| steps.get(row)) {
        None => START,
        Some(Some(&RowStep::State(state))) => state,
        Some(_) => END,
    }
}

pub fn row_of(run: &ResolvedTrace<'_>, finding: &Finding) -> usize {
    match finding.site {
        Site::Call => 0,
        Site::Row(row) | Site::Cell(row, _) => row,
        Site::Result => run.steps.len(),
    }
}
