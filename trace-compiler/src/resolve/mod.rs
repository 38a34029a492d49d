//! Looks names up, and makes every check that needs neither values nor the graph.

pub mod calls;
mod conditions;
mod declarations;
mod effects;
mod guards;
mod machine;
pub mod program;
mod row_io;
mod states;

pub use effects::{Effects, Loan, Scope};
pub use machine::can_be_machine;

use crate::errors::Errors;
use crate::syntax::{Source, variables};
use program::Program;

pub type Faults = Errors;

/// `None` if the declarations are so flawed that no trace can be run.
pub fn resolve(source: &Source) -> (Option<Program<'_>>, Faults) {
    let mut faults = Faults::default();
    (program(source, &mut faults), faults)
}

fn program<'a>(source: &'a Source, errors: &mut Errors) -> Option<Program<'a>> {
    machine::check(source, errors);
    let (variables, repeated) = variables(&source.function);
    for name in repeated {
        let message =
            format!("the variable `{}` is declared twice", crate::syntax::tokens::name_of(&name));
        errors.add(&name, message, "rename or remove one");
    }
    let (mut program, scope) = declarations::resolve(source, variables, errors)?;
    let mut declarations = source.operations.iter().chain(&source.predicates);
    let is_sound = errors.is_empty() && declarations.all(|it| it.is_sound);

    states::resolve_runs(&mut program, errors);
    let is_sound = guards::resolve(&mut program, &scope, errors) && is_sound;
    is_sound.then_some(program)
}
