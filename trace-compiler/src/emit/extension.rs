//! Adds copies of a method to the type that it belongs to.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{FnArg, ItemImpl, Lifetime, PreciseCapture, Signature, Type, parse_quote};

use crate::syntax::lifetimes::NameLifetimes;
use crate::syntax::tokens::text;

/// Adds a copy's type parameter to each `use<..>`, which has to list them all.
pub struct Capture(pub Ident);

impl VisitMut for Capture {
    fn visit_precise_capture_mut(&mut self, capture: &mut PreciseCapture) {
        let name = &self.0;
        capture.params.push(parse_quote!(#name));
    }
}

/// An `impl` with `functions`. If `owner` is that of a trait, the type may be another crate's, so
/// they get a trait of their own: `head trait name { attributes method; }`.
pub fn extension(
    owner: &ItemImpl,
    (head, name): (TokenStream, Ident),
    mut methods: Vec<(TokenStream, Signature)>,
    functions: TokenStream,
) -> TokenStream {
    let mut owner = owner.clone();
    if let Some((parent, _)) = &mut owner.trait_ {
        // An `impl` may elide lifetimes of its trait, but a supertrait may not.
        let parameters = &mut owner.generics.params;
        let declare = || {
            let lifetime =
                Lifetime::new(&format!("'__elided{}", parameters.len()), Span::call_site());
            parameters.insert(0, parse_quote!(#lifetime));
            lifetime.to_string()
        };
        NameLifetimes(declare).visit_path_mut(parent);
    }
    let (ty, (generics, arguments, bounds)) = (&owner.self_ty, owner.generics.split_for_impl());
    let Some((parent, _)) = &owner.trait_ else {
        return quote!(impl #generics #ty #bounds { #functions });
    };
    for input in methods.iter_mut().flat_map(|method| &mut method.1.inputs) {
        match input {
            FnArg::Typed(typed) => typed.pat = parse_quote!(_),
            FnArg::Receiver(receiver) => receiver.mutability = None,
        }
    }
    let methods = methods.iter().map(|(attrs, sig)| quote!(#attrs #sig;));
    let is_unsized = matches!(**ty, Type::Slice(_) | Type::TraitObject(_)) || text(ty) == "str";
    let sized = (!is_unsized && !text(&owner.generics).contains('?'))
        .then(|| quote!(+ ::core::marker::Sized));
    quote! {
        #head trait #name #generics: #parent #sized #bounds { #(#methods)* }
        impl #generics #name #arguments for #ty #bounds { #functions }
    }
}
