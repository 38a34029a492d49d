//! What items declare.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Item, ItemMacro, Stmt, StmtMacro, UseTree};

use super::tokens::{is_punct, is_word, trees};

/// The names that `item` brings into scope, apart from those of a glob.
pub fn declared_names(item: &Item) -> Vec<Ident> {
    let name = match item {
        Item::Const(it) => &it.ident,
        Item::Enum(it) => &it.ident,
        Item::ExternCrate(it) => it.rename.as_ref().map_or(&it.ident, |it| &it.1),
        Item::Fn(it) => &it.sig.ident,
        Item::Macro(ItemMacro { ident: Some(name), .. }) => name,
        Item::Macro(it) => return static_names(it.mac.tokens.clone()),
        Item::Mod(it) => &it.ident,
        Item::Static(it) => &it.ident,
        Item::Struct(it) => &it.ident,
        Item::Trait(it) => &it.ident,
        Item::Type(it) => &it.ident,
        Item::Union(it) => &it.ident,
        Item::Use(it) => {
            let names = imports(&it.tree, None).into_iter().filter_map(|import| match import {
                Import::Name(name) if name != "_" => Some(name.clone()),
                _ => None,
            });
            return names.collect();
        }
        _ => return Vec::new(),
    };
    Vec::from_iter((name != "_").then(|| name.clone()))
}

pub enum Import<'a> {
    Name(&'a Ident),
    /// With the last name before the `*`.
    Glob(Option<&'a Ident>),
}

pub fn imports<'a>(tree: &'a UseTree, parent: Option<&'a Ident>) -> Vec<Import<'a>> {
    match tree {
        UseTree::Path(it) => imports(&it.tree, Some(&it.ident)),
        UseTree::Name(it) if it.ident == "self" => Vec::from_iter(parent.map(Import::Name)),
        UseTree::Name(it) => vec![Import::Name(&it.ident)],
        UseTree::Rename(it) => vec![Import::Name(&it.rename)],
        UseTree::Glob(_) => vec![Import::Glob(parent)],
        UseTree::Group(it) => it.items.iter().flat_map(|tree| imports(tree, parent)).collect(),
    }
}

/// Whether a second copy of `item` would be a second `static`, or an `impl` in conflict.
pub fn must_be_unique(item: &Item) -> bool {
    match item {
        Item::Macro(it) if it.ident.is_some() => false,
        Item::Impl(_) => true,
        _ => has_static(item.to_token_stream()),
    }
}

/// Reads a call such as `thread_local! { static … }` as the item that it is.
pub fn as_item(stmt: Stmt) -> Stmt {
    match stmt {
        Stmt::Macro(StmtMacro { attrs, mac, semi_token })
            if !static_names(mac.tokens.clone()).is_empty() =>
        {
            Stmt::Item(Item::Macro(ItemMacro { attrs, ident: None, mac, semi_token }))
        }
        _ => stmt,
    }
}

fn has_static(tokens: TokenStream) -> bool {
    let is_inside = |token| matches!(token, TokenTree::Group(it) if has_static(it.stream()));
    !static_names(tokens.clone()).is_empty() || tokens.into_iter().any(is_inside)
}

/// The names in `static NAME:`, with or without `mut` or `ref`.
fn static_names(tokens: TokenStream) -> Vec<Ident> {
    let mut tokens = trees(tokens);
    tokens.retain(|token| !["mut", "ref"].iter().any(|word| is_word(Some(token), word)));
    let names = tokens.windows(3).enumerate().filter_map(|(at, window)| match window {
        [word, TokenTree::Ident(name), colon]
            if is_word(Some(word), "static")
                && is_punct(Some(colon), ':')
                && !is_punct(tokens[..at].last(), '\'') =>
        {
            Some(name.clone())
        }
        _ => None,
    });
    names.collect()
}
