//! Finds operations and labels that no trace uses.

use crate::errors::{Errors, did_you_mean, list};
use crate::resolve::program::{Guard, Program};

/// Reports operations and labels that no trace uses.
pub fn check_use(program: &mut Program<'_>, errors: &mut Errors) {
    if !program.flow.has_all_traces {
        for state in
            program.flow.states.iter_mut().filter(|state| matches!(state.guard, Guard::Unknown))
        {
            state.guard = Guard::Broken;
        }
        return;
    }
    for (id, operation) in program.operations.iter().enumerate() {
        let states = (0..program.flow.states.len())
            .filter(|&state| program.flow.states[state].operation == Some(id));
        let (shown, others): (Vec<_>, Vec<_>) = states.partition(|&state| program.is_shown(state));
        let name = &operation.declaration.name;
        if shown.is_empty() {
            if !program.source.lacks_flow {
                let help = format!("add a trace with a row `{name}`, or remove the operation");
                errors.add(name, format!("no trace uses the operation `{name}`"), help);
            }
            continue;
        }
        let known: Vec<&str> =
            shown.iter().map(|&state| &*program.flow.states[state].name).collect();
        for state in
            others.into_iter().map(|state| &program.flow.states[state]).filter(|it| !it.is_merged)
        {
            let otherwise =
                format!("the rows have {}; use one of those, or add a trace", list(&known, "and"));
            let help = did_you_mean(&state.name, &known, otherwise);
            errors.add(state.extent, format!("no trace has a row `{}`", state.name), help);
        }
    }
}
