//! Applies `#[cfg]`, which rustc has not yet done inside the item.

use std::mem::take;

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Block, Expr, Meta, Stmt, Token};

use super::tokens::{as_group, is_punct, is_word, name_of, refill, stream, trees};
use crate::invocation::{cfgs, invocation};

fn holds(condition: &[TokenTree]) -> bool {
    match condition {
        [TokenTree::Group(fragment)] => holds(&trees(fragment.stream())),
        [rest @ .., last] if is_punct(Some(last), ',') => holds(rest),
        [TokenTree::Ident(operator), TokenTree::Group(group)] => {
            let inner = trees(group.stream());
            let mut values = parts(&inner).map(holds);
            match &*operator.to_string() {
                "any" => values.any(|it| it),
                "all" => values.all(|it| it),
                _ => !values.any(|it| it),
            }
        }
        _ => invocation().cfgs.has(&stream(condition).to_string()),
    }
}

fn parts(list: &[TokenTree]) -> impl Iterator<Item = &[TokenTree]> {
    list.split(|token| is_punct(Some(token), ',')).filter(|part| !part.is_empty())
}

/// Resolves `cfg` and `cfg_attr`, and says whether their owner exists. An editor does this itself.
pub fn configure(attrs: &mut Vec<Attribute>) -> bool {
    let mut at = 0;
    while at < attrs.len() && !invocation().is_editor {
        match &attrs[at].meta {
            Meta::List(list) if list.path.is_ident("cfg") => {
                if !holds(&trees(list.tokens.clone())) {
                    return false;
                }
                attrs.remove(at);
            }
            Meta::List(list) if list.path.is_ident("cfg_attr") => {
                let tokens = trees(list.tokens.clone());
                let Some(comma) = tokens.iter().position(|it| is_punct(Some(it), ',')) else {
                    return true;
                };
                let metas = Punctuated::<Meta, Token![,]>::parse_terminated;
                let Ok(metas) = metas.parse2(stream(&tokens[comma + 1..])) else { return true };
                let outer = attrs.remove(at);
                if holds(&tokens[..comma]) {
                    let attr = |meta| Attribute { meta, ..outer.clone() };
                    attrs.splice(at..at, metas.into_iter().map(attr));
                }
            }
            _ => at += 1,
        }
    }
    true
}

/// Removes the code that is configured out, so that it reads and assigns nothing.
pub fn configure_block(block: &mut Block) {
    if block.to_token_stream().to_string().contains("cfg") {
        Configure.visit_block_mut(block);
    }
}

struct Configure;

/// Goes by the attributes that the code begins with.
fn exists(code: &impl ToTokens) -> bool {
    let leading = |input: ParseStream<'_>| {
        let attrs = input.call(Attribute::parse_outer);
        input.parse::<TokenStream>().and(attrs)
    };
    configure(&mut leading.parse2(code.to_token_stream()).unwrap_or_default())
}

fn retain<T: ToTokens, P>(list: &mut Punctuated<T, P>) {
    *list = take(list).into_pairs().filter(|pair| exists(pair.value())).collect();
}

impl VisitMut for Configure {
    fn visit_block_mut(&mut self, block: &mut Block) {
        block.stmts.retain_mut(|stmt| match stmt {
            Stmt::Local(local) => configure(&mut local.attrs),
            Stmt::Macro(call) => configure(&mut call.attrs),
            Stmt::Item(item) => exists(item),
            Stmt::Expr(expr, _) => exists(expr),
        });
        visit_mut::visit_block_mut(self, block);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Array(it) => retain(&mut it.elems),
            Expr::Call(it) => retain(&mut it.args),
            Expr::Closure(it) => retain(&mut it.inputs),
            Expr::Match(it) => it.arms.retain_mut(|arm| configure(&mut arm.attrs)),
            Expr::MethodCall(it) => retain(&mut it.args),
            Expr::Struct(it) => retain(&mut it.fields),
            Expr::Tuple(it) => retain(&mut it.elems),
            _ => {}
        }
        visit_mut::visit_expr_mut(self, expr);
    }

    fn visit_pat_struct_mut(&mut self, pat: &mut syn::PatStruct) {
        retain(&mut pat.fields);
        visit_mut::visit_pat_struct_mut(self, pat);
    }
}

/// For a probe: `true` or `false` in the place of each cfg that its compiler may judge otherwise.
pub fn settle(tokens: TokenStream) -> TokenStream {
    if tokens.to_string().contains("cfg") { settle_code(&trees(tokens)) } else { tokens }
}

fn settle_code(tokens: &[TokenTree]) -> TokenStream {
    let settled = tokens.iter().enumerate().map(|(at, token)| {
        let TokenTree::Group(group) = token else { return token.clone() };
        let (before, inner) = (|back| tokens.get(at.checked_sub(back)?), trees(group.stream()));
        let follows_macro = |name| is_punct(before(1), '!') && is_word(before(2), name);
        let inner = match &inner[..] {
            _ if follows_macro("cfg") => settle_conditions(&inner),
            _ if follows_macro("cfg_select") => settle_arms(&inner),
            [name, TokenTree::Group(list)]
                if (is_punct(before(1), '#') || is_punct(before(2), '#'))
                    && ["cfg", "cfg_attr"].iter().any(|it| is_word(Some(name), it)) =>
            {
                let list_tokens = trees(list.stream());
                let end = list_tokens.iter().position(|it| is_punct(Some(it), ','));
                let (condition, rest) = list_tokens.split_at(end.unwrap_or(list_tokens.len()));
                let contents = [settle_conditions(condition), stream(rest)].into_iter().collect();
                stream(&[name.clone(), refill(list, contents)])
            }
            _ => settle_code(&inner),
        };
        refill(group, inner)
    });
    settled.collect()
}

fn settle_arms(mut arms: &[TokenTree]) -> TokenStream {
    let is_arrow = |it: &[TokenTree]| is_punct(it.first(), '=') && is_punct(it.last(), '>');
    let mut settled = TokenStream::new();
    while let Some(arrow) = arms.windows(2).position(is_arrow) {
        let (condition, rest) = arms.split_at(arrow);
        let end = match as_group(rest.get(2), Delimiter::Brace) {
            Some(_) => 3,
            None => rest.iter().position(|it| is_punct(Some(it), ',')).unwrap_or(rest.len()),
        };
        settled.extend([settle_conditions(condition), settle_code(&rest[..end])]);
        arms = &rest[end..];
    }
    settled.into_iter().chain(stream(arms)).collect()
}

fn settle_conditions(list: &[TokenTree]) -> TokenStream {
    let settled = list.split_inclusive(|it| is_punct(Some(it), ',')).flat_map(|part| {
        let (condition, comma) =
            part.split_at(part.len() - usize::from(is_punct(part.last(), ',')));
        let condition = match condition {
            [operator @ .., TokenTree::Group(group)] if operator.len() < 2 => {
                [operator, &[refill(group, settle_conditions(&trees(group.stream())))]].concat()
            }
            [TokenTree::Ident(name)] | [TokenTree::Ident(name), _, TokenTree::Literal(_)]
                if cfgs::may_differ(&name_of(name)) =>
            {
                vec![Ident::new(&holds(condition).to_string(), name.span()).into()]
            }
            _ => condition.to_vec(),
        };
        condition.into_iter().chain(comma.iter().cloned())
    });
    settled.collect()
}
