//! Reports what the runs have shown, with one error for one mistake.
//!
//! A fault in an operation or a guard leads many traces astray, each in its own way. Of those, the
//! ones are reported that point at a cause which no other has pointed at.

use std::collections::BTreeSet;

use trace_runtime::replay::{Activity, Cause, Finding, Outcome, RowStep, Site};

use crate::check::missing_edge;
use crate::errors::{Errors, count};
use crate::resolve::program::{END, Guard, Program, ResolvedTrace};
use crate::syntax::tokens::Extent;

/// `outcomes` has one for each run that was played. Says whether a run may have other rows than its
/// trace, which would then be meant to witness other edges.
pub fn report(program: &Program<'_>, outcomes: &[Outcome], errors: &mut Errors) -> bool {
    let missing = missing_edge(program);
    let mut edges = BTreeSet::new();
    let mut causes: Vec<&Cause> = Vec::new();
    let (mut vague, mut results) = (Vec::new(), Vec::new());
    for (id, run) in program.flow.runs.iter().enumerate() {
        let outcome = outcomes.get(id);
        let stray = outcome.filter(|it| it.astray).and_then(|it| it.findings.first());
        if let Some(outcome) = outcome.filter(|it| !it.astray) {
            for finding in &outcome.findings {
                match finding.cause {
                    Cause::Result => results.push((run, finding, outcome)),
                    _ => add(run, finding, "", errors),
                }
            }
        }
        let comes_first = |row: usize| {
            stray.is_none_or(|it| {
                is_at(run, it, row) || row_of(run, it) >= row || is_in_gap(run, it)
            })
        };
        if let Some(&(row, edge)) = missing.get(&id).filter(|it| comes_first(it.0)) {
            let stray = stray.filter(|it| is_at(run, it, row));
            causes.extend(stray.map(|it| &it.cause));
            if edges.insert(edge) {
                report_missing(program, run.extent(row), edge, stray, errors);
            }
        } else if let (Some(finding), Some(outcome)) = (stray, outcome) {
            if !matches!(finding.cause, Cause::Value(..) | Cause::Way(..)) {
                vague.push((run, finding, outcome));
            } else if !causes.contains(&&finding.cause) {
                causes.push(&finding.cause);
                add(run, finding, "", errors);
            }
        }
    }

    // A panic says where it is. A gap that does not close only says that something went wrong.
    vague.sort_by_key(|it| it.1.cause == Cause::Gap);
    for &(run, finding, outcome) in &vague {
        let is_new = finding.cause == Cause::Gap || !causes.contains(&&finding.cause);
        if is_new && !causes.iter().any(|cause| explains(cause, outcome)) {
            causes.push(&finding.cause);
            let at =
                outcome.panicked_at.as_ref().filter(|_| matches!(finding.cause, Cause::Panic(_)));
            let note =
                at.map(|at| format!("\nthe panic is at {}:{}:{}", at.file, at.line, at.column));
            add(run, finding, &note.unwrap_or_default(), errors);
        }
    }
    results.retain(|(.., outcome)| !causes.iter().any(|cause| explains(cause, outcome)));
    if results.len() > 2 && results.len() * 2 > program.flow.runs.len() {
        let note =
            format!("\nthe result is wrong in {} too", count(results.len() - 1, "other trace"));
        add(results[0].0, results[0].1, &note, errors);
    } else {
        results.iter().for_each(|(run, finding, _)| add(run, finding, "", errors));
    }
    !edges.is_empty() || causes.iter().any(|cause| !matches!(cause, Cause::Value(..)))
}

/// Whether a run has passed through the place of a fault that is already reported.
fn explains(cause: &Cause, outcome: &Outcome) -> bool {
    match *cause {
        Cause::Way(from, to) => outcome.edges.contains(&(from, to)),
        Cause::Value(state, _) | Cause::Panic(Activity::Operation(state)) => {
            outcome.edges.iter().any(|edge| edge.1 == state)
        }
        _ => false,
    }
}

pub fn row_of(run: &ResolvedTrace<'_>, finding: &Finding) -> usize {
    match finding.site {
        Site::Call => 0,
        Site::Row(row) | Site::Cell(row, _) => row,
        Site::Result => run.steps.len(),
    }
}

fn is_in_gap(run: &ResolvedTrace<'_>, finding: &Finding) -> bool {
    run.steps.get(row_of(run, finding)) == Some(&RowStep::Gap)
}

/// Whether the finding is about the way into `row`.
fn is_at(run: &ResolvedTrace<'_>, finding: &Finding, row: usize) -> bool {
    matches!(finding.cause, Cause::Way(..))
        && row_of(run, finding) == row.min(run.steps.len().saturating_sub(1))
}

pub fn add(run: &ResolvedTrace<'_>, finding: &Finding, note: &str, errors: &mut Errors) {
    let at = match finding.site {
        Site::Call => run.trace.call_extent,
        Site::Result => run.trace.expected_extent,
        Site::Row(row) => run.extent(row),
        Site::Cell(row, place) => {
            let column = run.places.iter().position(|&it| it == place);
            column.map_or(run.extent(row), |column| run.trace.rows[row].cells[column].extent)
        }
    };
    errors.add(at, format!("{}{note}", finding.message), &finding.help);
}

fn report_missing(
    program: &Program<'_>,
    at: Extent,
    edge: (usize, usize),
    finding: Option<&Finding>,
    errors: &mut Errors,
) {
    let (from, name) = (&program.flow.states[edge.0], program.edge_name(edge));
    if matches!(from.guard, Guard::Final) {
        let message = format!("the trace goes on, but `{}` always leaves the function", from.name);
        return errors.add(at, message, "remove the rows from here on");
    }
    let lack = format!("the flow has no edge `{name}`");
    let add = format!("if the trace is right, add that edge to the guards of `{}`", from.name);
    match finding {
        Some(finding) => {
            let (first, rest) = finding.message.split_once('\n').unwrap_or((&finding.message, ""));
            let fix = finding.help.split("; if").next().unwrap_or_default();
            errors.add(at, format!("{first}\n{lack}\n{rest}").trim_end(), format!("{fix}; {add}"));
        }
        None if edge.1 == END => errors.add(
            at,
            format!("the trace stops here, but {lack}"),
            format!("add the missing rows; {add}"),
        ),
        None => errors.add(
            at,
            format!("this row follows `{}`, but {lack}", from.name),
            format!("correct the row; {add}"),
        ),
    }
}
