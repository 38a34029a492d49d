//! What a piece of code does with the variables, as far as its syntax shows.
//!
//! rustc has the last word on all of this. The analysis is for errors that speak of states and
//! paths, and for knowing which variables the probe can look at.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, Span, TokenStream};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Block, Expr, Item, Label, Lifetime, Local, Macro, Pat, Token, UnOp};

use crate::parse::bindings;
use crate::tokens::{for_each_name, name_of, text};

type Variables = BTreeSet<usize>;

/// The variables assigned on every path to a point, or `None` if no path leads there.
type Assigned = Option<Variables>;

#[derive(Clone, Default)]
pub struct Effects {
    /// Surely read before anything here could have assigned them.
    pub reads: BTreeMap<usize, Span>,
    /// Perhaps read before they are assigned.
    pub uses: BTreeMap<usize, Span>,
    pub mentions: Variables,
    /// Assigned or mutably borrowed, in whole or in part.
    pub changes: BTreeMap<usize, Span>,
    pub may_move: Variables,
    pub may_assign: Variables,
    /// At the end of the code.
    pub assigns: Assigned,
    /// At each `return` and `?`.
    pub assigns_on_exit: Assigned,
    /// The predicates that it calls itself, with repeats.
    pub calls: Vec<usize>,
    /// Whether it has a loop, so that one call may be evaluated many times.
    pub loops: bool,
    pub has_closure: bool,
    pub awaits: bool,
    /// Whether it calls a macro that could do anything, `return` included.
    pub is_opaque: bool,
    pub stray_jump: Option<Span>,
    /// Every local name that it binds, and every name that it takes from outside.
    pub binds: BTreeSet<String>,
    pub free: BTreeSet<String>,
}

impl Effects {
    pub fn surely_assigns(&self, variable: usize) -> bool {
        self.assigns.as_ref().is_none_or(|assigns| assigns.contains(&variable))
    }

    pub fn exits(&self) -> bool {
        self.assigns_on_exit.is_some()
    }

    pub fn may_exit(&self) -> bool {
        self.exits() || self.is_opaque
    }
}

/// What names mean in the function's body.
#[derive(Default)]
pub struct Scope {
    pub variables: Vec<String>,
    pub predicates: Vec<String>,
    /// For each predicate, once it is known.
    pub effects: Vec<Effects>,
    /// The `macro_rules!` of the body, which can see the variables.
    pub macros: Vec<(String, TokenStream)>,
}

impl Scope {
    /// `bound` are the names that enclosing patterns bind.
    pub fn analyse(&self, expr: &Expr, bound: &[String]) -> Effects {
        let effects = Effects { assigns: Some(Variables::new()), ..Effects::default() };
        let mut walk =
            Walk { scope: self, effects, locals: bound.to_vec(), jumps: Vec::new(), closures: 0 };
        walk.visit_expr_mut(&mut expr.clone());
        walk.effects
    }
}

/// A loop or a labelled block.
struct JumpTarget {
    label: Option<String>,
    is_loop: bool,
    at_break: Assigned,
}

struct Walk<'a> {
    scope: &'a Scope,
    /// Its `assigns` is for the point that the walk has reached.
    effects: Effects,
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
    fn place(&mut self, expr: &mut Expr, is_changed: bool) {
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
    fn branch(&mut self, walk: impl FnOnce(&mut Self)) -> Assigned {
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
    fn tokens(&mut self, tokens: TokenStream, harmless: bool) {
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
            Expr::Field(_) | Expr::Index(_) => self.place(expr, false),
            Expr::Unary(it) if matches!(it.op, UnOp::Deref(_)) => self.place(expr, false),
            Expr::Reference(it) => self.place(&mut it.expr, it.mutability.is_some()),
            Expr::Assign(it) => {
                self.visit_expr_mut(&mut it.right);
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
                match ["into", "unwrap", "expect", "collect"].iter().any(|it| name.starts_with(it))
                {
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
        const DIVERGING: &str = "panic unreachable todo unimplemented";
        const BORROWING: &str = "assert assert_eq assert_ne debug_assert debug_assert_eq debug_assert_ne \
            format format_args print println eprint eprintln write writeln matches";
        const MOVING: &str = "vec dbg cfg concat env include_bytes include_str stringify";
        let name = call.path.segments.last().map(|it| it.ident.to_string()).unwrap_or_default();
        let is_in = |names: &str| names.split(' ').any(|known| known == name);
        if !(is_in(DIVERGING) || is_in(BORROWING) || is_in(MOVING)) {
            self.effects.is_opaque = true;
            self.tokens(call.tokens.clone(), false);
            if let Some((_, rules)) = self.scope.macros.iter().find(|it| it.0 == name) {
                self.tokens(rules.clone(), false);
            }
            return;
        }
        let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
        // Only the first argument of `matches!` is an expression.
        let sure = if name == "matches" { 1 } else { usize::MAX };
        self.branch(|walk| {
            for mut argument in arguments.into_iter().flatten().take(sure) {
                match &mut argument {
                    Expr::Assign(named) => walk.place(&mut named.right, false),
                    _ if is_in(MOVING) => walk.visit_expr_mut(&mut argument),
                    _ => walk.place(&mut argument, false),
                }
            }
            walk.tokens(call.tokens.clone(), true);
        });
        if is_in(DIVERGING) {
            self.effects.assigns = None;
        }
    }
}
