//! The program's function, once the declarations are out of its body.

use std::mem::take;

use quote::ToTokens;
use syn::{Attribute, Block, Expr, FnArg, Signature, Stmt, Visibility};

use super::ast::{Function, SerdeOptions, has_result};
use super::conditional::configure;
use super::fault::{Fault, Faults, ItemFault};
use super::items::as_item;
use super::tokens::Extent;

pub fn parse(
    attrs: Vec<Attribute>,
    vis: Visibility,
    mut sig: Signature,
    body: Block,
    faults: &mut Faults,
) -> Function {
    let inputs = take(&mut sig.inputs).into_iter();
    sig.inputs.extend(inputs.filter_map(|mut input| {
        let attrs = match &mut input {
            FnArg::Receiver(receiver) => &mut receiver.attrs,
            FnArg::Typed(typed) => &mut typed.attrs,
        };
        configure(attrs).then_some(input)
    }));

    let mut rest: Vec<_> = body.stmts.into_iter().map(as_item).collect();
    let last = rest.iter().rposition(|stmt| !matches!(stmt, Stmt::Item(_)));
    let result = last.and_then(|last| {
        let result = match &rest[last] {
            Stmt::Expr(Expr::Return(exit), _) if exit.expr.is_some() => *exit.expr.clone()?,
            Stmt::Expr(expr, None) => expr.clone(),
            Stmt::Expr(expr, Some(semicolon)) if has_result(&sig) => {
                faults.add(semicolon.span, Fault::Item(ItemFault::SemicolonAfterResult));
                expr.clone()
            }
            Stmt::Macro(call) if call.semi_token.is_none() => {
                Expr::Verbatim(call.to_token_stream())
            }
            _ => return None,
        };
        rest.remove(last);
        Some(result)
    });
    rest.retain(|stmt| {
        let is_declaration = !matches!(stmt, Stmt::Expr(..));
        if !is_declaration {
            faults.add(Extent::of(stmt), Fault::Item(ItemFault::StrayStatement));
        }
        is_declaration
    });
    let braces = body.brace_token.span.join();
    Function {
        attrs,
        vis,
        sig,
        braces,
        prelude: rest,
        hoisted: 0,
        result,
        outputs: Vec::new(),
        serde: SerdeOptions::default(),
    }
}
