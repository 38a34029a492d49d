//! The copy of the user's function that reports each step.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Item, ReturnType};

use super::signature::{beside, inputs, watcher};
use super::{Harness, Mark, Readout, exits};
use crate::emit::{self, Dialect, Inliner, Report};
use crate::resolve::program::{END, START};
use crate::syntax::output_variable;
use crate::syntax::tokens::{local, name_of, names_in};

impl Harness<'_> {
    pub(super) fn copy_name(&self) -> Ident {
        format_ident!("__traced_{}", name_of(&self.program.source.function.sig.ident))
    }

    pub(super) fn copy(&self) -> TokenStream {
        let (program, run) = (self.program, local("__run"));
        let inliner = Inliner::new(program, Some(self));
        let (steps, ends) = emit::steps(self.cfg, &inliner, self);
        let result = match &program.result {
            _ if !ends => None,
            Some(result) => Some(inliner.code(result.tokens.clone(), &result.effects)),
            None => program.source.function.has_result().then(|| quote!(#run.refuse(#END))),
        };
        // A macro must stay, as it may name the variables.
        let prelude = emit::prelude(
            &program.source.function,
            |item| matches!(item, Item::Macro(it) if it.ident.is_some()),
            true,
        );
        let predicates = (0..program.source.predicates.len()).map(|id| inliner.ask(id));
        let dead = emit::dead(quote!(#(#predicates;)*));
        let sig = self.signature();
        let lints = program.source.function.attrs.iter().filter(|it| it.path().is_ident("allow"));
        let lints = lints.map(|attr| &attr.meta);
        let function = quote!(#(#[#lints])* #sig { #run.begin(); #prelude #steps #dead #result });
        match self.owner {
            Some(owner) => beside(owner, sig, function),
            None => function,
        }
    }

    /// Shows the judge every variable in sight, and ends the step.
    fn report(&self, node: usize, on_exit: bool) -> TokenStream {
        let run = local("__run");
        let effects = self.cfg.effects(self.program, node);
        let looks = self.order.iter().map(|&variable| {
            let it = &self.variables[variable];
            let readout = Readout { node, variable, on_exit };
            let is_touched = effects.is_none_or(|it| it.mentions.contains(&variable));
            let places =
                self.program.places.iter().enumerate().filter(|it| it.1.variable == variable);
            if !self.readouts.sees(readout) {
                let may_change = |it: &crate::resolve::Effects| {
                    !on_exit
                        || it.assigns_on_exit.as_ref().is_some_and(|it| it.contains(&variable))
                        || it.changes.contains_key(&variable) && it.uses.contains_key(&variable)
                };
                let places =
                    places.map(|it| it.0).filter(|_| is_touched && effects.is_some_and(may_change));
                return quote!(#(#run.lose(#places);)*);
            }
            let name = &it.name;
            let value = if it.pointee().is_some() { quote!((*#name)) } else { quote!(#name) };
            let look = if self.is_watched(variable) {
                let watcher = watcher(variable);
                quote!(#watcher(&#run, &#value);)
            } else if is_touched || !it.is_plain() {
                self.look_inside(variable, &value)
            } else {
                return TokenStream::new();
            };
            self.mark(Mark::Readout(readout), look)
        });
        quote!(#(#looks)* #run.leave();)
    }

    /// The predicates that can be evaluated after `node`, as a slice for the judge.
    fn questions(&self, node: usize, inliner: &Inliner<'_>) -> TokenStream {
        let questions = self.readouts.askable(node).map(|id| {
            let body = self.mark(Mark::Predicate(id), inliner.body(id));
            self.mark(Mark::Survey(node, id), quote!((#id, &|| -> bool #body)))
        });
        quote!(&[#(#questions),*])
    }

    /// The function itself, for a probe in which it is called. It follows the guards inferred so far.
    pub fn original(&self) -> TokenStream {
        let (program, runtime) = (self.program, &self.runtime);
        if program.source.options.machine.is_some() {
            return emit::stub(program.source);
        }
        let open = |node: usize, targets: &[usize], branches: Vec<TokenStream>| {
            let (state, questions) =
                (self.cfg.nodes[node].state, self.questions(node, &Inliner::new(program, None)));
            let states = targets.iter().map(|&target| self.cfg.nodes[target].state);
            quote!(match #runtime::follow(#state, #questions) {
                #(#states => { #branches })*
                _ => ::core::unreachable!(),
            })
        };
        emit::function(
            &program.source.function,
            emit::body(program, self.cfg, &open, TokenStream::new()),
        )
    }
}

impl Dialect for Harness<'_> {
    fn step(&self, node: usize) -> TokenStream {
        let (program, run, state) = (self.program, local("__run"), self.cfg.nodes[node].state);
        if self.cfg.nodes[node].is_refused {
            return quote!(#run.refuse(#state););
        }
        let Some(operation) =
            program.flow.states[state].operation.map(|it| &program.operations[it])
        else {
            return if state == START {
                self.report(node, false)
            } else {
                quote!(#run.enter(#END);)
            };
        };
        let (inliner, effects) = (Inliner::new(program, Some(self)), &operation.code.effects);
        let report = self.report(node, false);
        let enter = match (
            &operation.declaration.input,
            program.flow.states[state].operation.map(inputs),
        ) {
            (Some(_), inputs) => {
                let input = local("__input");
                quote!(#run.wait(#state); let #input = #inputs.take();)
            }
            _ => quote!(#run.enter(#state);),
        };
        let hand_out = |value: &Ident| {
            let name = output_variable(&operation.declaration.name);
            let watched = (0..self.variables.len())
                .filter(|&id| self.variables[id].name == name && self.is_watched(id));
            let looks = watched.map(|id| {
                let (watcher, deref) =
                    (watcher(id), self.variables[id].pointee().map(|_| quote!(*)));
                quote!(#watcher(&#run, &#deref #value);)
            });
            looks.collect()
        };
        if !effects.exits() {
            let body = emit::operation(
                program,
                state,
                inliner.code(operation.code.tokens.clone(), effects),
                &hand_out,
            );
            return quote!(#enter #body #report);
        }
        let body =
            inliner.code(exits::redirect(&operation.declaration.body, &self.runtime), effects);
        let (body, result) = (emit::operation(program, state, body, &hand_out), local("__result"));
        let ty = match &program.source.function.sig.output {
            ReturnType::Type(_, ty) if !names_in(ty).contains("impl") => ty.to_token_stream(),
            _ => quote!(_),
        };
        let report_exit = self.report(node, true);
        let step = exits::step(body, &result, ty, quote!(#report_exit return #result;));
        quote!(#enter #step #report)
    }

    fn open(&self, node: usize, targets: &[usize], branches: Vec<TokenStream>) -> TokenStream {
        let (run, other) = (local("__run"), local("__other"));
        let questions = self.questions(node, &Inliner::new(self.program, Some(self)));
        let states = targets.iter().map(|&target| self.cfg.nodes[target].state);
        quote!(match #run.choose(#questions) {
            #(#states => { #branches })*
            #other => #run.refuse(#other),
        })
    }
}

impl Report for Harness<'_> {
    fn ask(&self, predicate: usize, body: TokenStream) -> TokenStream {
        // As `Fn`, the closure cannot change a variable.
        let (run, body) = (local("__run"), self.mark(Mark::Predicate(predicate), body));
        quote!(#run.ask(#predicate, &|| -> bool #body))
    }

    fn scrutinee(&self, predicate: usize, expr: TokenStream) -> TokenStream {
        if self.program.predicates[predicate].code.is_place {
            return expr;
        }
        let (runtime, run, value) = (&self.runtime, local("__run"), local("__value"));
        let pure = self.mark(Mark::Predicate(predicate), quote!({ let _ = &(#expr); }));
        quote!((match #expr {
            #value => {
                #run.matched(#predicate, #runtime::Shown(&#value).debug());
                if false { loop {} let _: &dyn ::core::ops::Fn() = &|| #pure; }
                #value
            }
        }))
    }
}
