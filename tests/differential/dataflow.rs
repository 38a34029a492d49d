//! Which variables have a value, and which may still be read. It shares nothing with the macro.

use crate::program::{Decision, LETS, Program};
use crate::statements::{READS_V0, Statement, VARIABLES};

/// Whether `variable` may be without a value at the beginning of each state.
fn may_be_empty(program: &Program, variable: usize) -> Vec<bool> {
    let mut empty = vec![false; program.states.len()];
    let starts_empty = LETS.contains(&(variable, None));
    program.start.targets().into_iter().flatten().for_each(|state| empty[state] = starts_empty);
    for state in (0..empty.len()).cycle().take(empty.len().pow(2)) {
        let parts = program.operation(state).parts();
        let after = parts.fold(empty[state], |before, it| is_empty_after(it, variable, before));
        for next in program.decisions[state].targets().into_iter().flatten() {
            empty[next] |= after;
        }
    }
    empty
}

fn is_empty_after(statement: &Statement, variable: usize, before: bool) -> bool {
    statement.assigns != Some(variable) && (before || statement.moves == Some(variable))
}

/// An operation, and the index of its part that Rust would refuse.
fn read_without_value(program: &Program, variable: usize) -> Option<(usize, usize)> {
    may_be_empty(program, variable).into_iter().enumerate().find_map(|(state, mut is_empty)| {
        let index = program.operation(state).parts().position(|it| {
            let is_refused = is_empty && it.needs == Some(variable);
            is_empty = is_empty_after(it, variable, is_empty);
            is_refused
        });
        Some((program.states[state], index?))
    })
}

pub fn remove_reads_without_value(program: &mut Program) {
    while let Some((id, index)) = (0..VARIABLES).find_map(|it| read_without_value(program, it)) {
        let operation = &mut program.operations[id];
        if index < operation.statements.len() {
            operation.statements.remove(index);
        } else {
            operation.output = None;
        }
    }
}

/// Whether some path from the beginning of `state` reads the value that `variable` has there.
pub fn may_be_read(program: &Program, state: usize, variable: usize) -> bool {
    let (mut seen, mut open) = (Vec::new(), vec![state]);
    while let Some(state) = open.pop() {
        if seen.contains(&state) {
            continue;
        }
        seen.push(state);
        let touches = |it: &&Statement| [it.needs, it.assigns].contains(&Some(variable));
        match (program.operation(state).parts().find(touches), program.decisions[state]) {
            (Some(first), _) if first.needs == Some(variable) => return true,
            (Some(_), _) => {}
            (None, Decision::If { predicate: READS_V0, .. }) if variable == 0 => return true,
            (None, decision) => open.extend(decision.targets().into_iter().flatten()),
        }
    }
    false
}
