//! What a machine needs of the variables that it holds across a pause.

use crate::errors::Errors;
use crate::resolve::program::Program;

/// Reports the variables that a machine has to store but whose type is not written.
pub fn check_held(program: &Program<'_>, errors: &mut Errors) {
    let pauses = program.pauses();
    for (id, variable) in program.variables.iter().enumerate().filter(|it| it.1.ty.is_none()) {
        if let Some((state, _)) = pauses.iter().find(|pause| pause.1.contains(&id)) {
            let (name, state) = (&variable.name, &program.flow.states[*state].name);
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
