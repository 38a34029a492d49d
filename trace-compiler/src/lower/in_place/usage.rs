//! What a piece of code may move out of one variable, and what it assigns.

use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, Local, Macro, Pat, Stmt, Token, UnOp};

use crate::resolve::program::Code;
use crate::syntax::mentions::has_shorthand;
use crate::syntax::tokens::{name_of, names_in, text};

/// Methods that borrow their receiver, by a convention that nobody breaks.
const READING: &str = "as_bytes as_mut_slice as_slice as_str capacity clone contains is_empty is_full \
                       iter iter_mut len starts_with ends_with to_vec";
/// Those that do unless their result is kept, as a builder's would be.
const CHANGING: &str =
    "clear extend extend_from_slice insert pop push push_back push_str truncate try_push";
const LEAVING: &str = "return break continue loop panic unreachable todo unimplemented";
/// Macros whose arguments are expressions that they borrow.
const BORROWING: &str = "assert assert_eq assert_ne debug_assert debug_assert_eq debug_assert_ne \
                         format format_args write writeln matches panic unreachable";

/// The fields that lead from the variable to a part of it.
pub type Path = Vec<String>;

#[derive(Default)]
pub struct Usage {
    pub takes: Vec<Take>,
    /// The fields that are assigned.
    pub fills: Vec<Path>,
    /// The fields that are seen to be numbers, which cannot be moved.
    pub numbers: Vec<Path>,
    /// Whether the name is used where a reference cannot stand for it.
    pub is_unclear: bool,
}

/// A place that is used by value, or may be.
pub struct Take {
    pub path: Path,
    /// Whether a pattern may move just some of it.
    pub is_partial: bool,
    /// Whether the code may never get from there to its end.
    pub may_leave: bool,
}

struct Visitor<'a> {
    name: &'a str,
    usage: Usage,
    /// Whether a macro could leave anywhere.
    is_opaque: bool,
    may_leave: bool,
}

impl Usage {
    pub fn of(code: &Code, variable: usize, name: &str) -> Self {
        let (effects, mut usage) = (&code.effects, Usage::default());
        if !effects.mentions.contains(&variable) {
            return usage;
        }
        usage.is_unclear = effects.binds.contains(name)
            || effects.has_items
            || effects.is_opaque && effects.may_assign.contains(&variable)
            || has_shorthand(code.tokens.clone(), name, false);
        let mut visitor = Visitor { name, usage, is_opaque: effects.is_opaque, may_leave: false };
        match syn::parse2::<Expr>(code.tokens.clone()) {
            Ok(Expr::Block(mut it)) if it.label.is_none() => visitor.visit_block_mut(&mut it.block),
            Ok(mut expr) if code.is_place => visitor.place(&mut expr),
            Ok(mut expr) => visitor.visit_expr_mut(&mut expr),
            Err(_) => visitor.usage.is_unclear = true,
        }
        visitor.usage
    }
}

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|it| it == word)
}

impl Visitor<'_> {
    fn path(&self, expr: &Expr) -> Option<Path> {
        match expr {
            Expr::Paren(it) => self.path(&it.expr),
            Expr::Group(it) => self.path(&it.expr),
            Expr::Field(it) => Some([self.path(&it.base)?, vec![text(&it.member)]].concat()),
            Expr::Path(it) => (name_of(it.path.get_ident()?) == self.name).then(Vec::new),
            _ => None,
        }
    }

    /// An expression that is not moved out of.
    fn place(&mut self, expr: &mut Expr) {
        if self.path(expr).is_none() {
            self.visit_expr_mut(expr);
        }
    }

    fn number(&mut self, expr: &mut Expr) {
        match (self.path(expr), expr) {
            (Some(path), _) if !path.is_empty() => self.usage.numbers.push(path),
            (_, Expr::Range(it)) => {
                it.start.iter_mut().chain(&mut it.end).for_each(|it| self.number(it))
            }
            (_, expr) => self.visit_expr_mut(expr),
        }
    }

    fn take(&mut self, expr: &mut Expr, is_partial: bool, may_leave: bool) {
        match self.path(expr) {
            Some(path) => self.usage.takes.push(Take { path, is_partial, may_leave }),
            None => self.visit_expr_mut(expr),
        }
    }

    fn fill(&mut self, target: &mut Expr, is_number: bool) {
        match (self.path(target), target) {
            (Some(path), _) if path.is_empty() => {}
            (Some(path), _) if is_number => self.usage.numbers.push(path),
            (Some(path), _) => self.usage.fills.push(path),
            (_, Expr::Tuple(it)) => it.elems.iter_mut().for_each(|it| self.fill(it, false)),
            (_, target) => self.visit_expr_mut(target),
        }
    }

    /// Visits code that only some paths go through.
    fn branch(&mut self, code: &impl ToTokens, visit: impl FnOnce(&mut Self)) {
        let outer = self.may_leave;
        self.may_leave |= self.is_opaque || names_in(code).iter().any(|it| is_among(LEAVING, it));
        visit(self);
        self.may_leave = outer;
    }

    /// An expression whose value is dropped at once.
    fn discarded(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Try(it) => self.discarded(&mut it.expr),
            Expr::MethodCall(it) => {
                match &*name_of(&it.method) {
                    name if is_among(CHANGING, name) => self.place(&mut it.receiver),
                    "unwrap" | "expect" | "ok" | "map_err" => self.discarded(&mut it.receiver),
                    _ => return self.visit_expr_mut(expr),
                }
                it.args.iter_mut().for_each(|it| self.visit_expr_mut(it));
            }
            _ => self.visit_expr_mut(expr),
        }
    }
}

impl VisitMut for Visitor<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if let Some(path) = self.path(expr) {
            // The whole may go to a function that never returns.
            let may_leave = self.may_leave || path.is_empty();
            return self.take(expr, false, may_leave);
        }
        match expr {
            Expr::Call(it) if self.path(&it.func).is_some_and(|it| it.is_empty()) => {
                self.usage.is_unclear = true
            }
            Expr::Reference(it) => self.place(&mut it.expr),
            Expr::Cast(it) => self.number(&mut it.expr),
            Expr::Index(it) => {
                self.place(&mut it.expr);
                self.number(&mut it.index);
            }
            Expr::Unary(it) if matches!(it.op, UnOp::Deref(_)) => {
                self.take(&mut it.expr, true, self.may_leave);
            }
            Expr::Assign(it) => {
                match *it.left {
                    Expr::Infer(_) => self.discarded(&mut it.right),
                    _ => self.visit_expr_mut(&mut it.right),
                }
                self.fill(&mut it.left, matches!(*it.right, Expr::Lit(_)));
            }
            Expr::Binary(it) if matches!(it.op, BinOp::And(_) | BinOp::Or(_)) => {
                self.visit_expr_mut(&mut it.left);
                self.branch(&it.right.clone(), |this| this.visit_expr_mut(&mut it.right));
            }
            Expr::Binary(it) if is_among("== != < <= > >=", &text(&it.op)) => {
                self.place(&mut it.left);
                self.place(&mut it.right);
            }
            Expr::Binary(it) if text(&it.op).ends_with('=') => {
                self.place(&mut it.left);
                self.visit_expr_mut(&mut it.right);
            }
            Expr::MethodCall(it) => {
                match &*name_of(&it.method) {
                    name if is_among(READING, name) => self.place(&mut it.receiver),
                    "is_ok" | "is_err" if self.path(&it.receiver).is_none() => {
                        self.discarded(&mut it.receiver)
                    }
                    name if name.starts_with("wrapping_") => self.number(&mut it.receiver),
                    _ => self.take(&mut it.receiver, false, self.may_leave),
                }
                it.args.iter_mut().for_each(|it| self.visit_expr_mut(it));
            }
            Expr::If(it) => {
                match names_in(&it.cond).contains("let") {
                    true => self.branch(&it.clone(), |this| this.visit_expr_mut(&mut it.cond)),
                    false => self.visit_expr_mut(&mut it.cond),
                }
                self.branch(&it.then_branch.clone(), |this| {
                    this.visit_block_mut(&mut it.then_branch)
                });
                if let Some((_, otherwise)) = &mut it.else_branch {
                    self.branch(&otherwise.clone(), |this| this.visit_expr_mut(otherwise));
                }
            }
            Expr::Let(it) => self.take(&mut it.expr, true, self.may_leave),
            Expr::Match(it) => {
                match self.path(&it.expr) {
                    Some(_) => self
                        .branch(&it.clone(), |this| this.take(&mut it.expr, true, this.may_leave)),
                    None => self.visit_expr_mut(&mut it.expr),
                }
                for arm in &mut it.arms {
                    self.branch(&arm.clone(), |this| this.visit_arm_mut(arm));
                }
            }
            Expr::Closure(syn::ExprClosure { capture: Some(_), .. }) | Expr::Async(_) => {
                self.usage.is_unclear |= names_in(expr).contains(self.name);
            }
            Expr::Return(_)
            | Expr::Break(_)
            | Expr::Closure(_)
            | Expr::Block(_)
            | Expr::Loop(_)
            | Expr::While(_)
            | Expr::ForLoop(_) => {
                self.branch(&expr.clone(), |this| visit_mut::visit_expr_mut(this, expr));
            }
            Expr::Verbatim(tokens) => self.usage.is_unclear |= names_in(tokens).contains(self.name),
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_stmt_mut(&mut self, stmt: &mut Stmt) {
        match stmt {
            Stmt::Expr(expr, Some(_)) => self.discarded(expr),
            Stmt::Local(Local { pat: Pat::Wild(_), init: Some(init), .. }) => {
                self.discarded(&mut init.expr)
            }
            Stmt::Local(Local { init: Some(init), .. }) if init.diverge.is_some() => {
                self.branch(&stmt.clone(), |this| visit_mut::visit_stmt_mut(this, stmt));
            }
            _ => visit_mut::visit_stmt_mut(self, stmt),
        }
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        if !names_in(&call.tokens).contains(self.name) {
            return;
        }
        let is_known = call.path.get_ident().is_some_and(|it| is_among(BORROWING, &name_of(it)));
        let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
        let Some(arguments) = arguments.ok().filter(|_| is_known) else {
            return self.usage.is_unclear = true;
        };
        let outer = std::mem::replace(&mut self.may_leave, true);
        for mut argument in arguments {
            // A format string captures the name, and a named argument declares it.
            self.usage.is_unclear |= matches!(argument, Expr::Lit(_) | Expr::Assign(_))
                && names_in(&argument).contains(self.name);
            self.place(&mut argument);
        }
        self.may_leave = outer;
    }
}
