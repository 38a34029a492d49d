//! A trace's set-up and call, as a list of expressions.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Pat, Stmt, Type};

use super::piece::{Lengths, Piece, Role, piece};
use crate::syntax::Trace;
use crate::syntax::tokens::as_written;

pub struct TraceCall {
    pub set_up: Vec<SetUp>,
    pub callee: Callee,
    /// The receiver of a method call comes first.
    pub arguments: Vec<Expr>,
    /// Whether the trace goes on after the call, as in `f(1).unwrap()`.
    pub is_wrapped: bool,
}

pub struct SetUp {
    pub around: Around,
    pub value: Option<Expr>,
    pub ty: Option<Type>,
}

/// The code of a statement before its expression, or all of it if it has none that can vary.
#[derive(Clone)]
pub struct Around {
    pub code: TokenStream,
    pub text: String,
}

#[derive(Clone)]
pub enum Callee {
    Path(TokenStream),
    /// The name, with any turbofish.
    Method(TokenStream),
}

impl TraceCall {
    pub fn new(trace: &Trace, function: &Ident) -> Option<Self> {
        let mut whole: Expr = syn::parse2(trace.call.clone()).ok()?;
        let mut finder = Finder { function, depth: 0, found: None };
        finder.visit_expr_mut(&mut whole);
        let (callee, arguments, depth) = finder.found?;
        Some(TraceCall {
            set_up: trace.set_up.iter().map(set_up).collect(),
            callee,
            arguments,
            is_wrapped: depth > 0,
        })
    }

    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.set_up.iter().flat_map(|it| &it.value).chain(&self.arguments)
    }

    /// Calls with the same skeleton have the same types. Of a generic function, only literals tell those.
    pub fn skeleton(&self, is_generic: bool, lengths: Lengths) -> Vec<String> {
        let (Callee::Path(callee) | Callee::Method(callee)) = &self.callee;
        let mut skeleton: Vec<_> = self.set_up.iter().map(|it| it.around.text.clone()).collect();
        skeleton.push(callee.to_string());
        self.expressions().for_each(|expr| outline(expr, is_generic, lengths, &mut skeleton));
        skeleton
    }
}

fn outline(expr: &Expr, is_generic: bool, lengths: Lengths, skeleton: &mut Vec<String>) {
    let (text, parts) = match piece(expr, lengths) {
        Piece::Scalar { kind, literal, .. } if is_generic => {
            (format!("{}{}", kind as u8, literal.suffix()), Vec::new())
        }
        Piece::Scalar { .. } => (String::new(), Vec::new()),
        Piece::List(style, items) => {
            ((style as u8).to_string(), items.into_iter().take(usize::from(is_generic)).collect())
        }
        Piece::Compound(it) if matches!(it.role, Role::Named(_)) && !is_generic => {
            (String::new(), Vec::new())
        }
        Piece::Compound(it) => (it.text.join("_"), it.parts),
    };
    skeleton.push(text);
    parts.iter().for_each(|part| outline(part, is_generic, lengths, skeleton));
}

fn set_up(stmt: &Stmt) -> SetUp {
    let (code, text, value, ty) = match stmt {
        Stmt::Local(syn::Local { pat, init: Some(init), .. }) if init.diverge.is_none() => {
            let ty = if let Pat::Type(typed) = pat { Some((*typed.ty).clone()) } else { None };
            (
                quote!(let #pat =),
                format!("let {} = ", as_written(pat)),
                Some((*init.expr).clone()),
                ty,
            )
        }
        Stmt::Expr(expr, Some(_)) => (TokenStream::new(), String::new(), Some(expr.clone()), None),
        _ => (stmt.to_token_stream(), as_written(stmt), None, None),
    };
    SetUp { around: Around { code, text }, value, ty }
}

struct Finder<'a> {
    function: &'a Ident,
    depth: usize,
    found: Option<(Callee, Vec<Expr>, usize)>,
}

impl VisitMut for Finder<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let is_meant =
            |path: &syn::Path| path.segments.last().is_some_and(|it| it.ident == *self.function);
        match expr {
            _ if self.found.is_some() => {}
            Expr::Call(it) if matches!(&*it.func, Expr::Path(path) if is_meant(&path.path)) => {
                self.found = Some((
                    Callee::Path(it.func.to_token_stream()),
                    it.args.iter().cloned().collect(),
                    self.depth,
                ));
            }
            Expr::MethodCall(it) if it.method == *self.function => {
                let (name, generics) = (&it.method, &it.turbofish);
                let arguments = [&*it.receiver].into_iter().chain(&it.args).cloned().collect();
                self.found = Some((Callee::Method(quote!(#name #generics)), arguments, self.depth));
            }
            _ => {
                let wraps =
                    usize::from(!matches!(expr, Expr::Await(_) | Expr::Unsafe(_) | Expr::Group(_)));
                self.depth += wraps;
                visit_mut::visit_expr_mut(self, expr);
                self.depth -= wraps;
            }
        }
    }
}
