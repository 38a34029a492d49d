//! What stands around the steps: the item, the function, and the start of its body.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::visit_mut::{self, VisitMut};
use syn::{
    AttrStyle, Attribute, FnArg, ImplItem, Item, Pat, PatIdent, PatType, Stmt, Token, TraitItem,
};

use super::dead::{any_value, dead};
use crate::syntax::tokens::{for_each_name, generated, name_of, names_in};
use crate::syntax::{Function, Source, bindings};

/// The function as it was declared, around `body`.
pub fn function(function: &Function, body: TokenStream) -> TokenStream {
    let Function { attrs, vis, sig, braces, .. } = function;
    let (outer, inner): (Vec<_>, Vec<_>) = attrs.iter().partition(|it| is_outer(it));
    let body = quote_spanned!(*braces=> { #(#inner)* #body });
    quote!(#(#outer)* #vis #sig #body)
}

fn is_outer(attr: &Attribute) -> bool {
    matches!(attr.style, AttrStyle::Outer)
}

/// The annotated item with `function` in its place, and `beside` it what cannot go in an `impl`.
pub fn item(source: &Source, function: TokenStream, beside: TokenStream) -> TokenStream {
    let Some(module) = &source.module else { return quote!(#function #beside) };
    let function = match module.owner.clone().map(|owner| (owner, module.provider.clone())) {
        Some(((_, position), Some(mut provider))) => {
            provider.items.insert(position, TraitItem::Verbatim(function));
            provider.into_token_stream()
        }
        Some(((mut owner, position), None)) => {
            owner.items.insert(position, ImplItem::Verbatim(function));
            owner.into_token_stream()
        }
        None => function,
    };
    // Last in the module, every `macro_rules!` of the module is in scope.
    let mut shell = module.shell.clone();
    if let Some((_, items)) = &mut shell.content {
        items.push(Item::Verbatim(quote!(#function #beside)));
    }
    shell.into_token_stream()
}

/// The body's items that it `includes`, and `with_lets` its `let`s, all mutable.
pub fn prelude(source: &Source, includes: impl Fn(&Item) -> bool, with_lets: bool) -> TokenStream {
    prelude_with(source, |item| includes(item).then(|| item.to_token_stream()), with_lets)
}

/// The same, with the items as `write` has them.
pub fn prelude_with(
    source: &Source,
    write: impl Fn(&Item) -> Option<TokenStream>,
    with_lets: bool,
) -> TokenStream {
    let counts = if with_lets { occurrences(source) } else { BTreeMap::new() };
    let statements = source.function.prelude.iter().map(|stmt| match stmt {
        Stmt::Local(_) | Stmt::Macro(_) if !with_lets => TokenStream::new(),
        Stmt::Local(local) => {
            let mut local = local.clone();
            // No lint sees a name with our `mut`, so one that is never used goes without.
            if bindings(&local.pat).iter().any(|name| counts[&name_of(name)] > 1) {
                local.pat = mutable(&local.pat);
            }
            // Clippy would have it moved to the step that assigns it.
            if local.init.is_none() {
                local.let_token.span = generated(local.let_token.span);
            }
            local.into_token_stream()
        }
        Stmt::Item(item) => write(item).unwrap_or_default(),
        _ => stmt.to_token_stream(),
    });
    with_lets.then(|| option_uses(source)).into_iter().chain(statements).collect()
}

/// How often each name occurs in the code that could change a variable, its own `let` included.
fn occurrences(source: &Source) -> BTreeMap<String, usize> {
    let Function { prelude, result, .. } = &source.function;
    let (operations, mut counts) = (source.operations.iter().map(|it| &it.body), BTreeMap::new());
    let code = quote!(#(#prelude)* #(#operations)* #result);
    for_each_name(code, &mut |name, _| *counts.entry(name).or_default() += 1);
    counts
}

/// `pat` with `mut` on each name, which no lint calls needless.
pub fn mutable(pat: &Pat) -> Pat {
    struct Mutable;

    impl VisitMut for Mutable {
        fn visit_pat_ident_mut(&mut self, pat: &mut PatIdent) {
            let is_variant = pat.ident == "None";
            if pat.by_ref.is_none() && !is_variant {
                pat.mutability = Some(Token![mut](generated(pat.ident.span())));
            }
            visit_mut::visit_pat_ident_mut(self, pat);
        }
    }

    let mut pat = pat.clone();
    Mutable.visit_pat_mut(&mut pat);
    pat
}

/// Lets rustc check the code in the options, and count what it names as used. It never runs.
fn option_uses(Source { options, function, .. }: &Source) -> TokenStream {
    let (requires, sig) = (options.requires.iter(), &function.sig);
    // A generic function can be named only where something gives its types.
    let is_generic = sig.generics.params.len() > sig.generics.lifetimes().count()
        || names_in(&sig.inputs).contains("impl");
    let arguments = sig.inputs.iter().map(|input| match input {
        FnArg::Receiver(it) => it.self_token.to_token_stream(),
        FnArg::Typed(PatType { pat, .. }) if matches!(**pat, Pat::Ident(_)) => {
            TokenStream::from_iter(pat.to_token_stream().into_iter().last())
        }
        FnArg::Typed(_) => any_value(),
    });
    let inputs = options.machine.iter().map(|_| any_value());
    let call = is_generic.then(|| quote!((#(#arguments,)* #(#inputs)*)));
    let reference = options.reference.iter().map(|path| quote!(let _ = #path #call;));
    dead(quote!(#(let _: bool = #requires;)* #(#reference)*))
}

/// Whether a second copy of the function needs this item of its body. An `impl` that has nothing to
/// do with the other items is already in force from the function itself.
pub fn is_repeatable(function: &Function, item: &Item) -> bool {
    let Item::Impl(block) = item else { return true };
    let header = names_in(&syn::ItemImpl { items: Vec::new(), ..block.clone() });
    let declared = function.prelude.iter().filter_map(|stmt| match stmt {
        Stmt::Item(Item::Struct(it)) => Some(name_of(&it.ident)),
        Stmt::Item(Item::Enum(it)) => Some(name_of(&it.ident)),
        Stmt::Item(Item::Trait(it)) => Some(name_of(&it.ident)),
        _ => None,
    });
    !header.is_disjoint(&declared.collect::<BTreeSet<_>>())
}
