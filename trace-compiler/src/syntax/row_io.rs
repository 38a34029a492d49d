//! The part of a row that says what goes into a machine and what comes out: `op(input) -> output`.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::row::{assignee, value};
use crate::errors::Errors;
use crate::syntax::tokens::{Extent, as_group, is_punct, text, trees};
use crate::syntax::{Cell, Column, Input, Row, RowHead, Value, output_variable};

/// Reads it into `row`, and gives the tokens of the cells.
pub fn parse<'a>(
    row: &mut Row,
    mut tokens: &'a [TokenTree],
    errors: &mut Errors,
) -> &'a [TokenTree] {
    if !matches!(row.step, RowHead::Named(_)) {
        return tokens;
    }
    if let Some(group) = as_group(tokens.first(), Delimiter::Parenthesis) {
        row.input = Some(match text(&group.stream()) == ".." {
            true => Input::Pause,
            false => match value(&trees(group.stream()), errors) {
                Value::Is(value, _) => Input::Value(value),
                _ => {
                    let help =
                        "write the value that the machine gets, or `..` to stop at this pause";
                    errors.add(group.span(), "this input has no value", help);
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
        match Extent::over(&tokens[2..end]) {
            Some(extent) => {
                row.output = Some(Cell { value: value(&tokens[2..end], errors), extent })
            }
            None => errors.add(
                tokens[1].span(),
                "this arrow has no value",
                "write what the operation hands out, or `_`",
            ),
        }
        tokens = &tokens[end + usize::from(is_punct(tokens.get(end), ','))..];
    }
    tokens
}

/// Makes a column of each operation's outputs, and checks that only the last row pauses.
pub fn finish(columns: &mut Vec<Column>, rows: &mut [Row], errors: &mut Errors) {
    let (first, count) = (columns.len(), rows.len());
    for (at, row) in rows.iter_mut().enumerate() {
        let says_more = row.output.is_some()
            || row.cells.iter().any(|cell| !matches!(cell.value, Value::Blank));
        if matches!(row.input, Some(Input::Pause))
            && (at + 1 < count || says_more)
            && errors.is_empty()
        {
            errors.add(
                row.extent,
                "the trace stops at this pause, so nothing can follow",
                "give the input, or remove the rest",
            );
        }
        let (RowHead::Named(state), Some(output)) = (&row.step, &row.output) else { continue };
        let variable = output_variable(&state.name);
        let column = (first..columns.len())
            .find(|&it| columns[it].variable == variable)
            .unwrap_or(columns.len());
        if column == columns.len() {
            columns.push(Column {
                text: variable.to_string(),
                variable,
                fields: TokenStream::new(),
            });
        }
        row.cells.resize(column, Cell { value: Value::Any, extent: row.extent });
        row.cells.push(output.clone());
    }
    for row in rows.iter_mut().filter(|row| !matches!(row.step, RowHead::Gap)) {
        row.cells.resize(columns.len(), Cell { value: Value::Any, extent: row.extent });
    }
}
