//! Walks Rust code by its rules of scope, and tells [`Scopes`] where a name is bound and used.

use syn::visit_mut::{self, VisitMut};
use syn::{
    Arm, Attribute, Block, Expr, ExprLet, FieldPat, FieldValue, FnArg, ImplItem, Item, Label,
    Lifetime, Local, Macro, Pat, PatIdent, TraitItem,
};

use super::macros;
use super::scopes::{Namespace, Scopes};
use crate::syntax::tokens::name_of;

impl Scopes<'_> {
    pub fn pattern(&mut self, pat: &mut Pat, is_irrefutable: bool) {
        self.in_pattern(is_irrefutable, |scopes| scopes.visit_pat_mut(pat));
    }

    fn jump(&mut self, label: &mut Option<Lifetime>) {
        label.iter_mut().for_each(|label| self.refer(Namespace::Label, &mut label.ident));
    }

    fn is_predicate(&self, callee: &Expr) -> bool {
        let Expr::Path(callee) = callee else { return false };
        callee.path.get_ident().is_some_and(|name| self.names.predicates.contains(&name_of(name)))
    }
}

impl VisitMut for Scopes<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Path(it) if it.qself.is_none() && it.path.get_ident().is_some() => {
                self.refer(Namespace::Value, &mut it.path.segments[0].ident);
            }
            Expr::Call(it) if it.args.is_empty() && self.is_predicate(&it.func) => {}
            Expr::Break(it) => {
                self.jump(&mut it.label);
                it.expr.iter_mut().for_each(|value| self.visit_expr_mut(value));
            }
            Expr::Continue(it) => self.jump(&mut it.label),
            Expr::If(it) => {
                self.scoped(|scopes| {
                    scopes.visit_expr_mut(&mut it.cond);
                    scopes.visit_block_mut(&mut it.then_branch);
                });
                it.else_branch.iter_mut().for_each(|(_, it)| self.visit_expr_mut(it));
            }
            Expr::ForLoop(it) => self.scoped(|scopes| {
                scopes.visit_expr_mut(&mut it.expr);
                it.label.iter_mut().for_each(|label| scopes.visit_label_mut(label));
                scopes.pattern(&mut it.pat, true);
                scopes.visit_block_mut(&mut it.body);
            }),
            Expr::Closure(it) => self.scoped(|scopes| {
                it.inputs.iter_mut().for_each(|input| scopes.pattern(input, true));
                scopes.visit_expr_mut(&mut it.body);
            }),
            Expr::Block(_) | Expr::Loop(_) | Expr::While(_) => {
                self.scoped(|scopes| visit_mut::visit_expr_mut(scopes, expr));
            }
            Expr::Verbatim(tokens) => macros::verbatim(self, tokens),
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_expr_let_mut(&mut self, test: &mut ExprLet) {
        self.visit_expr_mut(&mut test.expr);
        self.pattern(&mut test.pat, false);
    }

    fn visit_arm_mut(&mut self, arm: &mut Arm) {
        self.scoped(|scopes| {
            scopes.pattern(&mut arm.pat, false);
            scopes.visit_expr_mut(&mut arm.body);
        });
    }

    fn visit_local_mut(&mut self, local: &mut Local) {
        let mut is_irrefutable = true;
        if let Some(init) = &mut local.init {
            self.visit_local_init_mut(init);
            is_irrefutable = init.diverge.is_none();
        }
        self.pattern(&mut local.pat, is_irrefutable);
    }

    fn visit_fn_arg_mut(&mut self, input: &mut FnArg) {
        if let FnArg::Typed(typed) = input {
            self.pattern(&mut typed.pat, true);
        }
    }

    fn visit_pat_ident_mut(&mut self, pat: &mut PatIdent) {
        self.bind_in_pattern(&mut pat.ident);
        pat.subpat.iter_mut().for_each(|(_, inner)| self.visit_pat_mut(inner));
    }

    fn visit_label_mut(&mut self, label: &mut Label) {
        self.bind(Namespace::Label, &mut label.name.ident);
    }

    fn visit_field_value_mut(&mut self, field: &mut FieldValue) {
        let before = self.changes;
        self.visit_expr_mut(&mut field.expr);
        if self.changes > before {
            field.colon_token.get_or_insert_default();
        }
    }

    fn visit_field_pat_mut(&mut self, field: &mut FieldPat) {
        let before = self.changes;
        self.visit_pat_mut(&mut field.pat);
        if self.changes > before {
            field.colon_token.get_or_insert_default();
        }
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        self.scoped(|scopes| visit_mut::visit_block_mut(scopes, block));
    }

    fn visit_item_mut(&mut self, item: &mut Item) {
        match item {
            // A macro sees the locals around its definition.
            Item::Macro(it) if it.ident.is_some() => macros::unparsed(self, &mut it.mac.tokens),
            _ => self.isolated(|scopes| visit_mut::visit_item_mut(scopes, item)),
        }
    }

    fn visit_impl_item_mut(&mut self, item: &mut ImplItem) {
        self.scoped(|scopes| visit_mut::visit_impl_item_mut(scopes, item));
    }

    fn visit_trait_item_mut(&mut self, item: &mut TraitItem) {
        self.scoped(|scopes| visit_mut::visit_trait_item_mut(scopes, item));
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        macros::call(self, call);
    }

    fn visit_attribute_mut(&mut self, _: &mut Attribute) {}
}
