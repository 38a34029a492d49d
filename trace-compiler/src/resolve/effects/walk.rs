//! The state of a walk through code: what is bound, what is assigned, and where jumps lead.

use proc_macro2::{Ident, Span, TokenStream};
use syn::visit_mut::VisitMut;
use syn::{Block, Expr, Label, Lifetime, Pat, UnOp};

use super::scope::Scope;
use super::summary::{Assigned, Effects, Variables};
use crate::syntax::bindings;
use crate::syntax::tokens::{for_each_name, name_of};

/// A loop or a labelled block.
struct JumpTarget {
    label: Option<String>,
    is_loop: bool,
    at_break: Assigned,
}

pub struct Walk<'a> {
    pub scope: &'a Scope,
    /// Its `assigns` is for the point that the walk has reached.
    pub effects: Effects,
    locals: Vec<String>,
    jumps: Vec<JumpTarget>,
    closures: usize,
}

pub fn meet(a: Assigned, b: Assigned) -> Assigned {
    match (a, b) {
        (Some(a), Some(b)) => Some(&a & &b),
        (a, b) => a.or(b),
    }
}

impl<'a> Walk<'a> {
    pub fn new(scope: &'a Scope, bound: &[String]) -> Self {
        let effects = Effects { assigns: Some(Variables::new()), ..Effects::default() };
        Walk { scope, effects, locals: bound.to_vec(), jumps: Vec::new(), closures: 0 }
    }

    pub fn is_in_closure(&self) -> bool {
        self.closures > 0
    }

    fn variable(&mut self, name: &str) -> Option<usize> {
        if self.locals.iter().any(|local| local == name) {
            return None;
        }
        self.effects.free.insert(name.to_owned());
        self.scope.variables.iter().position(|variable| variable == name)
    }

    pub fn named(&mut self, expr: &Expr) -> Option<(usize, Span)> {
        let ident = ident(expr)?;
        Some((self.variable(&name_of(ident))?, ident.span()))
    }

    /// The variable that `expr` is, or is a field of.
    pub fn owner(&mut self, expr: &Expr) -> Option<usize> {
        match expr {
            Expr::Field(it) => self.owner(&it.base),
            _ => Some(self.named(expr)?.0),
        }
    }

    pub fn read(&mut self, variable: usize, span: Span, is_sure: bool) {
        self.effects.mentions.insert(variable);
        if !self.effects.surely_assigns(variable) {
            self.effects.uses.entry(variable).or_insert(span);
            if is_sure && !self.effects.may_assign.contains(&variable) {
                self.effects.reads.entry(variable).or_insert(span);
            }
        }
    }

    /// An expression that is used in place, not moved.
    pub fn place(&mut self, expr: &mut Expr, is_changed: bool) {
        match expr {
            Expr::Field(it) => self.place(&mut it.base, is_changed),
            Expr::Paren(it) => self.place(&mut it.expr, is_changed),
            Expr::Group(it) => self.place(&mut it.expr, is_changed),
            Expr::Unary(it) if matches!(it.op, UnOp::Deref(_)) => {
                self.place(&mut it.expr, is_changed)
            }
            Expr::Index(it) => {
                self.place(&mut it.expr, is_changed);
                self.visit_expr_mut(&mut it.index);
            }
            _ => match self.named(expr) {
                Some((variable, span)) => {
                    self.read(variable, span, true);
                    if is_changed {
                        self.effects.changes.entry(variable).or_insert(span);
                    }
                }
                None => self.visit_expr_mut(expr),
            },
        }
    }

    pub fn assign(&mut self, target: &mut Expr) {
        match target {
            Expr::Tuple(it) => it.elems.iter_mut().for_each(|it| self.assign(it)),
            Expr::Array(it) => it.elems.iter_mut().for_each(|it| self.assign(it)),
            Expr::Call(it) => it.args.iter_mut().for_each(|it| self.assign(it)),
            Expr::Struct(it) => it.fields.iter_mut().for_each(|it| self.assign(&mut it.expr)),
            Expr::Paren(it) => self.assign(&mut it.expr),
            _ => match self.named(target) {
                Some((variable, span)) if !self.is_in_closure() => {
                    self.effects.mentions.insert(variable);
                    self.effects.changes.entry(variable).or_insert(span);
                    self.effects.may_assign.insert(variable);
                    self.effects.assigns.iter_mut().for_each(|it| _ = it.insert(variable));
                }
                _ => self.place(target, true),
            },
        }
    }

    pub fn bind(&mut self, pat: &mut Pat) {
        for name in bindings(pat).iter().map(name_of) {
            self.effects.binds.insert(name.clone());
            self.locals.push(name);
        }
        self.visit_pat_mut(pat);
    }

    pub fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.locals.len();
        walk(self);
        self.locals.truncate(outer);
    }

    /// Walks code that may not run, and gives what is assigned if it does.
    pub fn branch(&mut self, walk: impl FnOnce(&mut Self)) -> Assigned {
        let before = self.effects.assigns.clone();
        self.scoped(walk);
        std::mem::replace(&mut self.effects.assigns, before)
    }

    /// Gives what is assigned at the `break`s out of `body`.
    pub fn target(&mut self, label: &Option<Label>, is_loop: bool, body: &mut Block) -> Assigned {
        let label = label.as_ref().map(|label| label.name.to_string());
        self.effects.loops |= is_loop;
        self.jumps.push(JumpTarget { label, is_loop, at_break: None });
        self.visit_block_mut(body);
        self.jumps.pop()?.at_break
    }

    pub fn jump(&mut self, label: &Option<Lifetime>, span: Span, is_break: bool) {
        let label = label.as_ref().map(Lifetime::to_string);
        let assigned = self.effects.assigns.take();
        let is_target =
            |it: &&mut JumpTarget| if label.is_some() { it.label == label } else { it.is_loop };
        match self.jumps.iter_mut().rfind(is_target) {
            Some(target) if is_break => target.at_break = meet(target.at_break.take(), assigned),
            Some(_) => {}
            None => self.effects.stray_jump = Some(span),
        }
    }

    pub fn exit(&mut self) {
        if !self.is_in_closure() {
            let here = Some(self.effects.assigns.clone().unwrap_or_default());
            self.effects.assigns_on_exit = meet(self.effects.assigns_on_exit.take(), here);
        }
    }

    pub fn closure(&mut self, walk: impl FnOnce(&mut Self)) {
        self.effects.has_closure = true;
        self.closures += 1;
        self.branch(walk);
        self.closures -= 1;
    }

    pub fn call(&mut self, predicate: usize, span: Span) {
        let callee = &self.scope.effects[predicate];
        self.effects.free.insert(self.scope.predicates[predicate].clone());
        self.effects.free.extend(callee.free.iter().cloned());
        for &variable in callee.uses.keys() {
            self.read(variable, span, callee.reads.contains_key(&variable));
        }
    }

    /// Tokens whose meaning is not known. If they are `harmless`, they only read.
    pub fn tokens(&mut self, tokens: TokenStream, harmless: bool) {
        for_each_name(tokens, &mut |name, span| {
            if let Some(variable) = self.variable(&name) {
                self.read(variable, span, false);
                if !harmless {
                    self.effects.may_assign.insert(variable);
                    self.effects.may_move.insert(variable);
                }
            } else if let Some(predicate) = self.scope.predicates.iter().position(|it| *it == name)
            {
                self.call(predicate, span);
            }
        });
    }
}

pub fn ident(expr: &Expr) -> Option<&Ident> {
    match expr {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}
