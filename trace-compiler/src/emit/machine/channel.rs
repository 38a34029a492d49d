//! The type of a machine's inputs, or of its outputs.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Type, parse_quote};

use super::names::camel_case;
use crate::syntax::tokens::{names_in, text};
use crate::syntax::{Declaration, Source};

/// The inputs or the outputs. Where their types differ, an enum has a variant for each operation.
pub struct Channel<'a> {
    pub name: Ident,
    pub operations: Vec<(&'a Declaration, &'a Type)>,
}

impl Channel<'_> {
    pub fn is_mixed(&self) -> bool {
        self.operations.iter().any(|it| text(it.1) != text(self.operations[0].1))
    }

    pub fn ty(&self) -> Option<Type> {
        let (name, types) = (&self.name, self.operations.iter().map(|it| it.1));
        if self.is_mixed() {
            Some(parse_quote!(#name<#(#types),*>))
        } else {
            Some(self.operations.first()?.1.clone())
        }
    }

    /// `value` as a value or a pattern of the channel's type.
    pub fn wrap(&self, operation: &Declaration, value: &Ident) -> TokenStream {
        let (name, variant) = (&self.name, camel_case(&operation.name.to_string()));
        if self.is_mixed() { quote!(#name::#variant(#value)) } else { quote!(#value) }
    }

    /// It is generic so that each derive applies just if the types allow it.
    pub fn declare(&self, source: &Source, doc: &str) -> Option<TokenStream> {
        let (vis, name) = (&source.function.vis, &self.name);
        let parameters: Vec<_> =
            (0..self.operations.len()).map(|at| format_ident!("T{at}")).collect();
        let generics = names_in(&source.function.sig.generics.params);
        let is_closed =
            |ty: &Type| !text(ty).contains(['&', '\'']) && names_in(ty).is_disjoint(&generics);
        let has_defaults = self.operations.iter().all(|it| is_closed(it.1));
        let defaults = self.operations.iter().map(|(_, ty)| has_defaults.then(|| quote!(= #ty)));
        let variants = self.operations.iter().map(|it| camel_case(&it.0.name.to_string()));
        let docs = self.operations.iter().map(|it| format!("Of the operation `{}`.", it.0.name));
        self.is_mixed().then(|| {
            quote! {
                #[doc = #doc]
                #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq)]
                #vis enum #name<#(#parameters #defaults),*> { #(#[doc = #docs] #variants(#parameters)),* }
            }
        })
    }
}
