//! The copy of the user's function that reports each step.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Item, ReturnType};

use super::signature::{beside, inputs, watcher};
use super::twin::Twin;
use super::writer::{Harness, Mark};
use crate::emit::dead::dead;
use crate::emit::inline::{GuardHooks, Inliner};
use crate::emit::inspected::Inspected;
use crate::emit::item::{function, prelude};
use crate::emit::paste::{self, Exit, StepHooks};
use crate::emit::pausing::{Frame, Pausing};
use crate::emit::readouts::Readout;
use crate::emit::siblings::{Siblings, siblings};
use crate::emit::steps::{Dialect, steps};
use crate::emit::{plain, whole};
use crate::resolve::program::{Decision, END, Guard};
use crate::syntax::tokens::{local, names_in};
use crate::syntax::{Declaration, output_variable};

impl Harness<'_> {
    pub(super) fn copy(&self) -> TokenStream {
        let (program, run) = (self.program, local("__run"));
        let inliner = Inliner::new(program, Some(self));
        let no_result = || program.source.function.has_result().then(|| quote!(#run.refuse(#END)));
        let result = paste::result(&inliner, None).or_else(no_result).unwrap_or_default();
        // A macro must stay, as it may name the variables.
        let is_macro = |item: &Item| matches!(item, Item::Macro(it) if it.ident.is_some());
        let [prelude, items] = [true, false].map(|lets| prelude(program.source, is_macro, lets));
        let predicates = (0..program.source.predicates.len()).map(|id| inliner.ask(id));
        let Twin { before, after } = self.twin();
        let dead_code = dead(quote!(#(#predicates;)* #after));
        let carried = &self.readouts.carried;
        let body = if carried.drops() {
            let frame = Frame { prelude, items, dead_code, result, for_inference: quote!() };
            Pausing { cfg: self.cfg, carried, inliner: &inliner, dialect: self }.write(&frame)
        } else {
            match steps(self.cfg, &inliner, self) {
                (steps, true) => quote!(#prelude #steps #dead_code #result),
                (steps, false) => quote!(#prelude #steps #dead_code),
            }
        };
        let (sig, requires) = (self.signature(), program.source.options.requires.iter());
        let lints = program.source.function.attrs.iter().filter(|it| it.path().is_ident("allow"));
        let lints = lints.map(|attr| &attr.meta);
        let function =
            quote!(#(#[#lints])* #sig { #(#run.require(#requires);)* #run.begin(); #before #body });
        match &self.copy_owner {
            Some(owner) => beside(owner, sig, function),
            None => function,
        }
    }

    /// Shows the judge every variable that can be read, and ends the step.
    fn report(&self, node: usize, on_exit: bool) -> TokenStream {
        let run = local("__run");
        let effects = self.cfg.effects(self.program, node);
        let readouts = self.order.iter().map(|&variable| {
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
            let code = if self.is_watched(variable) {
                let watcher = watcher(variable);
                quote!(#watcher(&#run, &#value);)
            } else if is_touched || !it.is_plain() {
                self.read_out_inside(variable, &value)
            } else {
                return TokenStream::new();
            };
            self.mark(Mark::Readout(readout), code)
        });
        quote!(#(#readouts)* #run.leave();)
    }

    /// The predicates that can be evaluated after `node`, and a closure that does it.
    fn survey(
        &self,
        node: usize,
        inliner: &Inliner<'_>,
        mark: &dyn Fn(Mark, TokenStream) -> TokenStream,
    ) -> TokenStream {
        let (ids, id) = (Vec::from_iter(self.readouts.askable(node)), local("__predicate"));
        let bodies = ids
            .iter()
            .map(|&id| mark(Mark::Survey(node, id), mark(Mark::Predicate(id), inliner.body(id))));
        // As `Fn`, the closure cannot change a variable.
        let ask = mark(
            Mark::Surveys(node),
            quote!(&|#id| -> bool { match #id { #(#ids => #bodies,)* _ => false } }),
        );
        quote!((&[#(#ids),*], #ask))
    }

    /// The function itself, for the rest of the probe to call, with `items` in its body. While the
    /// traces of `symbol` are played, it follows the guards inferred so far.
    pub fn stand_in(&self, symbol: &str, runtime: &TokenStream, items: TokenStream) -> TokenStream {
        let (program, source) = (self.program, self.program.source);
        let is_open = self.cfg.nodes.iter().any(|it| matches!(it.next, Some(Decision::Open(_))));
        if source.options.machine.is_some() || is_open && source.function.sig.constness.is_some() {
            return whole::stub(source, runtime, items);
        }
        let open = |node: usize, targets: &[usize], branches: Vec<TokenStream>| {
            let (state, inliner) = (self.cfg.nodes[node].state, Inliner::new(program, None));
            let predicates = self.survey(node, &inliner, &|_, code| code);
            let states = targets.iter().map(|&target| self.cfg.nodes[target].state);
            quote!(match ::__from_traces::follow(#symbol, #state, #predicates) {
                #(#states => { #branches })*
                _ => ::core::unreachable!(),
            })
        };
        let body = plain::body(program, self.cfg, &open, TokenStream::new());
        function(&source.function, if items.is_empty() { body } else { quote!(#items { #body }) })
    }

    /// The siblings of the stand-in. They need real bodies only to give an `impl Trait` its type.
    pub fn siblings(&self) -> Siblings {
        let Harness { program, cfg, owner, .. } = *self;
        let is_opaque = names_in(&program.source.function.sig.output).contains("impl");
        let built = Inspected { program, cfg, description: "", seen: None, owner };
        siblings(program.source, is_opaque.then_some(&built))
    }
}

impl StepHooks for Harness<'_> {
    fn refuse(&self, node: usize) -> TokenStream {
        let (run, state) = (local("__run"), self.cfg.nodes[node].state);
        quote!(#run.refuse(#state);)
    }

    fn enter(&self, node: usize) -> TokenStream {
        let (run, input, state) = (local("__run"), local("__input"), self.cfg.nodes[node].state);
        let channels = self.program.source.channels();
        let channel = |it: &Declaration| channels.iter().position(|its| its.1.contains(&it.name));
        match self.program.declaration(state).and_then(channel).map(inputs) {
            Some(inputs) => quote!(#run.wait(#state); let #input = #inputs.take();),
            None => quote!(#run.enter(#state);),
        }
    }

    fn open_list(&self, operation: &Declaration) -> TokenStream {
        let (run, name) = (local("__run"), output_variable(&operation.name));
        let variable = self.variables.iter().position(|it| it.name == name);
        variable.map(|it| quote!(#run.open_list(#it);)).unwrap_or_default()
    }

    fn hand_out(&self, operation: &Declaration, value: &Ident) -> TokenStream {
        let (run, name) = (local("__run"), output_variable(&operation.name));
        let is_output = |&id: &usize| self.variables[id].name == name && self.is_watched(id);
        let readouts = (0..self.variables.len()).filter(is_output).map(|id| {
            let (watcher, deref) = (watcher(id), self.variables[id].pointee().map(|_| quote!(*)));
            quote!(#watcher(&#run, &#deref #value);)
        });
        readouts.collect()
    }

    fn leave(&self, node: usize) -> TokenStream {
        let (run, report) = (local("__run"), self.report(node, false));
        let guard = &self.program.flow.states[self.cfg.nodes[node].state].guard;
        if self.exploring.is_none() || !matches!(guard, Guard::Inferred(_)) {
            return report;
        }
        let inliner = Inliner::new(self.program, Some(self));
        let predicates = self.survey(node, &inliner, &|mark, code| self.mark(mark, code));
        let pass = self.mark(Mark::Pass, quote!(#run.pass(#predicates);));
        quote!(#report #pass)
    }

    fn exit(&self, node: usize, result: &Ident) -> Exit {
        let ty = match &self.sig.output {
            ReturnType::Type(_, ty) if !names_in(ty).contains("impl") => ty.to_token_stream(),
            _ => quote!(_),
        };
        let report = self.report(node, true);
        Exit::Intercept {
            runtime: self.runtime.clone(),
            ty,
            leave: quote!(#report return #result;),
        }
    }
}

impl Dialect for Harness<'_> {
    fn step(&self, node: usize) -> TokenStream {
        paste::step(&Inliner::new(self.program, Some(self)), self.cfg, node, self)
    }

    fn open(&self, node: usize, targets: &[usize], branches: Vec<TokenStream>) -> TokenStream {
        let (run, other) = (local("__run"), local("__other"));
        let predicates =
            self.survey(node, &Inliner::new(self.program, Some(self)), &|mark, code| {
                self.mark(mark, code)
            });
        let states = targets.iter().map(|&target| self.cfg.nodes[target].state);
        quote!(match #run.choose(#predicates) {
            #(#states => { #branches })*
            #other => #run.refuse(#other),
        })
    }
}

impl GuardHooks for Harness<'_> {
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
