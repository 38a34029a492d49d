//! The effects of a macro call. Only the standard macros are known.

use syn::punctuated::Punctuated;
use syn::visit_mut::VisitMut;
use syn::{Expr, Macro, Token};

use super::walk::{Walk, meet};

const DIVERGING: &[&str] = &["panic", "unreachable", "todo", "unimplemented"];
const BORROWING: &[&str] = &[
    "assert",
    "assert_eq",
    "assert_ne",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "format",
    "format_args",
    "print",
    "println",
    "eprint",
    "eprintln",
    "write",
    "writeln",
    "matches",
];
const MOVING: &[&str] =
    &["vec", "dbg", "cfg", "concat", "env", "include_bytes", "include_str", "stringify"];
/// Those of log, tracing and anyhow. What they declare, if anything, may as well exist twice.
const STATELESS: &[&str] = &["trace", "debug", "info", "warn", "error", "anyhow", "bail", "ensure"];

impl Walk<'_> {
    pub(super) fn macro_call(&mut self, call: &Macro) {
        let name = call.path.segments.last().map(|it| it.ident.to_string()).unwrap_or_default();
        let is_in = |names: &[&str]| names.contains(&&*name);
        if !(is_in(DIVERGING) || is_in(BORROWING) || is_in(MOVING)) {
            self.effects.is_opaque = true;
            self.tokens(call.tokens.clone(), false);
            let rules = self.scope.macros.iter().find(|it| it.0 == name).map(|it| &it.1);
            rules.into_iter().for_each(|rules| self.tokens(rules.clone(), false));
            self.effects.may_hide_static |= rules.is_some() || !is_in(STATELESS);
            return;
        }
        let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
        // Only the first argument of `matches!` is an expression.
        let sure = if name == "matches" { 1 } else { usize::MAX };
        let earlier_exits = self.effects.assigns_on_exit.take();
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
        self.effects.exits_in_macro |= self.effects.exits();
        self.effects.assigns_on_exit = meet(earlier_exits, self.effects.assigns_on_exit.take());
        if is_in(DIVERGING) {
            self.effects.assigns = None;
        }
    }
}
