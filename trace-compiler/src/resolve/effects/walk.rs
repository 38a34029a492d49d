//! Walks code in the order that it runs, and notes its effects.

use proc_macro2::{Ident, Span, TokenStream};
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Block, Expr, Item, Label, Lifetime, Local, Macro, Pat, UnOp};

use super::{Assigned, Effects, Scope, Variables};
use crate::syntax::bindings;
use crate::syntax::tokens::{for_each_name, name_of, text};

/// How the names of methods begin that are taken to move their receiver, and to borrow it.
const MOVING: &str = "into unwrap expect collect";
const BORROWING: &str = "append as_ clear clone contains ends_with entry extend get insert is_empty \
    iter len next peek pop push remove retain sort starts_with swap to_ truncate";

pub fn effects(scope: &Scope, expr: &Expr, bound: &[String]) -> Effects {
    let effects = Effects { assigns: Some(Variables::new()), ..Effects::default() };
    let mut walk = Walk { scope, effects, locals: bound.to_vec(), jumps: Vec::new(), closures: 0 };
    walk.visit_expr_mut(&mut expr.clone());
    walk.effects
}

/// A loop or a labelled block.
struct JumpTarget {
    label: Option<String>,
    is_loop: bool,
    at_break: Assigned,
}

pub(super) struct Walk<'a> {
    pub(super) scope: &'a Scope,
    /// Its `assigns` is for the point that the walk has reached.
    pub(super) effects: Effects,
    locals: Vec<String>,
    jumps: Vec<JumpTarget>,
    closures: usize,
}

fn meet(a: Assigned, b: Assigned) -> Assigned {
    match (a, b) {
        (Some(a), Some(b)) => Some(&a & &b),
        (a, b) => a.or(b),
    }
}

impl Walk<'_> {
    fn variable(&mut self, name: &str) -> Option<usize> {
        if self.locals.iter().any(|local| local == name) {
            return None;
        }
        self.effects.free.insert(name.to_owned());
        self.scope.variables.iter().position(|variable| variable == name)
    }

    fn named(&mut self, expr: &Expr) -> Option<(usize, Span)> {
        let ident = ident(expr)?;
        Some((self.variable(&name_of(ident))?, ident.span()))
    }

    /// The variable that `expr` is, or is a field of.
    fn owner(&mut self, expr: &Expr) -> Option<usize> {
        match expr {
            Expr::Field(it) => self.owner(&it.base),
            _ => Some(self.named(expr)?.0),
        }
    }

    fn read(&mut self, variable: usize, span: Span, is_sure: bool) {
        self.effects.mentions.insert(variable);
        if !self.effects.surely_assigns(variable) {
            self.effects.uses.entry(variable).or_insert(span);
            if is_sure && !self.effects.may_assign.contains(&variable) {
                self.effects.reads.entry(variable).or_insert(span);
            }
        }
    }

    /// An expression that is looked at, not moved.
    pub(super) fn place(&mut self, expr: &mut Expr, is_changed: bool) {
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

    fn assign(&mut self, target: &mut Expr) {
        match target {
            Expr::Tuple(it) => it.elems.iter_mut().for_each(|it| self.assign(it)),
            Expr::Array(it) => it.elems.iter_mut().for_each(|it| self.assign(it)),
            Expr::Call(it) => it.args.iter_mut().for_each(|it| self.assign(it)),
            Expr::Struct(it) => it.fields.iter_mut().for_each(|it| self.assign(&mut it.expr)),
            Expr::Paren(it) => self.assign(&mut it.expr),
            _ => match self.named(target) {
                Some((variable, span)) if self.closures == 0 => {
                    self.effects.mentions.insert(variable);
                    self.effects.changes.entry(variable).or_insert(span);
                    self.effects.may_assign.insert(variable);
                    self.effects.assigns.iter_mut().for_each(|it| _ = it.insert(variable));
                }
                _ => self.place(target, true),
            },
        }
    }

    fn bind(&mut self, pat: &mut Pat) {
        for name in bindings(pat).iter().map(name_of) {
            self.effects.binds.insert(name.clone());
            self.locals.push(name);
        }
        self.visit_pat_mut(pat);
    }

    fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.locals.len();
        walk(self);
        self.locals.truncate(outer);
    }

    /// Walks code that may not run, and gives what is assigned if it does.
    pub(super) fn branch(&mut self, walk: impl FnOnce(&mut Self)) -> Assigned {
        let before = self.effects.assigns.clone();
        self.scoped(walk);
        std::mem::replace(&mut self.effects.assigns, before)
    }

    /// Gives what is assigned at the `break`s out of `body`.
    fn target(&mut self, label: &Option<Label>, is_loop: bool, body: &mut Block) -> Assigned {
        let label = label.as_ref().map(|label| label.name.to_string());
        self.effects.loops |= is_loop;
        self.jumps.push(JumpTarget { label, is_loop, at_break: None });
        self.visit_block_mut(body);
        self.jumps.pop()?.at_break
    }

    fn jump(&mut self, label: &Option<Lifetime>, span: Span, is_break: bool) {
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

    fn exit(&mut self) {
        if self.closures == 0 {
            let here = Some(self.effects.assigns.clone().unwrap_or_default());
            self.effects.assigns_on_exit = meet(self.effects.assigns_on_exit.take(), here);
        }
    }

    fn closure(&mut self, walk: impl FnOnce(&mut Self)) {
        self.effects.has_closure = true;
        self.closures += 1;
        self.branch(walk);
        self.closures -= 1;
    }

    fn call(&mut self, predicate: usize, span: Span) {
        let callee = &self.scope.effects[predicate];
        self.effects.free.insert(self.scope.predicates[predicate].clone());
        self.effects.free.extend(callee.free.iter().cloned());
        for &variable in callee.uses.keys() {
            self.read(variable, span, callee.reads.contains_key(&variable));
        }
    }

    /// Tokens whose meaning is not known. If they are `harmless`, they only read.
    pub(super) fn tokens(&mut self, tokens: TokenStream, harmless: bool) {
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

fn ident(expr: &Expr) -> Option<&Ident> {
    match expr {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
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
                let is_in = |names: &str| names.split(' ').any(|it| name.starts_with(it));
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
                self.effects.awaits |= self.closures == 0;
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
        if let Item::Macro(definition) = item {
            self.tokens(definition.mac.tokens.clone(), false);
        }
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        self.macro_call(call);
    }
}
