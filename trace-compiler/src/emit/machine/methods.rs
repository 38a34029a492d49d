//! The bodies of a machine's methods: the scopes around their steps.

use proc_macro2::TokenStream;
use quote::quote;

use super::interface::Interface;
use super::nodes::{Nodes, taken};
use super::slots::Slots;
use super::types::Types;
use crate::emit::dead::{after_divergence, dead};
use crate::emit::hidden_return::{OnReturn, caught};
use crate::emit::inline::Inliner;
use crate::emit::mentions::{is_named, mention};
use crate::emit::paste;
use crate::emit::steps::steps;
use crate::emit::unasked::unasked_predicates;
use crate::lower::in_place::Access;
use crate::lower::{Cfg, MachineCfg, Method, Storage};
use crate::resolve::Effects;
use crate::resolve::program::{END, Program, START};
use crate::syntax::mentions::replace_variables;
use crate::syntax::tokens::{local, name_of, names_in};

pub struct Writer<'a> {
    pub program: &'a Program<'a>,
    pub cfg: &'a Cfg,
    pub interface: &'a Interface<'a>,
    pub storage: &'a Storage,
    pub types: Types<'a>,
}

impl Writer<'_> {
    fn slots(&self, method: Method) -> Slots<'_> {
        let all = if method == Method::Start { &[] } else { &self.storage.slots[..] };
        Slots { types: self.types, all }
    }

    pub fn body(&self, method: Method, dead_code: TokenStream) -> TokenStream {
        let Writer { program, interface, storage, .. } = *self;
        let hides_static = program.operations.iter().any(|it| it.code.effects.may_hide_static);
        if method == Method::Resume && hides_static {
            let (input, sink) = (local("input"), interface.outputs.ty().map(|_| local("output")));
            return quote!(Self::feed(self, ::core::option::Option::Some(#input), #sink));
        }
        let pauses = storage.pauses.iter().map(|pause| (pause.state, &pause.held[..]));
        let MachineCfg { cfg, roles } =
            MachineCfg::new(self.cfg, method, pauses, &storage.fixed, interface.inputs.is_mixed());
        let paths = cfg.graph.search([START], |_| true);
        let steps_run = (0..cfg.nodes.len()).filter(|&node| paths.reaches(node));
        let effects: Vec<_> = steps_run.filter_map(|node| cfg.effects(program, node)).collect();
        // There a `return` of any kind is a type error.
        let is_const = method == Method::Start && interface.is_const();
        let catches_returns = !is_const && effects.iter().any(|it| it.may_hide_exit());
        let jumps_out = !catches_returns && effects.iter().copied().any(Effects::exits);

        let (inliner, slots) = (Inliner::new(program, None), self.slots(method));
        let nodes = Nodes {
            interface,
            storage,
            types: self.types,
            slots,
            program_cfg: self.cfg,
            method,
            cfg: &cfg,
            roles: &roles,
            inliner: &inliner,
            catches_returns,
        };
        let in_guards = Inliner { replacements: slots.replacements(|_| true), ..inliner.clone() };
        let (steps, ends) = steps(&cfg, &in_guards, &nodes);
        let in_result = slots.replacements(|it| it.access[END] == Access::Reference);
        let result = paste::result(&inliner, Some(interface.runtime).filter(|_| jumps_out));
        let result = result.map(|result| in_result.apply(program, result));
        let code = match method {
            Method::Start => {
                let unasked = unasked_predicates(&inliner);
                match (ends, dead(quote!(#unasked #dead_code))) {
                    (true, dead) => quote!(#steps #dead #result),
                    (false, dead) => after_divergence(steps, quote!(#dead loop {})),
                }
            }
            _ if ends => quote!(#steps #result),
            _ => steps,
        };
        let (parameters, mut code) = self.with_variables(method, code, catches_returns);

        let (ty, value) = (&interface.result, local("__result"));
        let mut finished = quote!(::core::ops::ControlFlow::Break(#value));
        if method != Method::Start {
            finished = quote!(::core::result::Result::Ok(#finished));
        }
        if ends || jumps_out {
            let answer = if catches_returns { quote!(#value) } else { finished.clone() };
            code = quote!(let #value: #ty = '__exit: { #code }; return #answer;);
        }
        let pending = nodes.declare_pending();
        code = quote!(#pending #parameters #code);
        if method == Method::Feed && storage.pauses.iter().any(|it| !it.leftovers.is_empty()) {
            code = quote!('__wake: loop { #code });
        }
        if catches_returns {
            let before_first_input = method == Method::Start;
            let on_return = match before_first_input {
                true if interface.beginning.finishes => None,
                false if interface.can_finish => None,
                _ => Some(OnReturn::Refuse { program: &interface.sig.ident, before_first_input }),
            };
            let finish = OnReturn::Finish { result: ty, variable: &value, then: finished };
            code = caught(code, interface.runtime, on_return.unwrap_or(finish));
        }
        code
    }

    /// The declarations of the parameters, which the body's imports must not reach, and `code` with
    /// the other variables and the items. With `is_inner_scope`, arguments are moved in.
    fn with_variables(
        &self,
        method: Method,
        code: TokenStream,
        is_inner_scope: bool,
    ) -> (TokenStream, TokenStream) {
        let Writer { program, interface, storage, .. } = *self;
        let count = program.variables.iter().take_while(|it| it.is_parameter).count();
        let (parameters, lets) = (0..count, count..program.variables.len());
        let items = interface.items.in_method(method == Method::Start);
        if method == Method::Start {
            let moved =
                program.variables[..count].iter().filter(|_| is_inner_scope).map(|it| &it.name);
            let moved: TokenStream = moved.map(|name| quote!(let mut #name = #name;)).collect();
            // A parameter that nothing reads has a warning of ours.
            let used_later =
                mention(program, parameters.chain(lets.filter(|&id| is_named(program, id))));
            return (moved, quote!(#items #used_later #code));
        }
        let fixed: Vec<_> = storage.fixed.iter().map(|&id| program.variable_name(id)).collect();
        let code = replace_variables(quote!(#items #code), &|name| {
            fixed.contains(&name_of(name)).then(|| quote!((*#name)))
        });
        let named = names_in(&code);
        let declare = |id: usize| {
            let variable = &program.variables[id];
            let (name, ty) = (&variable.name, variable.ty.iter());
            let slot = self.slots(method).declare(id);
            if storage.fixed.contains(&id) {
                quote!(let #name = &mut self.#name;)
            } else if named.contains(&name_of(name)) && !variable.is_output() {
                quote!(#slot let mut #name #(: #ty)*; let _ = #name;)
            } else {
                quote!(#slot)
            }
        };
        let inputs = storage.pauses.iter().map(|pause| {
            let name = taken(pause);
            let ty = program.declaration(pause.state).and_then(|it| it.input.as_ref());
            quote!(let mut #name: #ty;)
        });
        let lets = lets.map(declare);
        (parameters.map(declare).collect(), quote!(#(#lets)* #(#inputs)* #code))
    }
}
