//! The words for a predicate or an input that makes no difference.

use super::warning::Warning;
use crate::check::UnreadInput;
use crate::resolve::program::{Guard, Program};
use crate::syntax::Declaration;
use crate::syntax::tokens::name_of;

pub fn predicate(program: &Program<'_>, Declaration { name, .. }: &Declaration) -> Warning {
    let infers = program.flow.states.iter().any(|it| matches!(it.guard, Guard::Inferred(_)));
    let way_in = match infers {
        true => "add a trace in which it decides the next step",
        false => "test it in `flow!`",
    };
    let helps = vec![
        format!("if it should matter, {way_in}"),
        format!("if not, remove it, or name it `_{}`", name_of(name)),
    ];
    let message = format!("no guard uses the predicate `{name}`");
    Warning { at: name.into(), message, helps, fix: None }
}

pub fn input(unread: &UnreadInput<'_>) -> Warning {
    let (name, message) = match unread {
        UnreadInput::Argument(name) => (name, format!("nothing reads the parameter `{name}`")),
        UnreadInput::Input { operation, name, stored_in } => {
            let note =
                stored_in.iter().map(|it| format!("\nit is stored in `{it}`, which is never read"));
            let (operation, note) = (&operation.name, note.collect::<String>());
            (name, format!("nothing reads the input `{name}` of `{operation}`{note}"))
        }
    };
    let helps = vec![
        "if it should matter, use it in an operation or a predicate".to_owned(),
        format!("if not, name it `_{}`", name_of(name)),
    ];
    Warning { at: name.into(), message, helps, fix: None }
}
