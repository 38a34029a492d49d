//! Looks names up, and makes every check that needs no values.

mod conditions;
mod declarations;
mod edges;
mod effects;
mod guards;
mod reads;
mod states;

pub use edges::{Evidence, check_edges, missing_edge};
pub use effects::Effects;
pub use reads::check_reads;

use crate::chart::witnesses;
use crate::errors::Errors;
use crate::parse::variables;
use crate::program::{Decision, END, Guard, Program};
use crate::syntax::Source;

/// `None` if the declarations are so flawed that no trace can be run.
pub fn resolve<'a>(source: &'a Source, errors: &mut Errors) -> Option<Program<'a>> {
    let before = errors.len();
    let variables = variables(&source.function, errors);
    let (mut program, scope) = declarations::resolve(source, variables, errors)?;
    let mut declarations = source.operations.iter().chain(&source.predicates);
    let is_sound = errors.len() == before && declarations.all(|it| it.is_sound);

    states::resolve_runs(&mut program, errors);
    let is_sound = guards::resolve(&mut program, &scope, errors) && is_sound;
    states::check_use(&mut program, errors);
    if is_sound {
        settle_single_ways(&mut program);
    }
    is_sound.then_some(program)
}

/// A state whose rows all go the same way needs no guard. Until it is known whether a trace left
/// by `return`, its last edge is only a possibility.
pub fn settle_single_ways(program: &mut Program<'_>) {
    let witnesses = witnesses(program);
    for (state, it) in program.states.iter_mut().enumerate() {
        let mut edges = witnesses.range((state, 0)..(state + 1, 0));
        if let (Guard::Unknown, Some((&(_, to), rows)), None) =
            (&it.guard, edges.next(), edges.next())
            && (to != END || rows.iter().any(|&(run, _)| program.runs[run].returns.is_some()))
        {
            it.guard = Guard::Inferred(Decision::Go(to, it.extent));
        }
    }
}
