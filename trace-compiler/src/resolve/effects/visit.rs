//! The effects of each kind of expression, met in the order in which they run.

use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Block, Expr, Item, Local, Macro, UnOp};

use super::scope::Scope;
use super::summary::Effects;
use super::walk::{Walk, ident, meet};
use crate::syntax::tokens::{name_of, text};

/// How the names of methods begin that are taken to move their receiver, and to borrow it.
const MOVING: &[&str] = &["into", "unwrap", "expect", "collect"];
const BORROWING: &[&str] = &[
    "append",
    "as_",
    "clear",
    "clone",
    "contains",
    "ends_with",
    "entry",
    "extend",
    "get",
    "insert",
    "is_empty",
    "iter",
    "len",
    "next",
    "peek",
    "pop",
    "push",
    "remove",
    "retain",
    "sort",
    "starts_with",
    "swap",
    "to_",
    "truncate",
];

impl Scope {
    /// `bound` are the names that enclosing patterns bind.
    pub fn analyse(&self, expr: &Expr, bound: &[String]) -> Effects {
        let mut walk = Walk::new(self, bound);
        walk.visit_expr_mut(&mut expr.clone());
        walk.effects
    }
}

impl VisitMut for Walk<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Path(_) => {
                if let Some((variable, span)) = self.named(expr) {
                    self.read(variable, span, true);
                    self.effects.may_move.insert(variable);
                }
            }
            Expr::Field(_) => {
                let owner = self.owner(expr);
                self.effects.may_split.extend(owner);
                self.place(expr, false);
            }
            Expr::Index(_) => self.place(expr, false),
            Expr::Unary(it) if matches!(it.op, UnOp::Deref(_)) => self.place(expr, false),
            Expr::Reference(it) => self.place(&mut it.expr, it.mutability.is_some()),
            Expr::Assign(it) => {
                self.visit_expr_mut(&mut it.right);
                let loans = self.scope.loans(&it.left, &it.right, &self.effects);
                self.effects.loans.extend(loans);
                self.assign(&mut it.left);
            }
            Expr::Binary(it) if matches!(it.op, BinOp::And(_) | BinOp::Or(_)) => {
                self.visit_expr_mut(&mut it.left);
                let before = self.effects.assigns.clone();
                self.visit_expr_mut(&mut it.right);
                self.effects.assigns = before;
            }
            Expr::Binary(it) => match &*text(&it.op) {
                "==" | "!=" | "<" | "<=" | ">" | ">=" => {
                    self.place(&mut it.left, false);
                    self.place(&mut it.right, false);
                }
                sign if sign.ends_with('=') => {
                    self.visit_expr_mut(&mut it.right);
                    self.place(&mut it.left, true);
                }
                _ => visit_mut::visit_expr_binary_mut(self, it),
            },
            Expr::MethodCall(it) => {
                let name = it.method.to_string();
                let is_in = |names: &[&str]| names.iter().any(|it| name.starts_with(it));
                match self.owner(&it.receiver).filter(|_| !is_in(BORROWING)) {
                    Some(owner) if ident(&it.receiver).is_some() => {
                        self.effects.may_consume.insert(owner);
                    }
                    owner => self.effects.may_split.extend(owner),
                }
                match is_in(MOVING) {
                    true => self.visit_expr_mut(&mut it.receiver),
                    false => self.place(&mut it.receiver, false),
                }
                it.args.iter_mut().for_each(|it| self.visit_expr_mut(it));
            }
            Expr::Call(it) => {
                let callee = ident(&it.func).filter(|_| it.args.is_empty());
                let known = |name| self.scope.predicates.iter().position(|it| *it == name_of(name));
                match callee.and_then(|name| Some((known(name)?, name.span()))) {
                    Some((predicate, span)) => self.call(predicate, span),
                    None => self.place(&mut it.func, false),
                }
                it.args.iter_mut().for_each(|it| self.visit_expr_mut(it));
            }
            Expr::Let(it) => {
                self.visit_expr_mut(&mut it.expr);
                self.bind(&mut it.pat);
            }
            Expr::If(it) => {
                let mut yes = None;
                self.scoped(|walk| {
                    walk.visit_expr_mut(&mut it.cond);
                    yes = walk.branch(|walk| walk.visit_block_mut(&mut it.then_branch));
                });
                it.else_branch.iter_mut().for_each(|(_, it)| self.visit_expr_mut(it));
                self.effects.assigns = meet(yes, self.effects.assigns.take());
            }
            Expr::Match(it) => {
                self.visit_expr_mut(&mut it.expr);
                let arms = it.arms.iter_mut().map(|arm| {
                    self.branch(|walk| {
                        walk.bind(&mut arm.pat);
                        walk.visit_expr_mut(&mut arm.body);
                    })
                });
                self.effects.assigns = arms.fold(None, meet);
            }
            Expr::Block(it) if it.label.is_some() => {
                let at_break = self.target(&it.label, false, &mut it.block);
                self.effects.assigns = meet(at_break, self.effects.assigns.take());
            }
            Expr::Loop(it) => self.effects.assigns = self.target(&it.label, true, &mut it.body),
            Expr::While(it) => self.scoped(|walk| {
                walk.visit_expr_mut(&mut it.cond);
                walk.branch(|walk| drop(walk.target(&it.label, true, &mut it.body)));
            }),
            Expr::ForLoop(it) => {
                self.visit_expr_mut(&mut it.expr);
                self.branch(|walk| {
                    walk.bind(&mut it.pat);
                    walk.target(&it.label, true, &mut it.body);
                });
            }
            Expr::Break(it) => {
                it.expr.iter_mut().for_each(|it| self.visit_expr_mut(it));
                self.jump(&it.label, it.break_token.span, true);
            }
            Expr::Continue(it) => self.jump(&it.label, it.continue_token.span, false),
            Expr::Return(it) => {
                it.expr.iter_mut().for_each(|it| self.visit_expr_mut(it));
                self.exit();
                self.effects.assigns = None;
            }
            Expr::Try(it) => {
                self.visit_expr_mut(&mut it.expr);
                self.exit();
            }
            Expr::Await(it) => {
                self.visit_expr_mut(&mut it.base);
                self.effects.awaits |= !self.is_in_closure();
            }
            Expr::Closure(it) => self.closure(|walk| {
                it.inputs.iter_mut().for_each(|it| walk.bind(it));
                walk.visit_expr_mut(&mut it.body);
            }),
            Expr::Async(it) => self.closure(|walk| walk.visit_block_mut(&mut it.block)),
            Expr::Verbatim(tokens) => self.tokens(tokens.clone(), false),
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        self.scoped(|walk| visit_mut::visit_block_mut(walk, block));
    }

    fn visit_local_mut(&mut self, local: &mut Local) {
        if let Some(init) = &mut local.init {
            self.visit_expr_mut(&mut init.expr);
            self.branch(|walk| init.diverge.iter_mut().for_each(|(_, it)| walk.visit_expr_mut(it)));
        }
        self.bind(&mut local.pat);
    }

    fn visit_item_mut(&mut self, item: &mut Item) {
        self.effects.has_items = true;
        if let Item::Macro(definition) = item {
            self.tokens(definition.mac.tokens.clone(), false);
        }
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        self.macro_call(call);
    }
}
