//! The scopes of a program: what its declarations, its flow and its traces can see.

use proc_macro2::{Ident, TokenStream};
use syn::visit_mut::VisitMut;

use super::contexts::{is_plain_source, mixed_names};
use super::macros::code;
use super::scopes::{Locals, Names, Scopes, separate};
use crate::invocation::invocation;
use crate::syntax::ast::{Input, Line, MessageList, Module, Source, Trace, Value, WrittenDecision};
use crate::syntax::tokens::{name_of, names_in, text};

/// What the traces need to know of a program whose locals have been renamed.
#[derive(Default)]
pub struct Hygiene {
    names: Names,
    variables: Locals,
}

impl Hygiene {
    /// Renames in all of `source` but its traces, whose columns must be read with the new names.
    pub fn rename_in_program(source: &mut Source, item: &TokenStream) -> Self {
        if invocation().is_editor || is_plain_source(item) {
            return Hygiene::default();
        }
        let predicates = source.predicates.iter().map(|it| name_of(&it.name)).collect();
        let names = Names { all: names_in(item), mixed: mixed_names(item), predicates };
        if names.mixed.is_empty() {
            return Hygiene::default();
        }
        if let Some(module) = &mut source.module {
            separate(&names, |scopes| helpers(scopes, module));
        }
        let variables = separate(&names, |scopes| program(scopes, source));
        Hygiene { names, variables }
    }

    /// The new name of the variable that a column means, if it has one.
    pub fn new_name(&self, column: &Ident) -> Option<Ident> {
        self.variables.of_column(column)
    }

    pub fn rename_in_trace(&self, trace: &mut Trace) {
        if !self.names.mixed.is_empty() {
            separate(&self.names, |scopes| self::trace(scopes, trace));
        }
    }
}

fn helpers(scopes: &mut Scopes<'_>, module: &mut Module) {
    scopes.visit_item_mod_mut(&mut module.shell);
    module.owner.iter_mut().for_each(|(owner, _)| scopes.visit_item_impl_mut(owner));
    module.provider.iter_mut().for_each(|provider| scopes.visit_item_trait_mut(provider));
}

/// Leaves the variables in scope.
fn program(scopes: &mut Scopes<'_>, source: &mut Source) {
    let function = &mut source.function;
    function.sig.inputs.iter_mut().for_each(|input| scopes.visit_fn_arg_mut(input));
    function.prelude.iter_mut().for_each(|stmt| scopes.visit_stmt_mut(stmt));
    function.result.iter_mut().for_each(|result| scopes.visit_expr_mut(result));
    for declaration in source.operations.iter_mut().chain(&mut source.predicates) {
        scopes.visit_block_mut(&mut declaration.body);
    }
    for line in &mut source.flow {
        match line {
            Line::Edge { condition, .. } => scopes.scoped(|it| it.visit_expr_mut(condition)),
            Line::Tree { tree, .. } | Line::Let { tree, .. } => decision(scopes, tree),
            Line::Infer { .. } | Line::Default { .. } | Line::Unwitnessed { .. } => {}
        }
    }
}

fn decision(scopes: &mut Scopes<'_>, tree: &mut WrittenDecision) {
    match tree {
        WrittenDecision::Leaf(_) => {}
        WrittenDecision::If(condition, yes, no) => {
            scopes.scoped(|scopes| {
                scopes.visit_expr_mut(condition);
                decision(scopes, yes);
            });
            decision(scopes, no);
        }
        WrittenDecision::Match(scrutinee, arms) => {
            scopes.visit_expr_mut(scrutinee);
            for (pat, guard, then) in arms {
                scopes.scoped(|scopes| {
                    scopes.pattern(pat, false);
                    guard.iter_mut().for_each(|guard| scopes.visit_expr_mut(guard));
                    decision(scopes, then);
                });
            }
        }
    }
}

/// A trace sees its own set-up, and no variable.
fn trace(scopes: &mut Scopes<'_>, trace: &mut Trace) {
    trace.set_up.iter_mut().for_each(|stmt| scopes.visit_stmt_mut(stmt));
    code(scopes, &mut trace.call);
    trace.expected.iter_mut().for_each(|expected| code(scopes, expected));
    for row in &mut trace.rows {
        let mut items = Vec::new();
        match &mut row.input {
            Some(Input::Value(input)) => code(scopes, input),
            Some(Input::Message(it)) => {
                items.extend(
                    [&mut it.inputs]
                        .into_iter()
                        .chain(&mut it.outputs)
                        .flat_map(MessageList::items_mut),
                );
            }
            _ => {}
        }
        let items = items.into_iter().map(|it| &mut it.cell).chain(row.list.iter_mut().flatten());
        for cell in row.cells.iter_mut().chain(&mut row.output).chain(items) {
            if let Value::Is(value, written) = &mut cell.value {
                code(scopes, value);
                *written = text(value);
            }
        }
    }
}
