//! How a method reaches the variables that stay in the machine.
//!
//! Each has three names. Its slot holds the value between steps, and a reference into the slot is
//! valid wherever the value is still needed. The variable itself is for a step that may move it.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::types::Types;
use crate::emit::inline::Replacements;
use crate::lower::Pause;
use crate::lower::in_place::{Access, InPlace};
use crate::resolve::program::END;
use crate::syntax::tokens::local;

#[derive(Clone, Copy)]
pub struct Slots<'a> {
    pub types: Types<'a>,
    /// None for the constructor, where every variable is an ordinary one.
    pub all: &'a [InPlace],
}

fn slot(variable: usize) -> Ident {
    local(&format!("__slot{variable}"))
}

pub fn reference(variable: usize) -> Ident {
    local(&format!("__place{variable}"))
}

impl Slots<'_> {
    /// For where the variable is declared, so that both are dropped at the same point.
    pub fn declare(&self, variable: usize) -> Option<TokenStream> {
        self.all.iter().find(|it| it.variable == variable)?;
        let (slot, reference, field) =
            (slot(variable), reference(variable), self.types.slot(variable));
        let (runtime, is_kept) = (self.types.interface.runtime, self.types.storage.is_always_whole);
        Some(
            quote!(let mut #slot = #runtime::Slot::new(&mut self.#field, #is_kept); let mut #reference: &mut _;),
        )
    }

    pub fn load(&self, pause: &Pause) -> TokenStream {
        let held = self.all.iter().map(|it| it.variable).filter(|id| pause.held.contains(id));
        let (slots, references): (Vec<_>, Vec<_>) =
            held.map(|id| (slot(id), reference(id))).unzip();
        quote!(#(#references = #slots.get(); let _ = #references;)*)
    }

    pub fn store(&self, pause: &Pause) -> TokenStream {
        let ids = self.all.iter().map(|it| it.variable);
        let (slots, kept): (Vec<_>, Vec<_>) =
            ids.map(|id| (slot(id), pause.held.contains(&id))).unzip();
        quote!(#(#slots.is_kept = #kept;)*)
    }

    /// The fields of a new machine that waits at `pause`.
    pub fn fields(&self, pause: &Pause) -> TokenStream {
        let fields = self.types.storage.slots.iter().map(|&InPlace { variable, .. }| {
            let (field, name) = (self.types.slot(variable), &self.types.variables[variable].name);
            match pause.held.contains(&variable) {
                true => quote!(#field: ::core::option::Option::Some(#name),),
                false => quote!(#field: ::core::option::Option::None,),
            }
        });
        fields.collect()
    }

    /// For code that reaches the `chosen` variables through their references.
    pub fn replacements(&self, chosen: impl Fn(&InPlace) -> bool) -> Replacements {
        let places = self.all.iter().filter(|it| chosen(it)).map(|it| {
            let reference = reference(it.variable);
            (it.variable, quote!((*#reference)))
        });
        Replacements(places.collect())
    }

    /// What comes before and after the step of `state`. The result follows that of `end`.
    pub fn around(&self, state: usize) -> [TokenStream; 2] {
        let (mut first, mut last) = (TokenStream::new(), TokenStream::new());
        for InPlace { variable, access } in self.all {
            let Access::Value { before, after } = access[state] else { continue };
            let (it, runtime) = (&self.types.variables[*variable], self.types.interface.runtime);
            let (name, ty, slot, old) = (&it.name, &it.ty, slot(*variable), local("__old"));
            first.extend(match (before, it.is_plain()) {
                (true, true) => quote!(#name = *#slot.get();),
                (true, false) => quote!(#name = #runtime::held(#slot.take());),
                (false, true) => TokenStream::new(),
                // The step is to drop an old value, where it assigns the new one.
                (false, false) => quote! {
                    if ::core::mem::needs_drop::<#ty>() {
                        if let ::core::option::Option::Some(#old) = #slot.take() { #name = #old; let _ = #name; }
                    }
                },
            });
            let reference = reference(*variable);
            let is_back = after && state != END;
            last.extend(
                is_back.then(|| quote!(#reference = #slot.put(#name); let _ = #reference;)),
            );
        }
        [first, last]
    }
}
