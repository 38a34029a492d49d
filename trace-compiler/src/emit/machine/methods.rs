//! The bodies of a machine's methods.
//!
//! Each is the program's cfg with further nodes around every state that has an input: to load the
//! variables, to take the input, and to store the variables again.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Item;

use super::interface::Interface;
use super::storage::{Pause, Storage};
use crate::emit::harness::exits;
use crate::emit::{self, Dialect, Inliner, opaque_guard};
use crate::lower::{Cfg, Node};
use crate::resolve::Effects;
use crate::resolve::program::Program;
use crate::resolve::program::{Decision, START};
use crate::syntax::lifetimes::name_lifetimes;
use crate::syntax::tokens::{local, name_of, names_in};

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// From `start` to the first pause.
    Start,
    /// From a pause to the next.
    Resume,
    /// From a pause until the inputs run out.
    Feed,
}

#[derive(Clone, Copy)]
enum Role<'a> {
    Step,
    /// Goes to where the machine has paused.
    Wake,
    Load,
    /// Leads to the operation, then to `Refuse` and `Store` as far as they are possible.
    Take(&'a Pause),
    Store(&'a Pause),
    Refuse(&'a Pause),
}

pub struct Writer<'a> {
    pub program: &'a Program<'a>,
    pub interface: &'a Interface<'a>,
    pub storage: &'a Storage,
}

struct Body<'a> {
    writer: &'a Writer<'a>,
    method: Method,
    cfg: &'a Cfg,
    roles: &'a [Role<'a>],
    inliner: &'a Inliner<'a>,
}

impl<'a> Writer<'a> {
    pub fn body(&self, method: Method, unrun: TokenStream) -> TokenStream {
        let (program, (cfg, roles)) = (self.program, self.cfg(method));
        let inliner = Inliner::new(program, None);
        let body = Body { writer: self, method, cfg: &cfg, roles: &roles, inliner: &inliner };
        let (steps, ends) = emit::steps(&cfg, &inliner, &body);
        let result = program
            .result
            .as_ref()
            .filter(|_| ends)
            .map(|it| inliner.code(it.tokens.clone(), &it.effects));
        let unrun = (method == Method::Start).then(|| emit::unrun(&inliner, unrun));

        let paths = cfg.graph.search([START], |_| true);
        let mut steps_run = (0..cfg.nodes.len()).filter(|&node| paths.reaches(node));
        let exits = steps_run.any(|node| cfg.effects(program, node).is_some_and(Effects::exits));
        let (ty, value) = (&self.interface.result, local("__result"));
        let mut code = quote!(#steps #unrun #result);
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

        let (function, in_methods) = (&program.source.function, !self.interface.needs_body_items());
        let is_local =
            |item: &Item| in_methods || matches!(item, Item::Macro(it) if it.ident.is_some());
        if method == Method::Start {
            let prelude = emit::prelude(function, is_local, true);
            return quote!(#prelude #code);
        }
        let (variables, items) = (self.variables(&code), emit::prelude(function, is_local, false));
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

    fn cfg(&self, method: Method) -> (Cfg, Vec<Role<'a>>) {
        let Cfg { mut nodes, shared, .. } = Cfg::of(self.program);
        let mut roles = vec![Role::Step; nodes.len()];
        let mut add = |nodes: &mut Vec<Node>, node, role| {
            nodes.push(node);
            roles.push(role);
            nodes.len() - 1
        };
        let extra = |effects: Effects, next: Option<Vec<usize>>| Node {
            effects: Some(effects),
            ..Node::new(START, next.map(Decision::Open))
        };
        let nothing = || Effects { assigns: Some(BTreeSet::new()), ..Effects::default() };
        let (mut loads, mut gates) = (Vec::new(), Vec::new());
        for pause in &self.storage.pauses {
            let store = || {
                extra(
                    Effects {
                        uses: pause.held.iter().map(|&id| (id, Span::call_site())).collect(),
                        ..nothing()
                    },
                    None,
                )
            };
            // Every edge into the state now leads to its gate.
            let step = std::mem::replace(&mut nodes[pause.state], store());
            let mut ways = vec![add(&mut nodes, step, Role::Step)];
            ways.extend(
                self.interface
                    .inputs
                    .is_mixed()
                    .then(|| add(&mut nodes, store(), Role::Refuse(pause))),
            );
            let take = if method == Method::Feed {
                ways.push(add(&mut nodes, store(), Role::Store(pause)));
                nodes[pause.state] = extra(nothing(), Some(ways));
                gates.push((pause.state, Role::Take(pause)));
                pause.state
            } else {
                gates.push((pause.state, Role::Store(pause)));
                add(&mut nodes, extra(nothing(), Some(ways)), Role::Take(pause))
            };
            let assigns = Some(pause.held.iter().chain(&self.storage.fixed).copied().collect());
            let next = Some(Decision::Go(take, Span::call_site().into()));
            loads.push(add(
                &mut nodes,
                Node { next, ..extra(Effects { assigns, ..nothing() }, None) },
                Role::Load,
            ));
        }
        if method != Method::Start {
            nodes[START] = extra(nothing(), Some(loads));
            gates.push((START, Role::Wake));
        }
        gates.into_iter().for_each(|(node, role)| roles[node] = role);
        (
            if method == Method::Start {
                Cfg::new(nodes, shared)
            } else {
                Cfg::resumed(nodes, shared)
            },
            roles,
        )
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

    fn operation(&self, node: usize) -> TokenStream {
        let Writer { interface, program, storage } = self.writer;
        let state = self.cfg.nodes[node].state;
        let Some(operation) =
            program.flow.states[state].operation.map(|it| &program.operations[it])
        else {
            return TokenStream::new();
        };
        let (declaration, effects) = (operation.declaration, &operation.code.effects);
        let body = if effects.exits() {
            exits::redirect(&declaration.body, interface.runtime)
        } else {
            operation.code.tokens.clone()
        };
        let (sink, input) = (local("output"), local("__input"));
        let hand_out = |value: &Ident| {
            let value = interface.outputs.wrap(declaration, value);
            quote!(#sink(#value);)
        };
        let body = emit::operation(program, state, self.inliner.code(body, effects), &hand_out);
        let taken = storage.pauses.iter().filter(|pause| pause.state == state).map(taken);
        quote!(#(let #input = #taken;)* #body)
    }
}

impl Dialect for Body<'_> {
    fn step(&self, node: usize) -> TokenStream {
        match self.roles[node] {
            Role::Step if self.cfg.nodes[node].is_refused => quote!(::core::unreachable!();),
            Role::Step => self.operation(node),
            Role::Store(pause) => self.store(pause, None),
            Role::Refuse(pause) => self.store(pause, Some(self.error(quote!(WrongInput)))),
            Role::Wake | Role::Load | Role::Take(_) => TokenStream::new(),
        }
    }

    fn open(&self, node: usize, targets: &[usize], branches: Vec<TokenStream>) -> TokenStream {
        match self.roles[node] {
            Role::Wake => self.wake(branches),
            Role::Take(pause) => self.take(pause, branches),
            _ => opaque_guard(node, targets, branches),
        }
    }
}
