//! The bodies of a machine's methods.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Item;

use super::interface::Interface;
use super::storage::{Pause, Storage};
use crate::emit::dead::dead_with_predicates;
use crate::emit::inline::Inliner;
use crate::emit::item::prelude;
use crate::emit::paste::{self, Exit, StepHooks};
use crate::emit::steps::{Dialect, opaque_guard, steps};
use crate::lower::{Cfg, MachineCfg, Method, Role};
use crate::resolve::Effects;
use crate::resolve::program::{Program, START};
use crate::syntax::Declaration;
use crate::syntax::lifetimes::name_lifetimes;
use crate::syntax::tokens::{local, name_of, names_in};

pub struct Writer<'a> {
    pub program: &'a Program<'a>,
    pub cfg: &'a Cfg,
    pub interface: &'a Interface<'a>,
    pub storage: &'a Storage,
}

struct Body<'a> {
    writer: &'a Writer<'a>,
    method: Method,
    cfg: &'a Cfg,
    roles: &'a [Role],
    inliner: &'a Inliner<'a>,
}

impl Writer<'_> {
    pub fn body(&self, method: Method, dead_code: TokenStream) -> TokenStream {
        let Writer { program, cfg, interface, storage } = *self;
        let pauses = storage.pauses.iter().map(|pause| (pause.state, &pause.held[..]));
        let MachineCfg { cfg, roles } =
            MachineCfg::new(cfg, method, pauses, &storage.fixed, interface.inputs.is_mixed());
        let inliner = Inliner::new(program, None);
        let body = Body { writer: self, method, cfg: &cfg, roles: &roles, inliner: &inliner };
        let (steps, ends) = steps(&cfg, &inliner, &body);
        let result = paste::result(&inliner, Some(interface.runtime)).filter(|_| ends);
        let dead_code =
            (method == Method::Start).then(|| dead_with_predicates(&inliner, dead_code));

        let paths = cfg.graph.search([START], |_| true);
        let mut steps_run = (0..cfg.nodes.len()).filter(|&node| paths.reaches(node));
        let exits = steps_run.any(|node| cfg.effects(program, node).is_some_and(Effects::exits));
        let (ty, value) = (&self.interface.result, local("__result"));
        let mut code = quote!(#steps #dead_code #result);
        if ends || exits {
            let (label, finished) =
                (exits.then(|| quote!('__exit:)), quote!(::core::ops::ControlFlow::Break(#value)));
            let finished = if method == Method::Start {
                finished
            } else {
                quote!(::core::result::Result::Ok(#finished))
            };
            code = quote!(let #value: #ty = #label { #code }; #finished);
        }

        let in_methods = !self.interface.needs_body_items();
        let is_local =
            |item: &Item| in_methods || matches!(item, Item::Macro(it) if it.ident.is_some());
        if method == Method::Start {
            let prelude = prelude(program.source, is_local, true);
            return quote!(#prelude #code);
        }
        let (variables, items) = (self.variables(&code), prelude(program.source, is_local, false));
        let (fixed, code) = (
            self.storage.names(&self.storage.fixed),
            self.storage.through_references(quote!(#items #code)),
        );
        let inputs = local("inputs");
        let iterator = (method == Method::Feed)
            .then(|| quote!(let mut #inputs = ::core::iter::IntoIterator::into_iter(#inputs);));
        quote!(#iterator #(let #fixed = &mut self.#fixed;)* #variables #code)
    }

    /// Declares the variables anew, and one for each input.
    fn variables(&self, code: &TokenStream) -> TokenStream {
        let (named, mut declarations) = (names_in(code), TokenStream::new());
        for (id, variable) in self.program.variables.iter().enumerate() {
            let (name, ty) = (&variable.name, variable.ty.iter());
            let is_needed = variable.ty.is_some() || named.contains(&name_of(name));
            if is_needed && !variable.is_output() && !self.storage.fixed.contains(&id) {
                declarations.extend(quote!(let mut #name #(: #ty)*;));
            }
        }
        for pause in &self.storage.pauses {
            let (name, ty) = (
                taken(pause),
                self.program.declaration(pause.state).and_then(|it| it.input.as_ref()),
            );
            declarations.extend(quote!(let mut #name: #ty;));
        }
        quote!(#declarations)
    }
}

/// Holds an input from where it is taken to its operation.
fn taken(pause: &Pause) -> Ident {
    local(&format!("__input{}", pause.state))
}

impl Body<'_> {
    fn store(&self, pause: &Pause, answer: Option<TokenStream>) -> TokenStream {
        let Writer { interface, storage, .. } = self.writer;
        let (saved, name, held) =
            (Storage::saved(interface), &pause.name, storage.names(&pause.held));
        let paused = quote!(#saved::#name { #(#held),* });
        if self.method != Method::Start {
            let goes_on = if interface.can_finish {
                quote!(::core::ops::ControlFlow::Continue(()))
            } else {
                quote!(())
            };
            let answer = answer
                .or(interface.can_refuse().then(|| quote!(::core::result::Result::Ok(#goes_on))));
            // Most inputs leave a machine where it is, and LLVM does not see that the store is idle.
            let may_be_idle =
                self.method == Method::Resume && storage.is_always_whole && pause.held.is_empty();
            return match may_be_idle {
                true => {
                    quote!(if !::core::matches!(self.paused, #paused) { self.paused = #paused; } return #answer;)
                }
                false => quote!(self.paused = #paused; return #answer;),
            };
        }
        let fixed = storage.names(&storage.fixed);
        let machine = quote!(Self { paused: #paused, #(#fixed),* });
        if interface.beginning.finishes {
            quote!(return ::core::ops::ControlFlow::Continue(#machine);)
        } else {
            quote!(return #machine;)
        }
    }

    fn error(&self, variant: TokenStream) -> TokenStream {
        let runtime = self.writer.interface.runtime;
        quote!(::core::result::Result::Err(#runtime::ResumeError::#variant))
    }

    fn wake(&self, branches: Vec<TokenStream>) -> TokenStream {
        let Writer { interface, storage, .. } = self.writer;
        let saved = Storage::saved(interface);
        let arms = storage.pauses.iter().zip(branches).map(|(Pause { name, held, .. }, branch)| {
            let (variables, fields): (Vec<_>, Vec<_>) = storage.names(held).zip(held).map(|(name, id)| (name, local(&format!("__held{id}")))).unzip();
            quote!(#saved::#name { #(#variables: #fields),* } => { #(#variables = #fields;)* #branch })
        });
        let finished = match interface.can_refuse() {
            true => self.error(quote!(Finished)),
            false => quote!(::core::panic!(
                "the machine is resumed after one of its operations has panicked"
            )),
        };
        let (placeholder, exit) =
            (Storage::finished(interface), interface.can_refuse().then(|| quote!(return)));
        let paused = match storage.is_always_whole {
            true => quote!(self.paused),
            false => quote!(::core::mem::replace(&mut self.paused, #placeholder)),
        };
        quote!(match #paused { #(#arms)* #[allow(unreachable_patterns)] _ => #exit #finished, })
    }

    fn take(&self, pause: &Pause, branches: Vec<TokenStream>) -> TokenStream {
        let Writer { interface, program, .. } = self.writer;
        let (value, taken, runtime) = (local("__value"), taken(pause), interface.runtime);
        let pattern = program.declaration(pause.state).map(|it| interface.inputs.wrap(it, &value));
        let mut branches = branches.into_iter();
        let (step, refusal) =
            (branches.next(), interface.inputs.is_mixed().then(|| branches.next()));
        let refusal = refusal.iter();
        if self.method == Method::Resume {
            let input = local("input");
            return quote!(match #input { #pattern => { #taken = #value; #step } #(_ => { #refusal })* });
        }
        let (inputs, store) = (local("inputs"), branches.next());
        let mut ty = interface.input_type();
        name_lifetimes(&mut ty, "'input");
        quote!(match ::core::iter::Iterator::next(&mut #inputs).map(<__Inputs::Item as #runtime::IntoInput<#ty>>::into_input) {
            ::core::option::Option::Some(#pattern) => { #taken = #value; #step }
            #(::core::option::Option::Some(_) => { #refusal })*
            ::core::option::Option::None => { #store }
        })
    }
}

impl StepHooks for Body<'_> {
    fn enter(&self, node: usize) -> TokenStream {
        let (input, state) = (local("__input"), self.cfg.nodes[node].state);
        let taken = self.writer.storage.pauses.iter().filter(|it| it.state == state).map(taken);
        quote!(#(let #input = #taken;)*)
    }

    fn hand_out(&self, operation: &Declaration, value: &Ident) -> TokenStream {
        let (sink, value) = (local("output"), self.writer.interface.outputs.wrap(operation, value));
        quote!(#sink(#value);)
    }

    fn exit(&self, _: usize, _: &Ident) -> Exit {
        Exit::Break { runtime: self.writer.interface.runtime.clone() }
    }
}

impl Dialect for Body<'_> {
    fn step(&self, node: usize) -> TokenStream {
        let pauses = &self.writer.storage.pauses;
        match self.roles[node] {
            Role::Step => paste::step(self.inliner, self.cfg, node, self),
            Role::Store(pause) => self.store(&pauses[pause], None),
            Role::Refuse(pause) => self.store(&pauses[pause], Some(self.error(quote!(WrongInput)))),
            Role::Wake | Role::Load | Role::Take(_) => TokenStream::new(),
        }
    }

    fn open(&self, node: usize, targets: &[usize], branches: Vec<TokenStream>) -> TokenStream {
        match self.roles[node] {
            Role::Wake => self.wake(branches),
            Role::Take(pause) => self.take(&self.writer.storage.pauses[pause], branches),
            _ => opaque_guard(node, targets, branches),
        }
    }
}
