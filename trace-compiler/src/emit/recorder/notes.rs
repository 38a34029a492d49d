//! The code with which a sibling shows values to its observer.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::signature::{Purpose, Sibling};
use crate::emit::readouts::{Readout, readout_order};
use crate::invocation::invocation;
use crate::lower::Cfg;
use crate::resolve::program::Program;
use crate::syntax::tokens::{local, names_in};

#[derive(Clone, Copy)]
pub struct Notes<'a> {
    pub program: &'a Program<'a>,
    pub cfg: &'a Cfg,
    /// The readouts that rustc allows, or `None` to take none.
    pub seen: Option<&'a BTreeSet<Readout>>,
    pub sibling: &'a Sibling<'a>,
}

pub fn hooks() -> TokenStream {
    let runtime = invocation().runtime();
    quote!(#runtime::inspect::hooks)
}

impl Notes<'_> {
    /// Calls a method of the notes with the value's `Debug` and, for a recording, its `code`.
    pub fn note(
        &self,
        method: TokenStream,
        place: Option<usize>,
        value: TokenStream,
        code: Option<TokenStream>,
    ) -> TokenStream {
        let (hooks, notes, place) = (hooks(), local("__notes"), place.into_iter());
        let look = quote!(#hooks::Look(&#value));
        let code = code.filter(|_| self.sibling.purpose == Purpose::Record);
        let code = code.map_or(quote!(::core::option::Option::None), |it| quote!(#look.#it()));
        quote!(#notes.#method(#(#place,)* #look.debug(), #code);)
    }

    /// `code` for when the observer wants notes.
    pub fn when_wanted(&self, code: TokenStream) -> TokenStream {
        let (observer, notes) = (local("__observer"), local("__notes"));
        match self.seen {
            Some(_) => {
                quote!(if let ::core::option::Option::Some(#notes) = #observer.notes() { #code })
            }
            None => TokenStream::new(),
        }
    }

    /// The places of a variable that are read out, each with whether it can be a column.
    fn places(&self, variable: usize) -> Vec<(usize, bool)> {
        let (program, ty) = (self.program, &self.program.variables[variable].ty);
        let generics = &program.source.function.sig.generics;
        // A trace may name a field that only the types of its own call have.
        let has_fields = ty.as_ref().is_none_or(|ty| {
            let names = names_in(ty);
            !generics.type_params().any(|it| names.contains(&it.ident.to_string()))
        });
        let fields = (program.variables.len()..program.places.len())
            .filter(|&place| has_fields && program.places[place].variable == variable);
        let mut places: Vec<_> = fields.map(|place| (place, true)).collect();
        let is_column = program.flow.runs.iter().any(|run| run.places.contains(&variable));
        let is_comparable = ty.is_some() || !self.sibling.is_generic || is_column;
        if ty.is_some() || places.is_empty() {
            places.push((variable, is_comparable && places.is_empty()));
        }
        places
    }

    /// Notes the variables, and ends the step.
    pub fn report(&self, node: usize, on_exit: bool) -> TokenStream {
        let (program, observer, notes) = (self.program, local("__observer"), local("__notes"));
        let effects = self.cfg.effects(program, node);
        let mut readouts = TokenStream::new();
        for variable in readout_order(program) {
            let (it, readout) = (&program.variables[variable], Readout { node, variable, on_exit });
            let is_seen = self.seen.is_some_and(|seen| seen.contains(&readout));
            let is_touched = effects.is_some_and(|it| it.mentions.contains(&variable));
            let (name, deref) = (&it.name, it.pointee().map(|_| quote!(*)));
            for (place, is_column) in self.places(variable) {
                let fields = &program.places[place].column.fields;
                if is_seen && !it.is_output() {
                    let (value, cell) =
                        (quote!((#deref #name) #fields), is_column.then(|| quote!(cell)));
                    readouts.extend(self.note(quote!(see), Some(place), value, cell));
                } else if is_touched {
                    readouts.extend(quote!(#notes.lose(#place);));
                }
            }
        }
        let readouts = self.when_wanted(readouts);
        quote!(#readouts #observer.leave();)
    }
}
