//! The states that a `_` row may be in.

use crate::infer::rows::first_unnamed;
use crate::resolve::program::{Flow, Program, State};

/// If there is a `_` row to name, adds a state for each operation that nothing names.
pub fn add_candidate_states<'a>(program: &Program<'a>) -> Flow<'a> {
    let mut flow = program.flow.clone();
    if first_unnamed(program).is_none() {
        return flow;
    }
    for (id, operation) in program.operations.iter().enumerate() {
        if flow.states.iter().all(|state| state.operation != Some(id)) {
            let extent = (&operation.declaration.name).into();
            flow.states.push(State::new(&program.operations, id, None, extent));
        }
    }
    flow
}
