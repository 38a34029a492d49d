//! Turns `return` and `?` into jumps, for code that has more to do before the function is left.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Item};

use crate::syntax::tokens::local;

/// `body` with each exit as `break '__exit result`.
pub fn redirect(body: &Block, runtime: &TokenStream) -> TokenStream {
    let mut body = body.clone();
    Redirect(runtime).visit_block_mut(&mut body);
    body.into_token_stream()
}

/// The same for an expression.
pub fn redirect_expr(expr: &Expr, runtime: &TokenStream) -> TokenStream {
    let mut expr = expr.clone();
    Redirect(runtime).visit_expr_mut(&mut expr);
    expr.into_token_stream()
}

/// A step around a redirected `body`. If that exits, `leave` runs with the `result` of this type.
pub fn step(
    body: TokenStream,
    goes_on: bool,
    result: &Ident,
    ty: TokenStream,
    leave: TokenStream,
) -> TokenStream {
    let go_on = goes_on.then(|| quote!(break '__step;));
    quote!('__step: {
        let #result: #ty = '__exit: { #body #go_on };
        #leave
    })
}

struct Redirect<'a>(&'a TokenStream);

impl VisitMut for Redirect<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if !matches!(expr, Expr::Closure(_) | Expr::Async(_)) {
            visit_mut::visit_expr_mut(self, expr);
        }
        let (runtime, value) = (self.0, local("__value"));
        *expr = Expr::Verbatim(match expr {
            Expr::Return(exit) => {
                let result = &exit.expr;
                quote!((break '__exit (#result)))
            }
            Expr::Try(attempt) => {
                let attempt = &attempt.expr;
                quote!((match #runtime::Split::split(#attempt) {
                    ::core::result::Result::Ok(#value) => #value,
                    ::core::result::Result::Err(#value) => break '__exit ((|| { #value?; loop {} })()),
                }))
            }
            _ => return,
        });
    }

    fn visit_item_mut(&mut self, _: &mut Item) {}
}
