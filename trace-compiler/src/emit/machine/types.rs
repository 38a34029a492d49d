//! The struct of a machine, and the enum of its pauses.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Type, parse_quote};

use super::interface::Interface;
use super::names::camel_case;
use crate::lower::{Pause, Storage, acts_when_dropped};
use crate::resolve::program::State;
use crate::syntax::Variable;
use crate::syntax::derives::Derives;
use crate::syntax::lifetimes::name_lifetimes;
use crate::syntax::tokens::{generated, name_of, text};

/// The attributes of the types and of their fields.
pub struct Decoration<'a> {
    pub of_struct: TokenStream,
    pub of_enum: TokenStream,
    pub of_paused: TokenStream,
    pub of_variable: &'a dyn Fn(usize) -> TokenStream,
    /// The whole field.
    pub fingerprint: Option<TokenStream>,
}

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
        format_ident!("__slot_{}", name_of(&self.variables[variable].name))
    }

    pub fn finished(&self) -> TokenStream {
        self.finished_in(&self.pauses_enum())
    }

    /// The same in another enum of the `pauses`.
    pub fn finished_in(&self, pauses: &Ident) -> TokenStream {
        let marker = (!self.interface.sig.generics.params.is_empty())
            .then(|| quote!((::core::marker::PhantomData)));
        quote!(#pauses::__Finished #marker)
    }

    /// Whether the struct itself has a field for the fingerprint, and not just its stand-ins.
    pub fn has_fingerprint_field(&self) -> bool {
        let source = self.interface.source;
        self.storage.sees_fields
            && source.options.fingerprint.is_some()
            && Derives::of(source).has_serde()
    }

    /// As a field has it.
    pub fn type_of(&self, variable: usize) -> Type {
        let mut ty = self.variables[variable].ty.clone().filter(|ty| text(ty) != "!");
        ty.iter_mut().for_each(|ty| _ = name_lifetimes(ty, &self.interface.held_lifetime()));
        ty.unwrap_or(parse_quote!(()))
    }

    pub fn field_name(&self, variable: usize) -> Ident {
        let mut name = self.variables[variable].name.clone();
        name.set_span(generated(name.span()));
        name
    }

    /// The variants of an enum of the pauses, each with its `fields`.
    pub fn variants(&self, fields: impl Fn(&Pause) -> TokenStream) -> TokenStream {
        let variants = self.storage.pauses.iter().map(|pause| {
            let (name, fields) = (self.variant(pause), fields(pause));
            quote!(#name { #fields },)
        });
        let generics = &self.interface.sig.generics;
        let marker = (!generics.params.is_empty()).then(|| {
            let (lifetimes, types) = (
                generics.lifetimes().map(|it| &it.lifetime),
                generics.type_params().map(|it| &it.ident),
            );
            quote!((::core::marker::PhantomData<fn() -> (#(&#lifetimes (),)* #(*const #types,)*)>))
        });
        let finished = self.has_finished().then(|| quote!(__Finished #marker));
        quote!(#(#variants)* #finished)
    }

    /// Without generics to mark, a machine that is always whole has no use for the variant.
    pub fn has_finished(&self) -> bool {
        !self.storage.is_always_whole || !self.interface.sig.generics.params.is_empty()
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

    pub fn declare(&self, decoration: Decoration<'_>) -> TokenStream {
        let Types { interface, storage, .. } = *self;
        let Decoration { of_struct, of_enum, of_paused, of_variable, fingerprint } = decoration;
        let (vis, name, pauses) =
            (&interface.source.function.vis, &interface.name, self.pauses_enum());
        let generics = &interface.sig.generics;
        let (_, arguments, bounds) = generics.split_for_impl();
        let fields = |ids: &[usize]| {
            let fields = ids.iter().map(|&id| {
                let (attrs, name, ty) = (of_variable(id), self.field_name(id), self.type_of(id));
                quote!(#attrs #name: #ty,)
            });
            fields.collect::<TokenStream>()
        };
        let variants = self.variants(|pause| fields(&storage.in_variant(pause)));
        let (fixed, [early_slots, late_slots]) = (fields(&storage.fixed), self.slots());
        quote! {
            #of_struct
            #vis struct #name #generics #bounds {
                #fingerprint #early_slots #of_paused paused: #pauses #arguments, #fixed #late_slots
            }

            #of_enum
            enum #pauses #generics #bounds { #variants }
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
