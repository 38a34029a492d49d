//! Takes conditions apart into predicates, named or not.

use std::collections::BTreeMap;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{BinOp, Expr, Lit, Stmt, UnOp};
use trace_core::logic::Definitions;

use super::code::check_purity;
use super::effects::Scope;
use super::fault::Faults;
use super::program::{Condition, Predicate, PredicateKind};
use crate::syntax::bindings;
use crate::syntax::tokens::{as_written, name_of, names_in, text};

/// Finds predicates by their text without spaces, so that no condition is held against all others.
#[derive(Default)]
pub struct Index {
    ids: BTreeMap<String, Vec<usize>>,
    len: usize,
}

impl Index {
    fn similar(&mut self, predicates: &[Predicate<'_>], text: &str) -> &[usize] {
        for (id, predicate) in (self.len..).zip(&predicates[self.len..]) {
            self.ids.entry(predicate.text.replace(' ', "")).or_default().push(id);
        }
        self.len = predicates.len();
        self.ids.get(&text.replace(' ', "")).map_or(&[], Vec::as_slice)
    }
}

pub struct Conditions<'a, 'b> {
    pub predicates: &'b mut Vec<Predicate<'a>>,
    pub index: &'b mut Index,
    pub scope: &'b Scope,
    pub faults: &'b mut Faults<'a>,
    /// The names that enclosing patterns bind.
    pub bound: Vec<String>,
    pub in_guard: bool,
}

impl<'a> Conditions<'a, '_> {
    /// Finds the predicates that are formulas over others.
    pub fn definitions(&mut self) -> Definitions {
        let formulas = (0..self.scope.predicates.len()).map(|id| {
            let PredicateKind::Declared(declaration) = self.predicates[id].kind else {
                return None;
            };
            match &declaration.body.stmts[..] {
                [Stmt::Expr(body, None)] if !self.predicates[id].code.effects.exits() => {
                    // Its mistakes have been reported with the declaration.
                    let mut quiet = Conditions {
                        predicates: self.predicates,
                        index: self.index,
                        scope: self.scope,
                        faults: &mut Faults::new(),
                        bound: Vec::new(),
                        in_guard: false,
                    };
                    Some(quiet.condition(body).formula())
                }
                _ => None,
            }
        });
        Definitions::new(formulas.collect())
    }

    pub fn condition(&mut self, expr: &Expr) -> Condition {
        match expr {
            Expr::Paren(it) => self.condition(&it.expr),
            Expr::Group(it) => self.condition(&it.expr),
            Expr::Lit(it) if matches!(it.lit, Lit::Bool(_)) => {
                Condition::Constant(text(it) == "true")
            }
            Expr::Unary(it) if matches!(it.op, UnOp::Not(_)) => {
                Condition::Not(self.condition(&it.expr).into())
            }
            Expr::Binary(it) if matches!(it.op, BinOp::And(_) | BinOp::Or(_)) => {
                let (left, right) = (self.condition(&it.left), self.condition(&it.right));
                match (left, matches!(it.op, BinOp::And(_))) {
                    (Condition::All(parts), true) => Condition::All([parts, vec![right]].concat()),
                    (Condition::Any(parts), false) => Condition::Any([parts, vec![right]].concat()),
                    (left, true) => Condition::All(vec![left, right]),
                    (left, false) => Condition::Any(vec![left, right]),
                }
            }
            Expr::Let(it) => {
                let predicate =
                    self.add(PredicateKind::Let(it.pat.clone()), as_written(it), &it.expr);
                self.bound.extend(bindings(&it.pat).iter().map(name_of));
                Condition::Ask(predicate)
            }
            _ => Condition::Ask(self.add(
                if self.in_guard { PredicateKind::Unnamed } else { PredicateKind::Part },
                as_written(expr),
                expr,
            )),
        }
    }

    pub fn scrutinee(&mut self, expr: &Expr) -> usize {
        self.add(PredicateKind::Scrutinee, as_written(expr), expr)
    }

    /// Equal text is the same predicate, unless a pattern gives one of its names another meaning.
    fn add(&mut self, kind: PredicateKind<'a>, text: String, expr: &Expr) -> usize {
        let names = names_in(expr);
        let is_local = self.bound.iter().any(|name| names.contains(name));
        let is_scrutinee = |kind: &PredicateKind<'_>| matches!(kind, PredicateKind::Scrutinee);
        let same = self.index.similar(self.predicates, &text).iter().copied().find(|&id| {
            let known = &self.predicates[id];
            let is_declared = matches!(known.kind, PredicateKind::Declared(_));
            is_same_text(&known.text, &text)
                && is_scrutinee(&known.kind) == is_scrutinee(&kind)
                && (is_declared || !is_local && !known.is_local)
        });
        if let Some(same) = same {
            if self.in_guard && matches!(self.predicates[same].kind, PredicateKind::Part) {
                self.predicates[same].kind = kind;
                self.predicates[same].code.tokens = expr.to_token_stream();
            }
            return same;
        }
        let code = self.scope.code(expr, &self.bound, self.faults);
        let predicate = Predicate { kind, text, code, is_local };
        check_purity(&predicate, self.scope, self.faults);
        self.predicates.push(predicate);
        self.predicates.len() - 1
    }
}

/// Spaces count only in literals.
fn is_same_text(a: &str, b: &str) -> bool {
    let normal = |text: &str| text.parse().ok().map(tokens_of);
    a == b || normal(a) == normal(b)
}

fn tokens_of(tokens: TokenStream) -> Vec<String> {
    let each = tokens.into_iter().flat_map(|token| match token {
        TokenTree::Group(group) => tokens_of(group.stream()),
        other => vec![other.to_string()],
    });
    each.collect()
}
