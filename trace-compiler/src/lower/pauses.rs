//! Where a machine waits, and what it holds there.

use syn::Type;

use super::cfg::Cfg;
use super::facts::Assume;
use crate::resolve::program::{Program, START};
use crate::syntax::Variable;
use crate::syntax::tokens::names_in;

/// For each state with an input, the variables that live across the pause before it.
pub fn pauses(program: &Program<'_>, cfg: &Cfg) -> Vec<(usize, Vec<usize>)> {
    let facts = cfg.facts(program, Assume::Must);
    let waits = |&state: &usize| {
        program.declaration(state).is_some_and(|it| it.input.is_some())
            && !program.flow.states[state].is_merged
    };
    let mut states: Vec<usize> = (0..program.flow.states.len()).filter(waits).collect();
    states.sort_by_key(|&state| {
        (program.flow.states[state].operation, &program.flow.states[state].name)
    });
    let is_held =
        |state, id| facts.is_live_before(state, id) && facts.is_assigned_before(state, id);
    states
        .into_iter()
        .map(|state| {
            (state, (0..program.variables.len()).filter(|&id| is_held(state, id)).collect())
        })
        .collect()
}

/// For each of the `pauses`, the variables that may have a value to drop there, which they got
/// after an earlier pause or held at one.
pub fn leftovers(
    program: &Program<'_>,
    cfg: &Cfg,
    pauses: &[(usize, Vec<usize>)],
) -> Vec<Vec<usize>> {
    let mut leftovers = vec![Vec::new(); pauses.len()];
    let held_at = |node| pauses.iter().find(|pause| pause.0 == node).map(|pause| &pause.1);
    for id in (0..program.variables.len()).filter(|&id| !program.variables[id].is_plain()) {
        let gives_value = |&node: &usize| {
            held_at(node).is_some_and(|held| held.contains(&id))
                || cfg.effects(program, node).is_some_and(|it| it.may_assign.contains(&id))
        };
        let next = (0..cfg.nodes.len()).filter(gives_value).flat_map(|it| cfg.graph.successors(it));
        let paths = cfg.graph.search(next.copied(), |node| held_at(node).is_none());
        for ((state, held), leftovers) in pauses.iter().zip(&mut leftovers) {
            leftovers.extend((paths.reaches(*state) && !held.contains(&id)).then_some(id));
        }
    }
    leftovers
}

/// The first of the `pauses` at which `variable` may have a value, but is not held.
pub fn dropped_at(
    program: &Program<'_>,
    cfg: &Cfg,
    pauses: &[(usize, Vec<usize>)],
    variable: usize,
) -> Option<usize> {
    let gives_value = |&node: &usize| match node {
        START => program.variables[variable].starts_assigned,
        _ => cfg.effects(program, node).is_some_and(|it| it.may_assign.contains(&variable)),
    };
    let next = (0..cfg.nodes.len()).filter(gives_value).flat_map(|it| cfg.graph.successors(it));
    let paths = cfg.graph.search(next.copied(), |_| true);
    pauses.iter().find(|(at, held)| paths.reaches(*at) && !held.contains(&variable)).map(|it| it.0)
}

/// Whether a program could tell when the variable is dropped, to judge by its type.
pub fn acts_when_dropped(variable: &Variable) -> bool {
    const INERT: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize str \
                         String Vec VecDeque Box Option mut static";
    let is_inert = |ty: &Type| {
        matches!(ty, Type::Reference(_))
            || names_in(ty).iter().all(|name| INERT.split(' ').any(|it| it == name))
    };
    !variable.is_output() && !variable.is_plain() && !variable.ty.as_ref().is_some_and(is_inert)
}
