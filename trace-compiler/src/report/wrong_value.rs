//! The quick fix for a cell, an output or a result that is not what the program gives.

use trace_runtime::replay::{Cause, Difference, Finding, Mismatch, Site};

use super::warning::{Edit, Fix};
use crate::infer::{InferFault, Inferred};
use crate::resolve::program::Program;
use crate::syntax::{Cell, Column, Row, Trace, Value};
use crate::vary::{Speller, Surroundings};

/// One for each such error whose real value can be written as Rust.
pub fn fixes(inferred: &Inferred<'_>, surroundings: &dyn Surroundings) -> Vec<Fix> {
    let (program, speller) = (&inferred.program, std::cell::OnceCell::new());
    let speller = || speller.get_or_init(|| Speller::new(program, surroundings));
    let fixes = inferred.faults.iter().filter_map(|fault| match fault {
        InferFault::Disagreement { trace, finding, .. }
        | InferFault::WrongResults { trace, finding, .. }
            if matches!(finding.cause, Cause::WrongValue(_) | Cause::WrongResult { .. }) =>
        {
            fix(program, speller(), &program.source.traces[*trace], finding)
        }
        _ => None,
    });
    fixes.collect()
}

fn fix(
    program: &Program<'_>,
    speller: &Speller<'_>,
    trace: &Trace,
    finding: &Finding,
) -> Option<Fix> {
    let title = |value: &str| format!("if the program is right, write `{value}`");
    match (&finding.cause, finding.site) {
        (Cause::WrongResult { actual, .. }, _) => {
            let text = speller.expected(trace, actual)?;
            Some(Fix { title: title(&text), edit: Edit::Replace(trace.expected_extent), text })
        }
        (Cause::WrongValue(Mismatch { difference, .. }), Site::Cell(row, place)) => {
            let (Difference::Unequal { actual, .. } | Difference::Changed { actual, .. }) =
                difference
            else {
                return None;
            };
            let value = match program.variables[program.places[place].variable].is_output() {
                true => speller.output(program.declaration(finding.scene.state)?, actual)?,
                false => speller.cell(program, place, actual)?,
            };
            let (row, column) = (&trace.rows[row], &program.places[place].column);
            let cell = &row.cells[trace.columns.iter().position(|it| it.text == column.text)?];
            let (edit, text) = edit(row, column, cell, &value)?;
            Some(Fix { title: title(&value), edit, text })
        }
        _ => None,
    }
}

fn edit(row: &Row, column: &Column, cell: &Cell, value: &str) -> Option<(Edit, String)> {
    if !matches!(cell.value, Value::Blank) {
        return Some((Edit::Replace(cell.extent), value.to_owned()));
    } else if cell.extent.first.source_text()? == "|" {
        return Some((Edit::Fill(cell.extent), format!(" {value} ")));
    }
    let named = format!("{} = {value}", column.text);
    let mut written = row.cells.iter().filter(|it| matches!(it.value, Value::Is(..)));
    match written.next().or(row.output.as_ref()) {
        Some(other) => Some((Edit::Append(other.extent), format!(", {named}"))),
        None => {
            let is_bare = row.input.is_none()
                && row.cells.iter().all(|it| it.extent.first.source_text().as_deref() != Some("_"));
            is_bare.then(|| (Edit::Append(row.extent), format!(" {named}")))
        }
    }
}
