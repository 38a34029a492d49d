//! The body of a sibling.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{ConstParam, FnArg, GenericParam, Item, Type, TypeParam};

use super::Purpose;
use super::outline::outline;
use super::signature::Sibling;
use crate::emit::harness::{Readout, exits, in_order_of_looks, is_repeatable};
use crate::emit::{self, Dialect, Inliner};
use crate::invocation::invocation;
use crate::lower::Cfg;
use crate::resolve::program::{END, Program, START};
use crate::syntax::Declaration;
use crate::syntax::bindings;
use crate::syntax::tokens::{local, names_in, text};

#[derive(Clone, Copy)]
pub struct Body<'a> {
    program: &'a Program<'a>,
    cfg: &'a Cfg,
    /// The looks that rustc allows, or `None` to take none.
    seen: Option<&'a BTreeSet<Readout>>,
    sibling: &'a Sibling<'a>,
}

fn hooks() -> TokenStream {
    let runtime = invocation().runtime();
    quote!(#runtime::inspect::hooks)
}

impl<'a> Body<'a> {
    pub fn new(
        program: &'a Program<'a>,
        cfg: &'a Cfg,
        seen: &'a BTreeSet<Readout>,
        sibling: &'a Sibling<'a>,
    ) -> Self {
        Body { program, cfg, seen: Some(seen), sibling }
    }

    pub fn write(&self) -> TokenStream {
        let (hooks, outline, run) = (hooks(), outline(self.program), self.run());
        let [observer, recorder, outcome, result] =
            ["__observer", "__recorder", "__outcome", "__result"].map(local);
        if self.sibling.purpose == Purpose::Watch {
            let watch = local("watch");
            return quote!(let mut #observer = #hooks::Watcher::new(#outline, #watch); #run);
        }
        let (call, ty) = (self.call(), self.outcome());
        let caught = match self.program.source.function.sig.asyncness {
            Some(_) => {
                // An `async` block takes its type from the first `return`.
                let typed = emit::dead(quote!(let #result: #ty = loop {}; return #result;));
                quote!(#hooks::catch_async(async move { #typed #run }).await)
            }
            None => quote!(#hooks::catch(move || -> #ty { #run })),
        };
        let finish =
            if self.sibling.machine.is_some() { quote!(finish_machine) } else { quote!(finish) };
        let cell = match names_in(&self.sibling.result).contains("impl") {
            true => quote!(::core::option::Option::None),
            false => quote!(#hooks::Look(#result).cell()),
        };
        quote! {
            let mut #recorder = #hooks::Recorder::new(#outline);
            #call
            let #observer = &mut #recorder;
            let #outcome = #caught;
            #recorder.#finish(#outcome, |#result| #cell)
        }
    }

    fn outcome(&self) -> TokenStream {
        nameable(&self.sibling.outcome())
    }

    /// Notes the arguments.
    fn call(&self) -> TokenStream {
        let (hooks, recorder, call) = (hooks(), local("__recorder"), local("__call"));
        let generics = self.program.source.function.sig.generics.params.iter().map(|it| match it {
            GenericParam::Type(TypeParam { ident, .. }) => quote!(#call.type_argument::<#ident>();),
            GenericParam::Const(ConstParam { ident, .. }) => quote!(#call.const_argument(&#ident);),
            GenericParam::Lifetime(_) => TokenStream::new(),
        });
        let written = &self.program.source.function.sig.inputs;
        let arguments = self.sibling.parameters.iter().zip(written).map(|(parameter, written)| {
            let (value, name, is_slice) = match (parameter, written) {
                (FnArg::Typed(typed), FnArg::Typed(written)) => (
                    bindings(&typed.pat)[0].to_token_stream(),
                    text(&written.pat).replace("mut ", ""),
                    matches!(&*typed.ty, Type::Reference(it) if matches!(*it.elem, Type::Slice(_))),
                ),
                (FnArg::Receiver(it), _) | (_, FnArg::Receiver(it)) => {
                    (it.self_token.to_token_stream(), "self".to_owned(), false)
                }
            };
            let look = quote!(#hooks::Look(&#value));
            quote!(#call.argument(#name, #is_slice, #look.debug(), #look.expression());)
        });
        quote!(if let ::core::option::Option::Some(#call) = #recorder.call() { #(#generics)* #(#arguments)* })
    }

    /// From the `let`s to the result.
    fn run(&self) -> TokenStream {
        let (function, machine) = (&self.program.source.function, self.sibling.machine);
        let is_local = |item: &Item| match item {
            Item::Macro(it) if it.ident.is_some() => true,
            _ => !machine.is_some_and(|it| it.needs_body_items()) && is_repeatable(function, item),
        };
        let (patterns, prelude) = (&self.sibling.patterns, emit::prelude(function, is_local, true));
        let inputs = local("inputs");
        let iterator = machine
            .map(|_| quote!(let mut #inputs = ::core::iter::IntoIterator::into_iter(#inputs);));
        // A look depends on the traits of a type, so rustc must have inferred that by then.
        let has_untyped = self.program.variables.iter().any(|it| it.ty.is_none());
        let rehearsal = has_untyped.then(|| {
            let steps = Body { seen: None, ..*self }.steps();
            emit::dead(quote!(return { #steps };))
        });
        let steps = self.steps();
        quote!(#patterns #prelude #iterator #rehearsal #steps)
    }

    fn steps(&self) -> TokenStream {
        let inliner = Inliner::new(self.program, None);
        let (steps, ends) = emit::steps(self.cfg, &inliner, self);
        let result = self.program.result.as_ref();
        let result = match result.map(|it| inliner.code(it.tokens.clone(), &it.effects)) {
            _ if !ends => return steps,
            Some(result) => result,
            None if self.program.source.function.has_result() => quote!(::core::unreachable!()),
            None => quote!(()),
        };
        if self.sibling.machine.is_none() {
            return quote!(#steps #result);
        }
        // A `?` in the result has the program's type, not that of the machine's answer.
        let block = syn::parse2(quote!({ #result }));
        let result = block.map_or(result, |block| exits::redirect(&block, &invocation().runtime()));
        let (name, ty) = (local("__result"), nameable(&self.sibling.result));
        let finished = self.finished(&name);
        quote!(#steps let #name: #ty = '__exit: { #result }; #finished)
    }

    fn finished(&self, result: &Ident) -> TokenStream {
        match self.sibling.machine {
            Some(_) => quote!(::core::result::Result::Ok(::core::ops::ControlFlow::Break(#result))),
            None => quote!(#result),
        }
    }

    /// Calls a method of the notes with the value's `Debug` and, for a recording, its `code`.
    fn note(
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

    fn with_notes(&self, code: TokenStream) -> TokenStream {
        let (observer, notes) = (local("__observer"), local("__notes"));
        match self.seen {
            Some(_) => {
                quote!(if let ::core::option::Option::Some(#notes) = #observer.notes() { #code })
            }
            None => TokenStream::new(),
        }
    }

    /// The places of a variable that are looked at, each with whether it can be a column.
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
    fn report(&self, node: usize, on_exit: bool) -> TokenStream {
        let (program, observer, notes) = (self.program, local("__observer"), local("__notes"));
        let effects = self.cfg.effects(program, node);
        let mut looks = TokenStream::new();
        for variable in in_order_of_looks(program) {
            let (it, readout) = (&program.variables[variable], Readout { node, variable, on_exit });
            let is_seen = self.seen.is_some_and(|seen| seen.contains(&readout));
            let is_touched = effects.is_some_and(|it| it.mentions.contains(&variable));
            let (name, deref) = (&it.name, it.pointee().map(|_| quote!(*)));
            for (place, is_column) in self.places(variable) {
                let fields = &program.places[place].column.fields;
                if is_seen && !it.is_output() {
                    let (value, cell) =
                        (quote!((#deref #name) #fields), is_column.then(|| quote!(cell)));
                    looks.extend(self.note(quote!(see), Some(place), value, cell));
                } else if is_touched {
                    looks.extend(quote!(#notes.lose(#place);));
                }
            }
        }
        let looks = self.with_notes(looks);
        quote!(#looks #observer.leave();)
    }

    /// Binds the input of `operation`, or else leaves the function.
    fn take_input(&self, operation: &Declaration) -> Option<TokenStream> {
        let (machine, ty) = (self.sibling.machine?, operation.input.as_ref()?);
        let (runtime, inputs, input) = (invocation().runtime(), local("inputs"), local("__input"));
        let pattern = machine.inputs.wrap(operation, &input);
        let note = self.with_notes(self.note(
            quote!(input),
            None,
            quote!(#input),
            Some(quote!(expression)),
        ));
        Some(quote! {
            let #input: #ty = match ::core::iter::Iterator::next(&mut #inputs).map(#runtime::IntoInput::into_input) {
                ::core::option::Option::Some(#pattern) => #input,
                ::core::option::Option::None => {
                    return ::core::result::Result::Ok(::core::ops::ControlFlow::Continue(()));
                }
                _ => return ::core::result::Result::Err(#runtime::ResumeError::WrongInput),
            };
            #note
        })
    }

    fn hand_out(&self, operation: &Declaration, value: &Ident) -> Option<TokenStream> {
        let (sink, wrapped) =
            (local("output"), self.sibling.machine?.outputs.wrap(operation, value));
        let deref =
            matches!(&operation.output, Some(Type::Reference(it)) if it.mutability.is_some());
        let deref = deref.then(|| quote!(*));
        let note = self.with_notes(self.note(
            quote!(output),
            None,
            quote!(#deref #value),
            Some(quote!(cell)),
        ));
        Some(quote!(#note #sink(#wrapped);))
    }
}

impl Dialect for Body<'_> {
    fn step(&self, node: usize) -> TokenStream {
        let (program, observer, state) =
            (self.program, local("__observer"), self.cfg.nodes[node].state);
        let operation = match program.flow.states[state].operation {
            _ if self.cfg.nodes[node].is_refused => return quote!(::core::unreachable!();),
            Some(operation) => &program.operations[operation],
            None if state == START => return self.report(node, false),
            None => return quote!(#observer.enter(#END);),
        };
        let (declaration, effects) = (operation.declaration, &operation.code.effects);
        let code = match effects.exits() {
            true => exits::redirect(&declaration.body, &invocation().runtime()),
            false => operation.code.tokens.clone(),
        };
        let code = Inliner::new(program, None).code(code, effects);
        let hand_out = |value: &Ident| self.hand_out(declaration, value).unwrap_or_default();
        let mut body = emit::operation(program, state, code, &hand_out);
        if effects.exits() {
            let (result, ty) = (local("__result"), nameable(&self.sibling.result));
            let (report, finished) = (self.report(node, true), self.finished(&result));
            body = exits::step(body, &result, ty, quote!(#report return #finished;));
        }
        let (input, report) = (self.take_input(declaration), self.report(node, false));
        quote!(#observer.enter(#state); #input #body #report)
    }

    fn open(&self, node: usize, targets: &[usize], branches: Vec<TokenStream>) -> TokenStream {
        emit::opaque_guard(node, targets, branches)
    }
}

/// The type as a `let` can have it.
fn nameable(ty: &Type) -> TokenStream {
    struct Infer;

    impl VisitMut for Infer {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            match ty {
                Type::ImplTrait(_) => *ty = syn::parse_quote!(_),
                _ => visit_mut::visit_type_mut(self, ty),
            }
        }
    }

    let mut ty = ty.clone();
    Infer.visit_type_mut(&mut ty);
    ty.into_token_stream()
}
