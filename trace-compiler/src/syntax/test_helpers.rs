//! Keeps rustc from calling unused what only the traces use, with `check = "test"`.
//!
//! Those traces may name what exists only under `cfg(test)`, so unlike others they cannot be
//! repeated in the function.

use std::collections::BTreeSet;

use quote::{ToTokens, quote};
use syn::{Item, Macro, Stmt, parse_quote};

use super::ast::{Function, Module};
use super::tokens::{as_generated, generated, name_of, names_in};
use crate::invocation::invocation;

pub fn excuse(traces: &[Macro], function: &mut Function, module: Option<&mut Module>) {
    let names: BTreeSet<String> = traces.iter().flat_map(|it| names_in(&it.tokens)).collect();
    let uses: Vec<_> = items(&mut function.prelude).filter_map(|it| use_of(it, &names)).collect();
    function.prelude.extend(uses.into_iter().map(Stmt::Item));
    if let Some((_, items)) = module.and_then(|it| it.shell.content.as_mut()) {
        let uses: Vec<_> = items.iter_mut().filter_map(|it| use_of(it, &names)).collect();
        items.extend(uses);
    }
}

fn items(body: &mut [Stmt]) -> impl Iterator<Item = &mut Item> {
    body.iter_mut().filter_map(|stmt| match stmt {
        Stmt::Item(item) => Some(item),
        _ => None,
    })
}

/// A trait or a glob is used without being named, so no import is known to be unused.
fn excuse_import(item: &mut Item) {
    let Item::Use(import) = item else { return };
    if invocation().edition == "2015" {
        // As the macro's own, its path would be read by the rules of a later edition.
        import.attrs.push(parse_quote!(#[allow(unused_imports)]));
    } else if let Ok(generated) = syn::parse2(as_generated(import.to_token_stream())) {
        *import = generated;
    }
}

/// An item that uses this one, if the traces name it. An `allow` would clash with a `forbid`.
fn use_of(item: &mut Item, names: &BTreeSet<String>) -> Option<Item> {
    excuse_import(item);
    let (name, attrs, borrow) = match item {
        Item::Const(it) => (&mut it.ident, &it.attrs, Some(quote!(&))),
        Item::Static(it) => (&mut it.ident, &it.attrs, Some(quote!(&raw const))),
        Item::Fn(it) => {
            let is_generic = it.sig.generics.params.len() > it.sig.generics.lifetimes().count()
                || names_in(&it.sig.inputs).contains("impl");
            (&mut it.sig.ident, &it.attrs, (!is_generic).then(|| quote!(&)))
        }
        _ => return None,
    };
    names.contains(&name_of(name)).then_some(())?;
    let mut own = name.clone();
    own.set_span(generated(name.span()));
    let Some(borrow) = borrow else {
        // It cannot be named without its types, but lints pass over a name of the macro's.
        *name = own;
        return None;
    };
    let cfgs = attrs.iter().filter(|it| it.path().is_ident("cfg"));
    Some(parse_quote!(#(#cfgs)* const _: fn() = || _ = #borrow #own;))
}
