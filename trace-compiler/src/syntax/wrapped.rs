//! Recognizes a body that another attribute macro has wrapped before this one saw it.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::{ItemFn, Stmt};

use super::fault::{ItemFault, Wrapper};
use super::tokens::{as_group, is_punct, is_word, names_in, trees};

/// Finds a function whose operations all stand in an inner block.
pub fn fault(function: &ItemFn) -> Option<ItemFault> {
    let (items, rest): (Vec<_>, Vec<_>) =
        function.block.stmts.iter().partition(|it| matches!(it, Stmt::Item(_)));
    let body = quote!(#(#rest)*);
    if has_operation(quote!(#(#items)*)) || !has_operation(body.clone()) {
        return None;
    }
    Some(ItemFault::Wrapped(match attribute(body) {
        _ if names_in(&function.sig.generics).contains("async_trait") => Wrapper::AsyncTrait,
        Some(name) => Wrapper::Attribute(name),
        None => Wrapper::Unknown,
    }))
}

fn has_operation(tokens: TokenStream) -> bool {
    let tokens = trees(tokens);
    tokens.iter().enumerate().any(|(at, token)| match token {
        TokenTree::Group(group) => has_operation(group.stream()),
        _ => as_group(tokens.get(at + 1), Delimiter::Bracket).is_some_and(|attribute| {
            is_punct(Some(token), '#') && is_word(trees(attribute.stream()).first(), "op")
        }),
    })
}

/// The tokens that an attribute macro makes up have the attribute for their source.
fn attribute(tokens: TokenStream) -> Option<String> {
    tokens.into_iter().find_map(|token| {
        let text = token.span().source_text().unwrap_or_default();
        match (text.strip_prefix("#["), &token) {
            (Some(rest), _) => Some(rest.split(['(', ']']).next()?.trim().to_owned()),
            (None, TokenTree::Group(group)) => attribute(group.stream()),
            (None, _) => None,
        }
    })
}
