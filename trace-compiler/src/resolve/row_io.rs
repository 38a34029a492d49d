//! Checks that rows give and take values just where their operations do.

use crate::errors::Errors;
use crate::resolve::program::Program;
use crate::syntax::{Row, RowHead};

/// Says whether the row is in order. Its operation may be unknown.
pub fn check_row(program: &Program<'_>, row: &Row, errors: &mut Errors) -> bool {
    let RowHead::Named(state) = &row.step else { return true };
    let name = &state.name;
    let Some(operation) =
        program.source.operations.iter().find(|it| it.name == *name && it.is_sound)
    else {
        return true;
    };
    let pauses = matches!(row.input, Some(crate::syntax::Input::Pause));
    let (message, help) = match (&operation.input, &row.input, &operation.output, &row.output) {
        (Some(_), None, ..) => (
            format!("`{name}` takes an input, but this row gives none"),
            format!("write `{name}(value)`, or `{name}(..)` as the last row to stop at this pause"),
        ),
        (None, Some(_), ..) => {
            (format!("`{name}` takes no input"), format!("write `{name}` without parentheses"))
        }
        (.., Some(_), None) if !pauses => (
            format!("`{name}` hands out a value, but this row does not say which"),
            format!("write `{name} -> value`, or `{name} -> _` for any value"),
        ),
        (.., None, Some(_)) => {
            (format!("`{name}` hands out nothing"), "remove the arrow and its value".to_owned())
        }
        _ => return true,
    };
    errors.add(row.extent, message, help);
    false
}
