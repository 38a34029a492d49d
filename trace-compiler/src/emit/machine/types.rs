//! The struct of a machine, and the enum of its pauses.
//!
//! With a serde derive they give a stored format, which may not change: see `docs/machines.md`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Attribute;

use super::attributes;
use super::body_items::Home;
use super::interface::Interface;
use super::names::camel_case;
use crate::lower::{Pause, Storage, acts_when_dropped};
use crate::resolve::program::State;
use crate::syntax::Variable;
use crate::syntax::lifetimes::name_lifetimes;
use crate::syntax::tokens::{generated, name_of, text};

#[derive(Clone, Copy)]
pub struct Types<'a> {
    pub interface: &'a Interface<'a>,
    pub storage: &'a Storage,
    pub variables: &'a [Variable],
    pub states: &'a [State],
}

impl Types<'_> {
    pub fn names(&self, ids: &[usize]) -> Vec<&Ident> {
        ids.iter().map(|&id| &self.variables[id].name).collect()
    }

    pub fn pauses_enum(&self) -> Ident {
        format_ident!("{}Paused", self.interface.name, span = Span::call_site())
    }

    pub fn variant(&self, pause: &Pause) -> Ident {
        camel_case(&self.states[pause.state].name)
    }

    /// The field of a variable that has a slot.
    pub fn slot(&self, variable: usize) -> Ident {
        format_ident!("__{}", name_of(&self.variables[variable].name))
    }

    pub fn finished(&self) -> TokenStream {
        let pauses = self.pauses_enum();
        let marker = (!self.interface.sig.generics.params.is_empty())
            .then(|| quote!((::core::marker::PhantomData)));
        quote!(#pauses::__Finished #marker)
    }

    /// As a field has it.
    fn type_of(&self, variable: usize) -> TokenStream {
        let mut ty = self.variables[variable].ty.clone().filter(|ty| text(ty) != "!");
        ty.iter_mut().for_each(|ty| _ = name_lifetimes(ty, &self.interface.held_lifetime()));
        ty.map_or(quote!(()), |ty| quote!(#ty))
    }

    fn fields(&self, ids: &[usize]) -> TokenStream {
        let fields = ids.iter().map(|&id| {
            let (mut name, ty) = (self.variables[id].name.clone(), self.type_of(id));
            name.set_span(generated(name.span()));
            quote!(#name: #ty,)
        });
        fields.collect()
    }

    /// The slots that are dropped before the variables of a pause, and the others.
    fn slots(&self) -> [TokenStream; 2] {
        let in_variants = self.storage.pauses.iter().flat_map(|it| self.storage.in_variant(it));
        let first = in_variants.filter(|&id| acts_when_dropped(&self.variables[id])).min();
        [true, false].map(|is_before| {
            let ids = self.storage.slots.iter().map(|slot| slot.variable);
            let ids = ids.filter(|&id| first.is_some_and(|first| id < first) == is_before);
            let (names, types): (Vec<_>, Vec<_>) =
                ids.map(|id| (self.slot(id), self.type_of(id))).unzip();
            quote!(#(#names: ::core::option::Option<#types>,)*)
        })
    }

    pub fn declare(&self, docs: Option<Attribute>) -> TokenStream {
        let Types { interface, storage, .. } = *self;
        let (function, name, pauses) =
            (&interface.source.function, &interface.name, self.pauses_enum());
        let (generics, vis) = (&interface.sig.generics, &function.vis);
        let (_, arguments, bounds) = generics.split_for_impl();
        let variants = storage.pauses.iter().map(|pause| {
            let (name, fields) = (self.variant(pause), self.fields(&storage.in_variant(pause)));
            quote!(#name { #fields },)
        });
        let marker = (!generics.params.is_empty()).then(|| {
            let (lifetimes, types) = (
                generics.lifetimes().map(|it| &it.lifetime),
                generics.type_params().map(|it| &it.ident),
            );
            quote!((::core::marker::PhantomData<fn() -> (#(&#lifetimes (),)* #(*const #types,)*)>))
        });
        // Without generics to mark, such a machine has no use for the variant.
        let finished =
            (!storage.is_always_whole || marker.is_some()).then(|| quote!(__Finished #marker));
        let (own, shared) = (attributes::of_struct(function), attributes::of_inner_enum(function));
        let (fixed, items) = (self.fields(&storage.fixed), interface.items.at(Home::Module));
        let [early_slots, late_slots] = self.slots();
        quote! {
            #own #docs
            #vis struct #name #generics #bounds { #early_slots paused: #pauses #arguments, #fixed #late_slots }

            #shared
            enum #pauses #generics #bounds { #(#variants)* #finished }

            #items
        }
    }

    pub fn waiting_in(&self) -> TokenStream {
        let (pauses, state) = (self.pauses_enum(), &self.interface.state);
        let names = self.storage.pauses.iter().map(|it| self.variant(it));
        quote!(match self.paused {
            #(#pauses::#names { .. } => ::core::option::Option::Some(#state::#names),)*
            _ => ::core::option::Option::None,
        })
    }
}
