//! Places and phrases that several messages about inference share.

use crate::infer::{Obstacle, TraceRow};
use crate::invocation::settings::NO_PROBE;
use crate::report::phrases::count;
use crate::resolve::program::Program;
use crate::syntax::Trace;
use crate::syntax::tokens::Extent;

/// Past the last row, that is the last thing in the trace.
fn row_in(trace: &Trace, row: usize) -> Extent {
    trace.rows.get(row).or(trace.rows.last()).map_or(trace.call_extent, |row| row.extent)
}

pub fn row_extent(program: &Program<'_>, at: TraceRow) -> Extent {
    row_in(&program.source.traces[at.trace], at.row)
}

/// Line 0 is the call.
pub fn line_extent(program: &Program<'_>, run: usize, line: usize) -> Extent {
    let trace = program.flow.runs[run].trace;
    line.checked_sub(1).map_or(trace.call_extent, |row| row_in(trace, row))
}

/// What follows "cannot be inferred".
pub fn because(obstacle: Obstacle) -> String {
    match obstacle {
        Obstacle::TestMode => "with `check = \"test\"`".to_owned(),
        Obstacle::NoProbeSet => format!("while {NO_PROBE} is set"),
        Obstacle::CircleOfCalls => "in a circle of calls".to_owned(),
    }
}

/// "`p()` is true and `q()` is false"
pub fn answers(program: &Program<'_>, values: &[Option<bool>]) -> String {
    let known = values.iter().zip(&program.predicates);
    let known = known
        .filter_map(|(value, predicate)| Some(format!("`{}` is {}", predicate.text, (*value)?)));
    known.collect::<Vec<_>>().join(" and ")
}

/// "at least 2 tests and at most 5"
pub fn bounds(at_least: usize, at_most: Option<usize>, noun: &str) -> String {
    let at_most = at_most.map(|number| format!(" and at most {number}")).unwrap_or_default();
    format!("at least {}{at_most}", count(at_least, noun))
}
