//! The part of a row that says what goes into a machine and what comes out: `op(input) -> output`.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use super::ast::{Cell, Column, Input, Row, RowHead, Source, Value, output_variable};
use super::cell::{assignee, cell};
use super::fault::{Fault, Faults, RowFault};
use super::message::elements;
use super::tokens::{Extent, as_group, is_punct, text, trees};

/// Reads it into `row`, and gives the tokens of the cells.
pub fn parse<'a>(
    row: &mut Row,
    mut tokens: &'a [TokenTree],
    source: &Source,
    faults: &mut Faults,
) -> &'a [TokenTree] {
    let RowHead::Named(state) = &row.step else { return tokens };
    let has_sink = source.operations.iter().any(|it| it.has_sink && it.name == state.name);
    if let Some(group) = as_group(tokens.first(), Delimiter::Parenthesis) {
        row.input = Some(match text(&group.stream()) == ".." {
            true => Input::Pause,
            false => match cell(&trees(group.stream()), group.span().into(), faults) {
                Cell { about: Some(_), .. } => {
                    faults.add(group.span(), Fault::Row(RowFault::AboutInInput));
                    Input::Pause
                }
                Cell { value: Value::Is(value, _), .. } => Input::Value(value),
                _ => {
                    faults.add(group.span(), Fault::Row(RowFault::NoInputValue));
                    Input::Pause
                }
            },
        });
        tokens = &tokens[1..];
    }
    if is_punct(tokens.first(), '-') && is_punct(tokens.get(1), '>') {
        let begins_cells = |&at: &usize| {
            is_punct(tokens.get(at), '|')
                || is_punct(tokens.get(at), ',') && assignee(&tokens[at + 1..]).is_some()
        };
        let end = (2..tokens.len()).find(begins_cells).unwrap_or(tokens.len());
        let before = faults.len();
        match Extent::over(&tokens[2..end]) {
            Some(extent) => row.output = Some(cell(&tokens[2..end], extent, faults)),
            None => faults.add(tokens[1].span(), Fault::Row(RowFault::NoOutputValue)),
        }
        if has_sink && faults.len() == before {
            let value = |it: Vec<TokenTree>| Some(cell(&it, Extent::over(&it)?, faults));
            row.list = elements(&tokens[2..end]).and_then(|it| it.into_iter().map(value).collect());
        }
        tokens = &tokens[end + usize::from(is_punct(tokens.get(end), ','))..];
    }
    tokens
}

/// Makes a column of each operation's outputs, and checks that only the last row pauses.
pub fn finish(columns: &mut Vec<Column>, rows: &mut [Row], source: &Source, faults: &mut Faults) {
    let (first, count) = (columns.len(), rows.len());
    let mut column_of = |operation: &Ident| {
        let variable = output_variable(operation);
        (first..columns.len()).find(|&it| columns[it].variable == variable).unwrap_or_else(|| {
            columns.push(Column {
                text: variable.to_string(),
                variable,
                fields: TokenStream::new(),
            });
            columns.len() - 1
        })
    };
    for (at, row) in rows.iter_mut().enumerate() {
        let says_more = row.output.is_some()
            || row.cells.iter().any(|cell| !matches!(cell.value, Value::Blank));
        if matches!(row.input, Some(Input::Pause))
            && (at + 1 < count || says_more)
            && faults.is_empty()
        {
            faults.add(row.extent, Fault::Row(RowFault::AfterPause));
        }
        if row.message().is_some_and(|it| it.outputs.is_some()) {
            for operation in source.operations.iter().filter(|it| it.output.is_some()) {
                column_of(&operation.name);
            }
        }
        let (RowHead::Named(state), Some(output)) = (&row.step, &row.output) else { continue };
        let column = column_of(&state.name);
        row.cells.resize(column, Cell::new(Value::Any, row.extent));
        row.cells.push(output.clone());
    }
    for row in rows.iter_mut().filter(|row| !matches!(row.step, RowHead::Gap)) {
        row.cells.resize(columns.len(), Cell::new(Value::Any, row.extent));
    }
}
