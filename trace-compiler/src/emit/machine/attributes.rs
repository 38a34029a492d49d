//! Hands the function's attributes out to the items of its machine.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, Meta, Path, parse_quote};

use crate::syntax::Function;
use crate::syntax::derives::derived_by;
use crate::syntax::tokens::{generated, names_in, text};

const LINT_LEVELS: &[&str] = &["allow", "expect", "warn", "deny", "forbid"];

/// Lints that a type gets, or nothing at all, where a function would.
const OF_TYPES: &[&str] = &[
    "dead_code",
    "missing_copy_implementations",
    "missing_debug_implementations",
    "missing_docs",
    "non_camel_case_types",
    "unreachable_pub",
];

pub fn of_struct(function: &Function) -> Vec<Attribute> {
    let attrs = function.attrs.iter().filter(|it| !is(it, &["inline", "cold", "track_caller"]));
    attrs.cloned().collect()
}

/// A derive needs the same from the inner type, and so do its bounds and its crate's path. What
/// comes along with those is part of the stored format, so this choice cannot change.
pub fn of_inner_enum(function: &Function) -> Vec<Attribute> {
    let attrs = function.attrs.iter().filter(|attr| {
        is(attr, &["derive", "allow", "expect"])
            || !is(attr, &["doc"]) && ["bound", "crate"].iter().any(|it| text(attr).contains(it))
    });
    let own = &function.serde.of_pauses;
    attrs.cloned().chain((!own.is_empty()).then(|| parse_quote!(#[serde(#(#own),*)]))).collect()
}

/// `attrs` for a type whose stand-ins have taken over the derives `moved`, and serde's options.
pub fn without(attrs: &[Attribute], moved: &[&Path]) -> TokenStream {
    let kept = attrs.iter().filter(|it| !is(it, &["serde"])).map(|attr| match derived_by(attr) {
        Some(mut paths) => {
            paths.retain(|path| !moved.iter().any(|it| text(it) == text(path)));
            let derive = attr.path();
            quote!(#[#derive(#(#paths),*)])
        }
        None => unexpectant(attr),
    });
    kept.collect()
}

pub fn allowances(function: &Function) -> TokenStream {
    function.attrs.iter().filter(|it| is(it, &["allow", "expect"])).map(unexpectant).collect()
}

pub fn of_impl(function: &Function) -> TokenStream {
    let attrs = function.attrs.iter().filter(|it| is(it, LINT_LEVELS)).map(|attr| {
        let (meta, lints) = (&attr.meta, names_in(&attr.meta));
        if OF_TYPES.iter().any(|it| lints.contains(*it)) {
            unexpectant(attr)
        } else {
            quote!(#[#meta])
        }
    });
    attrs.collect()
}

fn is(attr: &Attribute, names: &[&str]) -> bool {
    names.iter().any(|name| attr.path().is_ident(name))
}

/// As an outer attribute, and with `allow` for `expect`, which only one item can fulfil.
pub fn unexpectant(attr: &Attribute) -> TokenStream {
    let meta = match &attr.meta {
        Meta::List(list) if list.path.is_ident("expect") => {
            let allow = Ident::new("allow", generated(list.path.segments[0].ident.span()));
            let lints = &list.tokens;
            quote!(#allow(#lints))
        }
        meta => meta.to_token_stream(),
    };
    quote!(#[#meta])
}
