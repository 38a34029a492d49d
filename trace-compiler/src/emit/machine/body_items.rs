//! Where the items of the function's body go, as a machine has several methods in its place.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Item, Stmt};

use crate::emit::item::prelude_with;
use crate::syntax::Source;
use crate::syntax::items::must_be_unique;
use crate::syntax::tokens::{as_generated, generated, name_of, names_in};

#[derive(Clone, Copy, PartialEq)]
pub enum Home {
    /// For the machine's types to name them.
    Module,
    /// In an anonymous scope with the `impl`, for a `static` to exist once.
    AroundMethods,
    EachMethod,
}

pub struct BodyItems<'a> {
    source: &'a Source,
    /// That of the items which were written in the body itself.
    home: Home,
}

impl<'a> BodyItems<'a> {
    /// `channels` are the types of the inputs and outputs.
    pub fn new(source: &'a Source, channels: &TokenStream) -> Self {
        let prelude = &source.function.prelude;
        let types = prelude
            .iter()
            .filter_map(|stmt| if let Stmt::Local(local) = stmt { Some(&local.pat) } else { None });
        let in_types = names_in(&quote!(#(#types)* #channels));
        let is_for_types = |item: &Item| match item {
            Item::Const(it) => in_types.contains(&name_of(&it.ident)),
            Item::Use(it) => !in_types.is_disjoint(&names_in(&it.tree)),
            _ => !matches!(item, Item::Fn(_) | Item::Macro(_)),
        };
        let (written, hoisted) = prelude.split_at(prelude.len() - source.function.hoisted);
        let home = if items(written).any(is_for_types) {
            Home::Module
        } else if !hoisted.is_empty() || items(written).any(must_be_unique) {
            Home::AroundMethods
        } else {
            Home::EachMethod
        };
        BodyItems { source, home }
    }

    pub fn home(&self, item: &Item) -> Home {
        let function = &self.source.function;
        let mut hoisted = items(&function.prelude[function.prelude.len() - function.hoisted..]);
        if hoisted.any(|it| std::ptr::eq(it, item)) { Home::AroundMethods } else { self.home }
    }

    /// For the module, or for the scope around the methods.
    pub fn at(&self, home: Home) -> TokenStream {
        let write = |item: &Item| match self.home(item) == home {
            true if is_in_each_method_too(item) => Some(copy(item)),
            is_here => is_here.then(|| item.to_token_stream()),
        };
        prelude_with(self.source, write, false)
    }

    pub fn in_method(&self, with_lets: bool) -> TokenStream {
        let is_here =
            |item: &Item| self.home(item) == Home::EachMethod || is_in_each_method_too(item);
        prelude_with(self.source, |item| is_here(item).then(|| copy(item)), with_lets)
    }
}

fn items(statements: &[Stmt]) -> impl Iterator<Item = &Item> {
    statements.iter().filter_map(|stmt| if let Stmt::Item(item) = stmt { Some(item) } else { None })
}

/// A macro may name the variables, and a glob must hide the module's items.
fn is_in_each_method_too(item: &Item) -> bool {
    matches!(item, Item::Use(_)) || matches!(item, Item::Macro(it) if it.ident.is_some())
}

/// One of several copies, which is not to be called unused.
fn copy(item: &Item) -> TokenStream {
    let mut item = item.clone();
    let name = match &mut item {
        Item::Use(it) => return as_generated(it.to_token_stream()),
        Item::Const(it) => Some(&mut it.ident),
        Item::Fn(it) => Some(&mut it.sig.ident),
        Item::Macro(it) => it.ident.as_mut(),
        _ => None,
    };
    name.into_iter().for_each(|name| name.set_span(generated(name.span())));
    item.into_token_stream()
}
