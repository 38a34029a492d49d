//! Keeps rustc from calling a variable or an assignment unused where it only seems so.
//!
//! An operation may be pasted where its work is not needed, and a trace or a predicate may be all
//! that reads a variable. `let _ = x;` counts as a read, but neither moves nor borrows.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Expr, Stmt};

use crate::lower::{Assume, Cfg};
use crate::resolve::Effects;
use crate::resolve::program::{Program, START};
use crate::syntax::Declaration;
use crate::syntax::tokens::{name_of, text};

pub fn mention(program: &Program<'_>, variables: impl Iterator<Item = usize>) -> TokenStream {
    let names = variables.map(|id| &program.variables[id].name);
    let names = names.filter(|name| !is_ignored(name));
    quote!(#(let _ = #names;)*)
}

/// rustc never calls such a name unused, and clippy objects to a mention of it.
pub fn is_ignored(name: &Ident) -> bool {
    name_of(name).starts_with('_')
}

/// Whether any code or column names the variable.
pub fn is_named(program: &Program<'_>, variable: usize) -> bool {
    !program.variables[variable].is_output()
        && (is_column(program, variable)
            || codes(program).any(|it| it.mentions.contains(&variable)))
}

/// What follows the step of `node`.
pub fn after(program: &Program<'_>, cfg: &Cfg, node: usize) -> TokenStream {
    let facts = cfg.facts(program, Assume::Must);
    if node == START {
        let is_idle = |&id: &usize| {
            program.variables[id].starts_assigned
                && !facts.is_live_after(START, id)
                && is_named(program, id)
        };
        return mention(program, (0..program.variables.len()).filter(is_idle));
    }
    let Some(operation) = program.operation(cfg.nodes[node].state) else {
        return TokenStream::new();
    };
    let operation_of = |node: usize| program.flow.states[cfg.nodes[node].state].operation;
    let copies = (0..cfg.nodes.len()).filter(|&it| operation_of(it) == operation_of(node));
    let seems_unused = |&id: &usize| {
        let reads = |it: &Effects| it.uses.contains_key(&id) && !it.changes.contains_key(&id);
        let is_read = codes(program).any(reads);
        if facts.is_live_after(node, id) {
            return !is_read && is_column(program, id);
        }
        is_column(program, id)
            || program.predicates.iter().any(|it| reads(&it.code.effects))
            || copies.clone().any(|copy| facts.is_live_after(copy, id))
            // An input that is only stored has a warning of its own.
            || !is_read && stores_input(operation.declaration, &program.variables[id].name)
    };
    let changed = operation.code.effects.changes.keys().copied();
    mention(
        program,
        changed.filter(|&id| program.variables[id].pointee().is_none()).filter(seems_unused),
    )
}

fn stores_input(operation: &Declaration, variable: &Ident) -> bool {
    let is_store = |stmt: &Stmt| matches!(stmt, Stmt::Expr(Expr::Assign(it), _) if *variable == text(&it.left) && matches!(*it.right, Expr::Path(_)));
    operation.input.is_some() && operation.body.stmts.iter().any(is_store)
}

fn is_column(program: &Program<'_>, variable: usize) -> bool {
    let mut columns = program.flow.runs.iter().flat_map(|run| &run.places);
    columns.any(|&place| program.places[place].variable == variable)
}

fn codes<'a>(program: &'a Program<'_>) -> impl Iterator<Item = &'a Effects> {
    let operations = program.operations.iter().map(|it| &it.code);
    let codes = operations.chain(program.predicates.iter().map(|it| &it.code));
    codes.chain(&program.result).map(|it| &it.effects)
}
