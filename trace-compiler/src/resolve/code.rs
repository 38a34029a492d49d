//! Analyses a piece of the user's code, and finds what it must not do.

use quote::ToTokens;
use syn::Expr;

use super::calls::calls_in;
use super::effects::Scope;
use super::fault::{DeclarationFault, Faults};
use super::program::{Code, Predicate};

impl Scope {
    pub(super) fn code(&self, expr: &Expr, bound: &[String], faults: &mut Faults<'_>) -> Code {
        let tokens = expr.to_token_stream();
        let mut effects = self.analyse(expr, bound);
        if self.predicates.iter().any(|name| effects.free.contains(name)) {
            effects.calls =
                calls_in(tokens.clone(), &self.predicates).iter().map(|it| it.0).collect();
        }
        faults.extend(effects.stray_jump.map(|at| DeclarationFault::StrayJump(at).into()));
        let is_place = matches!(
            expr,
            Expr::Path(_) | Expr::Field(_) | Expr::Index(_) | Expr::Unary(_) | Expr::Paren(_)
        );
        Code { tokens, effects, is_place }
    }
}

pub fn check_purity<'a>(predicate: &Predicate<'a>, scope: &Scope, faults: &mut Faults<'a>) {
    for (&variable, &at) in &predicate.code.effects.changes {
        let (predicate, variable) =
            (Box::new(predicate.clone()), scope.variables[variable].clone());
        faults.push(DeclarationFault::ChangedVariable { predicate, variable, at }.into());
    }
}
