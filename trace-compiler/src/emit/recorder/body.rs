//! The body of a sibling.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{ConstParam, FnArg, GenericParam, Item, Type, TypeParam};

use super::notes::{Notes, hooks};
use super::outline::outline;
use super::signature::{Purpose, Sibling};
use crate::emit::dead::{any_value, dead};
use crate::emit::hidden_return::{OnReturn, caught};
use crate::emit::inline::Inliner;
use crate::emit::item::is_repeatable;
use crate::emit::item::prelude;
use crate::emit::mentions;
use crate::emit::paste::{self, Exit, StepHooks};
use crate::emit::pausing::{Frame, Pausing};
use crate::emit::readouts::{Carried, Readout};
use crate::emit::shadowed::Shadowed;
use crate::emit::steps::{Dialect, steps};
use crate::invocation::invocation;
use crate::lower::Cfg;
use crate::resolve::Effects;
use crate::resolve::program::Program;
use crate::syntax::tokens::{local, names_in, text};
use crate::syntax::{Declaration, bindings};

#[derive(Clone, Copy)]
pub struct Body<'a> {
    program: &'a Program<'a>,
    cfg: &'a Cfg,
    sibling: &'a Sibling<'a>,
    notes: Notes<'a>,
    carried: &'a Carried,
}

impl<'a> Body<'a> {
    pub fn new(
        program: &'a Program<'a>,
        cfg: &'a Cfg,
        (seen, carried): (&'a BTreeSet<Readout>, &'a Carried),
        sibling: &'a Sibling<'a>,
    ) -> Self {
        let notes = Notes { program, cfg, seen: Some(seen), sibling };
        Body { program, cfg, sibling, notes, carried }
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
                let typed = dead(quote!(let #result: #ty = loop {}; return #result;));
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

    /// The program's result as it can be named among the body's items, and the aliases for that.
    fn result_type(&self) -> (Type, TokenStream) {
        // No alias can stand for a parameter of the `impl`.
        if self.sibling.is_generic {
            return (self.sibling.result.clone(), TokenStream::new());
        }
        let mut shadowed = Shadowed::new(self.program.source, None);
        (shadowed.ty(&self.sibling.result), shadowed.aliases())
    }

    /// From the `let`s to the result.
    fn run(&self) -> TokenStream {
        let (function, machine) = (&self.program.source.function, self.sibling.machine);
        let is_local = |item: &Item| match item {
            Item::Macro(it) if it.ident.is_some() => true,
            _ => {
                machine.is_none_or(|it| it.items.home(item) != crate::emit::machine::Home::Module)
                    && is_repeatable(function, item)
            }
        };
        let [prelude, items] = [true, false].map(|it| prelude(self.program.source, is_local, it));
        // A readout depends on the traits of a type, so rustc must have inferred that by then.
        let has_untyped = self.program.variables.iter().any(|it| it.ty.is_none());
        let for_inference = has_untyped.then(|| {
            let steps = Body { notes: Notes { seen: None, ..self.notes }, ..*self }.steps();
            dead(quote!(return { #steps };))
        });
        let (for_inference, patterns) = (for_inference.unwrap_or_default(), &self.sibling.patterns);
        let mut code = if self.carried.drops() {
            let inliner = &Inliner::new(self.program, None);
            let (result, dead_code) = (self.result(), TokenStream::new());
            let frame = Frame { prelude, items, dead_code, result, for_inference };
            Pausing { cfg: self.cfg, carried: self.carried, inliner, dialect: self }.write(&frame)
        } else {
            let steps = self.steps();
            quote!(#prelude #for_inference #steps)
        };
        let aliases = self.result_type().1;
        if !aliases.is_empty() {
            code = quote!(#aliases { #code });
        }
        let Some(machine) = machine else { return quote!(#patterns #code) };
        if self.catches_returns() {
            let (result, variable) = (&machine.result, &local("__result"));
            let on_return = OnReturn::Finish { result, variable, then: finished(variable) };
            if !self.carried.drops() {
                code = quote!(return { #code };);
            }
            code = caught(code, machine.runtime, on_return);
        }
        let inputs = local("inputs");
        quote!(#patterns let mut #inputs = ::core::iter::IntoIterator::into_iter(#inputs); #code)
    }

    /// Whether a macro may `return` the result of a machine, where the answer is of another type.
    fn catches_returns(&self) -> bool {
        let mut effects =
            (0..self.cfg.nodes.len()).filter_map(|it| self.cfg.effects(self.program, it));
        self.sibling.machine.is_some() && effects.any(Effects::may_hide_exit)
    }

    fn steps(&self) -> TokenStream {
        let (steps, ends) = steps(self.cfg, &Inliner::new(self.program, None), self);
        let result = ends.then(|| self.result());
        quote!(#steps #result)
    }

    /// What follows `end`.
    fn result(&self) -> TokenStream {
        // A `?` in the result has the program's type, not that of the machine's answer.
        let runtime = self.sibling.machine.map(|it| it.runtime);
        let result = match paste::result(&Inliner::new(self.program, None), runtime) {
            Some(result) => result,
            None if self.program.source.function.has_result() => any_value(),
            None => quote!(()),
        };
        if self.sibling.machine.is_none() {
            return result;
        }
        let (name, ty) = (local("__result"), nameable(&self.result_type().0));
        let finished = self.finished(&name);
        quote!(let #name: #ty = '__exit: { #result }; #finished)
    }

    /// What to `return` for this result.
    fn finished(&self, result: &Ident) -> TokenStream {
        match self.sibling.machine {
            Some(_) if !self.catches_returns() => finished(result),
            _ => quote!(#result),
        }
    }

    /// Binds the input of `operation`, or else leaves the function.
    fn take_input(&self, operation: &Declaration) -> Option<TokenStream> {
        let (machine, ty) = (self.sibling.machine?, operation.input.as_ref()?);
        let (runtime, inputs, input) = (invocation().runtime(), local("inputs"), local("__input"));
        let pattern = machine.inputs.wrap(operation, &input);
        let note = self.notes.when_wanted(self.notes.note(
            quote!(input),
            None,
            quote!(#input),
            Some(quote!(expression)),
        ));
        let give = if self.catches_returns() { quote!(break '__pause) } else { quote!(return) };
        Some(quote! {
            let #input: #ty = match ::core::iter::Iterator::next(&mut #inputs).map(#runtime::IntoInput::into_input) {
                ::core::option::Option::Some(#pattern) => #input,
                ::core::option::Option::None => {
                    #give (::core::result::Result::Ok(::core::ops::ControlFlow::Continue(())));
                }
                _ => #give (::core::result::Result::Err(#runtime::ResumeError::WrongInput)),
            };
            #note
        })
    }
}

impl StepHooks for Body<'_> {
    fn enter(&self, node: usize) -> TokenStream {
        let (observer, state) = (local("__observer"), self.cfg.nodes[node].state);
        let input = self.program.declaration(state).and_then(|it| self.take_input(it));
        quote!(#observer.enter(#state); #input)
    }

    fn open_list(&self, _: &Declaration) -> TokenStream {
        let notes = local("__notes");
        self.notes.when_wanted(quote!(#notes.open_list();))
    }

    fn hand_out(&self, operation: &Declaration, value: &Ident) -> TokenStream {
        let Some(machine) = self.sibling.machine else { return TokenStream::new() };
        let (sink, wrapped) = (local("output"), machine.outputs.wrap(operation, value));
        let deref =
            matches!(&operation.output, Some(Type::Reference(it)) if it.mutability.is_some());
        let deref = deref.then(|| quote!(*));
        let note = self.notes.when_wanted(self.notes.note(
            if operation.has_sink { quote!(item) } else { quote!(output) },
            None,
            quote!(#deref #value),
            Some(quote!(cell)),
        ));
        quote!(#note #sink(#wrapped);)
    }

    fn leave(&self, node: usize) -> TokenStream {
        let (mentions, report) =
            (mentions::after(self.program, self.cfg, node), self.notes.report(node, false));
        quote!(#mentions #report)
    }

    fn exit(&self, node: usize, result: &Ident) -> Exit {
        let (report, finished) = (self.notes.report(node, true), self.finished(result));
        Exit::Intercept {
            runtime: invocation().runtime(),
            ty: nameable(&self.result_type().0),
            leave: quote!(#report return #finished;),
        }
    }
}

impl Dialect for Body<'_> {
    fn step(&self, node: usize) -> TokenStream {
        paste::step(&Inliner::new(self.program, None), self.cfg, node, self)
    }
}

/// A machine's answer with this result.
fn finished(result: &Ident) -> TokenStream {
    quote!(::core::result::Result::Ok(::core::ops::ControlFlow::Break(#result)))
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
