//! The locals in scope at a point of the code, and the new names of those that would be confused.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, Span};

use super::contexts::Context;
use crate::syntax::tokens::name_of;

/// The names in an item that a macro wrote.
#[derive(Default)]
pub struct Names {
    pub all: BTreeSet<String>,
    /// Those that occur in more than one context. No other can be confused.
    pub mixed: BTreeSet<String>,
    /// A call of one of these is never that of a local.
    pub predicates: BTreeSet<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Namespace {
    Value,
    Label,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Local {
    namespace: Namespace,
    name: String,
    context: Context,
}

/// What is in scope at the end of a walk, and the new names.
#[derive(Default)]
pub struct Locals {
    visible: Vec<Local>,
    new_names: BTreeMap<Local, String>,
}

pub struct Scopes<'a> {
    pub names: &'a Names,
    locals: Locals,
    /// A use can show that an earlier local needs a new name. So the first walk only looks.
    is_renaming: bool,
    /// How many names have been changed so far.
    pub changes: usize,
    is_irrefutable: bool,
}

/// Renames what would be confused in the code that `walk` visits.
pub fn separate(names: &Names, mut walk: impl FnMut(&mut Scopes<'_>)) -> Locals {
    let locals = Locals::default();
    let mut scopes = Scopes { names, locals, is_renaming: false, changes: 0, is_irrefutable: true };
    walk(&mut scopes);
    if !scopes.locals.new_names.is_empty() {
        scopes.locals.visible.clear();
        scopes.is_renaming = true;
        walk(&mut scopes);
    }
    scopes.locals
}

impl Locals {
    /// From the innermost outwards.
    fn named(&self, namespace: Namespace, name: &str) -> impl Iterator<Item = &Local> {
        self.visible.iter().rev().filter(move |it| it.namespace == namespace && it.name == name)
    }

    /// A column is no expression, so where its own context has no such variable, it means that of
    /// another.
    pub fn of_column(&self, column: &Ident) -> Option<Ident> {
        let name = name_of(column);
        let last = self.named(Namespace::Value, &name).next()?;
        let context = Context::of(&name, column.span());
        let own = self.named(Namespace::Value, &name).find(|it| context.sees(&it.context));
        Some(Ident::new(self.new_names.get(own.unwrap_or(last))?, column.span()))
    }
}

impl Scopes<'_> {
    pub fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.locals.visible.len();
        walk(self);
        self.locals.visible.truncate(outer);
    }

    /// Walks code that sees none of the locals around it.
    pub fn isolated(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = std::mem::take(&mut self.locals.visible);
        walk(self);
        self.locals.visible = outer;
    }

    /// Walks a pattern. In one that can fail, a name may be a constant or a variant.
    pub fn in_pattern(&mut self, is_irrefutable: bool, walk: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.is_irrefutable, is_irrefutable);
        walk(self);
        self.is_irrefutable = outer;
    }

    /// Of two locals that would be confused the later is renamed, so that parameters and the
    /// variables that a machine stores keep their names where they can.
    pub fn bind(&mut self, namespace: Namespace, ident: &mut Ident) {
        let name = name_of(ident);
        if !self.names.mixed.contains(&name) {
            return;
        }
        let local = Local { namespace, context: Context::of(&name, ident.span()), name };
        let hides_another = self.locals.named(namespace, &local.name).any(|other| {
            !local.context.sees(&other.context) && !self.locals.new_names.contains_key(other)
        });
        if hides_another {
            self.choose_name(local.clone());
        }
        if let Some(new) = self.new_name(&local) {
            *ident = Ident::new(&new, ident.span());
        }
        self.locals.visible.push(local);
    }

    pub fn bind_in_pattern(&mut self, ident: &mut Ident) {
        if self.is_irrefutable || !name_of(ident).starts_with(char::is_uppercase) {
            self.bind(Namespace::Value, ident);
        }
    }

    pub fn refer(&mut self, namespace: Namespace, ident: &mut Ident) {
        if let Some(new) = self.look_up(namespace, &name_of(ident), ident.span()) {
            *ident = Ident::new(&new, ident.span());
        }
    }

    /// The new name for a use of `name`. If it means no local, those that would capture it are
    /// renamed.
    pub fn look_up(&mut self, namespace: Namespace, name: &str, span: Span) -> Option<String> {
        self.locals.named(namespace, name).next()?;
        let context = Context::of(name, span);
        let namesakes: Vec<_> = self.locals.named(namespace, name).cloned().collect();
        if let Some(own) = namesakes.iter().find(|it| context.sees(&it.context)) {
            return self.new_name(own);
        }
        namesakes.into_iter().for_each(|local| self.choose_name(local));
        None
    }

    fn choose_name(&mut self, local: Local) {
        let new_names = &mut self.locals.new_names;
        if self.is_renaming || new_names.contains_key(&local) {
            return;
        }
        let stem = local.name.trim_end_matches('_');
        let is_free =
            |new: &String| !self.names.all.contains(new) && !new_names.values().any(|it| it == new);
        let new = (2..usize::MAX).map(|number| format!("{stem}_{number}")).find(is_free);
        new_names.extend(new.map(|new| (local, new)));
    }

    fn new_name(&mut self, local: &Local) -> Option<String> {
        let new = self.locals.new_names.get(local).filter(|_| self.is_renaming)?;
        self.changes += 1;
        Some(new.clone())
    }
}
