//! Checks that rows give and take values just where their operations do.

use crate::errors::Errors;
use crate::program::Program;
use crate::syntax::{Row, Step};

/// Says whether the row is in order. Its operation may be unknown.
pub fn check_row(program: &Program<'_>, row: &Row, errors: &mut Errors) -> bool {
    let Step::Named(state) = &row.step else { return true };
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

/// Reports the variables that a machine has to store but whose type is not written.
pub fn check_held(program: &Program<'_>, errors: &mut Errors) {
    let pauses = program.pauses();
    for (id, variable) in program.variables.iter().enumerate().filter(|it| it.1.ty.is_none()) {
        if let Some((state, _)) = pauses.iter().find(|pause| pause.1.contains(&id)) {
            let (name, state) = (&variable.name, &program.states[*state].name);
            let message = format!(
                "the machine holds `{name}` while it waits in `{state}`, so it needs its type"
            );
            errors.add(
                name,
                message,
                format!("declare it as `{name}: Type`, with no `_` in the type"),
            );
        }
    }
}
