//! Serde's attributes in a machine: on the function, on its `let`s and on its parameters.

use std::collections::BTreeMap;

use proc_macro2::Ident;
use syn::punctuated::Punctuated;
use syn::{Attribute, FnArg, Meta, MetaList, Stmt, Token, parse_quote};

use super::ast::{Function, SerdeOptions};
use super::fault::{Fault, Faults, ItemFault};
use super::tokens::{Extent, name_of, text};
use super::variables::bindings;

/// The options of a field that name a function which is given a reference to it.
pub const BORROWING: [&str; 3] = ["serialize_with", "skip_serializing_if", "with"];

/// What stands in `#[serde(..)]`, or `None` for any other attribute.
pub fn options_in(attr: &Attribute) -> Option<Vec<Meta>> {
    list(attr.meta.require_list().ok().filter(|it| it.path.is_ident("serde"))?)
}

fn list(list: &MetaList) -> Option<Vec<Meta>> {
    let metas = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated);
    Some(metas.ok()?.into_iter().collect())
}

pub fn is_among(option: &Meta, names: &[&str]) -> bool {
    names.iter().any(|name| option.path().is_ident(name))
}

/// Takes out the options that are for the machine's inner types, and mean nothing where they stand.
pub fn take_options(function: &mut Function, faults: &mut Faults) -> SerdeOptions {
    let (mut of_pauses, mut of_variables) = (Vec::new(), BTreeMap::new());
    for attr in &mut function.attrs {
        let Some(mut options) = options_in(attr) else { continue };
        let count = options.len();
        options.retain(|option| {
            let inner = option.require_list().ok().filter(|it| it.path.is_ident("paused"));
            inner.and_then(list).map(|inner| of_pauses.extend(inner)).is_none()
        });
        if options.len() < count {
            let path = attr.path();
            attr.meta = parse_quote!(#path(#(#options),*));
        }
    }
    let parameters = function.sig.inputs.iter_mut().filter_map(|input| match input {
        FnArg::Typed(it) => Some((&mut it.attrs, bindings(&it.pat))),
        FnArg::Receiver(_) => None,
    });
    let lets = function.prelude.iter_mut().filter_map(|stmt| match stmt {
        Stmt::Local(it) => Some((&mut it.attrs, bindings(&it.pat))),
        _ => None,
    });
    for (attrs, names) in parameters.chain(lets) {
        let mut options = Vec::new();
        attrs.retain(|attr| options_in(attr).map(|it| options.extend(it)).is_none());
        check_names(&options, &names, faults);
        of_variables.extend(names.iter().map(|name| (name_of(name), options.clone())));
    }
    SerdeOptions { of_pauses, of_variables }
}

fn check_names(options: &[Meta], variables: &[Ident], faults: &mut Faults) {
    for option in options.iter().filter(|it| is_among(it, &["rename", "alias"])) {
        if variables.len() > 1 {
            let fault = ItemFault::OneNameForSeveral { option: text(option.path()) };
            faults.add(Extent::of(option), Fault::Item(fault));
        }
    }
}
