//! Finds the predicates and inputs that make no difference to a finished program.
//!
//! rustc cannot: a predicate is no function by then, and a machine's code is spread over methods that
//! each use only a part of it.

use std::collections::BTreeSet;

use proc_macro2::Ident;
use quote::ToTokens;
use syn::{Attribute, Expr, FnArg, Stmt};

use crate::resolve::calls::calls_in;
use crate::resolve::program::{Decision, Program};
use crate::syntax::tokens::{name_of, names_in};
use crate::syntax::{Declaration, Source, bindings};

pub enum UnreadInput<'a> {
    /// A parameter of a machine.
    Argument(Ident),
    /// A name that the parameter of an operation binds, and the variable that it is only stored in.
    Input { operation: &'a Declaration, name: Ident, stored_in: Option<Ident> },
}

/// The predicates that no guard tests and no code calls.
pub fn unused_predicates<'a>(program: &Program<'a>) -> Vec<&'a Declaration> {
    let (source, flow) = (program.source, &program.flow);
    let guards = flow.states.iter().filter(|it| !it.is_merged).flat_map(|it| it.guard.decision());
    let mut used: BTreeSet<usize> =
        guards.flat_map(|it| it.nodes(&flow.shared)).flat_map(Decision::asks).collect();
    let operations = program.operations.iter().map(|it| &it.code);
    let codes = operations.chain(program.predicates.iter().map(|it| &it.code));
    used.extend(codes.chain(&program.result).flat_map(|it| &it.effects.calls));
    let names: Vec<String> = source.predicates.iter().map(|it| name_of(&it.name)).collect();
    let in_prelude = source.function.prelude.iter().map(ToTokens::to_token_stream).collect();
    used.extend(calls_in(in_prelude, &names).into_iter().map(|call| call.0));

    let unused = source.predicates.iter().enumerate().filter(|(id, _)| !used.contains(id));
    let is_meant = |it: &Declaration| is_excused(source, &it.name, &it.attrs, "dead_code");
    unused.map(|it| it.1).filter(|it| !is_meant(it)).collect()
}

/// Only a machine has any. Of a function's parameters, rustc warns.
pub fn unread_inputs<'a>(program: &Program<'a>) -> Vec<UnreadInput<'a>> {
    let source = program.source;
    if source.options.machine.is_none() {
        return Vec::new();
    }
    let (read, mut unread) = (words_read(program), Vec::new());
    let is_meant =
        |name: &Ident, attrs: &[Attribute]| is_excused(source, name, attrs, "unused_variables");
    for input in &source.function.sig.inputs {
        let FnArg::Typed(parameter) = input else { continue };
        let names = bindings(&parameter.pat).into_iter();
        let names =
            names.filter(|it| !read.contains(&name_of(it)) && !is_meant(it, &parameter.attrs));
        unread.extend(names.map(UnreadInput::Argument));
    }
    for operation in source.operations.iter().filter(|it| it.input.is_some()) {
        let [Stmt::Local(parameter), body @ ..] = &operation.body.stmts[..] else { continue };
        if allows(parameter, "unused_variables") {
            continue;
        }
        let is_idle = |variable: &Ident| {
            let name = name_of(variable);
            let is_variable = program.variables.iter().any(|it| name_of(&it.name) == name);
            is_variable && !read.contains(&name) && !is_meant(variable, &[])
        };
        for name in
            bindings(&parameter.pat).into_iter().filter(|it| !is_meant(it, &operation.attrs))
        {
            let uses = body.iter().filter(|stmt| words(stmt).contains(&name_of(&name)));
            let stores = uses.map(|stmt| Some(store(stmt)?.0).filter(|it| is_idle(it)).cloned());
            if let Some(stores) = stores.collect::<Option<Vec<_>>>() {
                unread.push(UnreadInput::Input {
                    operation,
                    name,
                    stored_in: stores.into_iter().next(),
                });
            }
        }
    }
    unread
}

/// Every word of the program's code, apart from where a variable is declared or plainly stored to.
fn words_read(program: &Program<'_>) -> BTreeSet<String> {
    let source = program.source;
    let steps =
        source.operations.iter().flat_map(|it| &it.body.stmts[usize::from(it.input.is_some())..]);
    let mut read = BTreeSet::new();
    for stmt in steps.chain(&source.function.prelude) {
        read.extend(match (stmt, store(stmt)) {
            (_, Some((_, value))) => words(value),
            (Stmt::Local(local), _) => {
                let parts = local
                    .init
                    .iter()
                    .flat_map(|it| [Some(&it.expr), it.diverge.as_ref().map(|it| &it.1)]);
                parts.flatten().flat_map(words).collect()
            }
            _ => words(stmt),
        });
    }
    let codes = program.predicates.iter().map(|it| &it.code).chain(&program.result);
    read.extend(codes.flat_map(|code| words(&code.tokens)));
    read
}

/// The two names in `variable = value`.
fn store(stmt: &Stmt) -> Option<(&Ident, &Ident)> {
    let Stmt::Expr(Expr::Assign(assignment), _) = stmt else { return None };
    match (&*assignment.left, &*assignment.right) {
        (Expr::Path(variable), Expr::Path(value)) => {
            variable.path.get_ident().zip(value.path.get_ident())
        }
        _ => None,
    }
}

/// Those in strings too, as a format string can read a variable.
fn words(code: &impl ToTokens) -> BTreeSet<String> {
    let text = code.to_token_stream().to_string();
    let words = text.split(|it: char| !it.is_alphanumeric() && it != '_').map(str::to_owned);
    words.chain(names_in(code)).collect()
}

fn allows(attribute: &impl ToTokens, lint: &str) -> bool {
    let words = words(attribute);
    (words.contains("allow") || words.contains("expect"))
        && [lint, "unused", "warnings"].iter().any(|it| words.contains(*it))
}

/// A capitalized name in a pattern is a constant or a variant.
fn is_excused(source: &Source, name: &Ident, own: &[Attribute], lint: &str) -> bool {
    let module = source.module.iter().flat_map(|it| &it.shell.attrs);
    let owner = source.owner().into_iter().flat_map(|it| &it.attrs);
    let mut attrs = own.iter().chain(&source.function.attrs).chain(owner).chain(module);
    name_of(name).starts_with(|it: char| it == '_' || it.is_uppercase())
        || attrs.any(|it| !it.path().is_ident("doc") && allows(it, lint))
}
