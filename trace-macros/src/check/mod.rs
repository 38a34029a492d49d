//! Looks names up, and makes every check that needs no values.

mod conditions;
mod conversation;
mod declarations;
mod edges;
mod effects;
mod guards;
mod reads;
mod states;

pub use conversation::check_held;
pub use edges::{check_edges, missing_edge};
pub use effects::{Effects, Loan, Scope};
pub use reads::check_reads;
pub use states::check_use;

use crate::errors::Errors;
use crate::parse::variables;
use crate::program::Program;
use crate::syntax::Source;

/// `None` if the declarations are so flawed that no trace can be run.
pub fn resolve<'a>(source: &'a Source, errors: &mut Errors) -> Option<Program<'a>> {
    let before = errors.len();
    crate::machine::check(source, errors);
    let variables = variables(&source.function, errors);
    let (mut program, scope) = declarations::resolve(source, variables, errors)?;
    let mut declarations = source.operations.iter().chain(&source.predicates);
    let is_sound = errors.len() == before && declarations.all(|it| it.is_sound);

    states::resolve_runs(&mut program, errors);
    let is_sound = guards::resolve(&mut program, &scope, errors) && is_sound;
    is_sound.then_some(program)
}
