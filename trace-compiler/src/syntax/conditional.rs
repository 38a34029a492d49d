//! Applies `#[cfg]`, which rustc has not yet done inside the item.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Block, Meta, Stmt, Token};

use super::tokens::{is_punct, trees};
use crate::invocation::invocation;

/// Evaluates the inside of `cfg(..)`. `None` where `has` does not know.
pub fn evaluate(tokens: &[TokenTree], has: &dyn Fn(&str) -> Option<bool>) -> Option<bool> {
    let [TokenTree::Ident(operator), TokenTree::Group(group)] = tokens else {
        return match tokens {
            [TokenTree::Group(fragment)] => evaluate(&trees(fragment.stream()), has),
            _ => has(&tokens.iter().map(ToString::to_string).collect::<String>()),
        };
    };
    let inner = trees(group.stream());
    let parts = inner.split(|token| is_punct(Some(token), ',')).filter(|part| !part.is_empty());
    let values: Vec<_> = parts.map(|part| evaluate(part, has)).collect();
    let settled_by = |value| match values.contains(&Some(value)) {
        false if values.contains(&None) => None,
        found => Some(found == value),
    };
    match &*operator.to_string() {
        "any" => settled_by(true),
        "all" => settled_by(false),
        _ => settled_by(true).map(|value| !value),
    }
}

fn holds(tokens: TokenStream) -> bool {
    let mut tokens = trees(tokens);
    tokens.pop_if(|last| is_punct(Some(last), ','));
    evaluate(&tokens, &|cfg| Some(invocation().has_cfg(cfg))) == Some(true)
}

/// Resolves `cfg` and `cfg_attr`, and says whether their owner exists. An editor does this itself.
pub fn configure(attrs: &mut Vec<Attribute>) -> bool {
    let mut at = 0;
    while at < attrs.len() && !invocation().is_editor {
        match &attrs[at].meta {
            Meta::List(list) if list.path.is_ident("cfg") => {
                if !holds(list.tokens.clone()) {
                    return false;
                }
                attrs.remove(at);
            }
            Meta::List(list) if list.path.is_ident("cfg_attr") => {
                let metas = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated);
                let mut metas = metas.into_iter().flatten();
                let Some(condition) = metas.next() else { return true };
                let outer = attrs.remove(at);
                if holds(condition.into_token_stream()) {
                    attrs.splice(at..at, metas.map(|meta| Attribute { meta, ..outer.clone() }));
                }
            }
            _ => at += 1,
        }
    }
    true
}

/// Removes the statements that are configured out, so that they read and assign nothing.
pub fn configure_block(block: &mut Block) {
    struct Configure;

    impl VisitMut for Configure {
        fn visit_block_mut(&mut self, block: &mut Block) {
            block.stmts.retain_mut(|stmt| match stmt {
                Stmt::Local(local) => configure(&mut local.attrs),
                Stmt::Macro(call) => configure(&mut call.attrs),
                Stmt::Item(_) => true,
                Stmt::Expr(expr, _) => {
                    let leading = |input: syn::parse::ParseStream<'_>| {
                        let attrs = input.call(Attribute::parse_outer);
                        input.parse::<TokenStream>().and(attrs)
                    };
                    configure(&mut leading.parse2(expr.to_token_stream()).unwrap_or_default())
                }
            });
            visit_mut::visit_block_mut(self, block);
        }
    }

    if block.to_token_stream().to_string().contains("cfg") {
        Configure.visit_block_mut(block);
    }
}
