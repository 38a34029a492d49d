//! The signature of the traced copy, and the `impl` around it.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::visit_mut::VisitMut;
use syn::{ItemImpl, Signature, parse_quote};

use super::writer::Harness;
use crate::emit::extension::{Capture, extension};
use crate::syntax::tokens::{local, name_of};

impl Harness<'_> {
    pub(super) fn copy_name(&self) -> Ident {
        format_ident!("__traced_{}", name_of(&self.program.source.function.sig.ident))
    }

    pub(super) fn signature(&self) -> Signature {
        let (runtime, run) = (&self.runtime, local("__run"));
        let mut sig =
            Signature { constness: None, abi: None, ident: self.copy_name(), ..self.sig.clone() };
        sig.inputs.push(parse_quote!(#run: #runtime::Replay));
        for (id, variable) in self.variables.iter().enumerate().filter(|it| self.is_watched(it.0)) {
            let (name, ty) = (watcher(id), variable.pointee().or(variable.ty.as_ref()));
            if self.watcher_captures(id) {
                let closure = format_ident!("__Watch{id}");
                sig.generics
                    .params
                    .push(parse_quote!(#closure: ::core::ops::Fn(&#runtime::Replay, &#ty)));
                sig.inputs.push(parse_quote!(#name: #closure));
                Capture(closure).visit_return_type_mut(&mut sig.output);
            } else {
                sig.inputs.push(parse_quote!(#name: fn(&#runtime::Replay, &#ty)));
            }
        }
        for (channel, (ty, _)) in self.program.source.channels().into_iter().enumerate() {
            let name = inputs(channel);
            sig.inputs.push(parse_quote!(mut #name: #runtime::Inputs<#ty>));
        }
        sig
    }

    /// How many more type parameters the copy has than the function.
    pub(super) fn added_generics(&self) -> usize {
        let watchers = (0..self.variables.len())
            .filter(|&id| self.is_watched(id) && self.watcher_captures(id));
        self.sig.generics.params.len() + watchers.count()
            - self.program.source.function.sig.generics.params.len()
    }
}

pub fn inputs(channel: usize) -> Ident {
    local(&format!("__inputs{channel}"))
}

pub fn watcher(variable: usize) -> Ident {
    local(&format!("__watch{variable}"))
}

/// Makes `function` a method of the type that `owner` is for.
pub fn beside(owner: &ItemImpl, sig: Signature, function: TokenStream) -> TokenStream {
    extension(owner, (quote!(), format_ident!("__Traced")), vec![(quote!(), sig)], function)
}
