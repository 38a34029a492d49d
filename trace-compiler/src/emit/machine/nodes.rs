//! The code of each node in the graph of a machine's method.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::interface::Interface;
use super::skip::SkipWriter;
use super::slots::{Slots, reference};
use super::types::Types;
use crate::emit::inline::Inliner;
use crate::emit::mentions;
use crate::emit::paste::{self, Exit, StepHooks};
use crate::emit::steps::{Dialect, opaque_guard};
use crate::lower::in_place::Access;
use crate::lower::runs::skips_at;
use crate::lower::{Cfg, Method, Pause, Role, Storage};
use crate::resolve::program::START;
use crate::syntax::Declaration;
use crate::syntax::tokens::local;

pub struct Nodes<'a> {
    pub interface: &'a Interface<'a>,
    pub storage: &'a Storage,
    pub types: Types<'a>,
    pub slots: Slots<'a>,
    pub program_cfg: &'a Cfg,
    pub method: Method,
    pub cfg: &'a Cfg,
    pub roles: &'a [Role],
    pub inliner: &'a Inliner<'a>,
    /// Whether the steps are [`caught`](crate::emit::hidden_return::caught).
    pub catches_returns: bool,
}

/// Holds an input from where it is taken to its operation.
pub fn taken(pause: &Pause) -> Ident {
    local(&format!("__input{}", pause.state))
}

impl Nodes<'_> {
    /// Leaves the method with this answer.
    fn give(&self, answer: Option<TokenStream>) -> TokenStream {
        if self.catches_returns {
            quote!(break '__pause (#answer);)
        } else {
            quote!(return #answer;)
        }
    }

    /// Whether the method copies the variables of the pause, and does not move them.
    fn copies_pause(&self) -> bool {
        let mut held = self.storage.pauses.iter().flat_map(|it| self.storage.in_variant(it));
        self.storage.is_always_whole
            || self.method == Method::Resume && held.all(|id| self.types.variables[id].is_plain())
    }

    /// Whether the machine is marked as finished only once that happens, which spares two stores.
    fn is_pending(&self) -> bool {
        self.copies_pause() && !self.storage.is_always_whole
    }

    fn place_of_pause(&self) -> TokenStream {
        let pending = local("__pending");
        if self.is_pending() { quote!(*#pending.pause) } else { quote!(self.paused) }
    }

    /// For before the steps.
    pub fn declare_pending(&self) -> Option<TokenStream> {
        let (pending, runtime, finished) =
            (local("__pending"), self.interface.runtime, self.types.finished());
        self.is_pending().then(|| {
            quote! {
                let mut #pending = #runtime::Pending {
                    pause: &mut self.paused,
                    otherwise: ::core::option::Option::Some(#finished),
                };
            }
        })
    }

    fn paused(&self, pause: &Pause) -> TokenStream {
        let (pauses, name) = (self.types.pauses_enum(), self.types.variant(pause));
        let held = self.types.names(&self.storage.in_variant(pause));
        quote!(#pauses::#name { #(#held),* })
    }

    /// Only the end of its scope can drop a variable that may or may not have a value.
    fn pass(&self, pause: &Pause) -> TokenStream {
        let needs_drop =
            pause.leftovers.iter().map(|&id| match &self.inliner.program.variables[id].ty {
                Some(ty) => quote!(::core::mem::needs_drop::<#ty>()),
                None => quote!(true),
            });
        let (paused, keep) = (self.paused(pause), self.slots.store(pause));
        match pause.leftovers.is_empty() {
            true => TokenStream::new(),
            false => {
                quote!(if #(#needs_drop)||* { self.paused = #paused; #keep continue '__wake; })
            }
        }
    }

    fn store(&self, pause: &Pause, answer: Option<TokenStream>) -> TokenStream {
        let (Nodes { interface, storage, .. }, paused) = (self, self.paused(pause));
        if self.method != Method::Start {
            let goes_on = if interface.can_finish {
                quote!(::core::ops::ControlFlow::Continue(()))
            } else {
                quote!(())
            };
            let answer = answer
                .or(interface.can_refuse().then(|| quote!(::core::result::Result::Ok(#goes_on))));
            let (keep, give) = (self.slots.store(pause), self.give(answer));
            // Most inputs leave a machine where it is, and LLVM does not see that the store is idle.
            let (place, pending) = (self.place_of_pause(), local("__pending"));
            let mut store = quote!(#place = #paused;);
            if self.method == Method::Resume
                && self.copies_pause()
                && storage.in_variant(pause).is_empty()
            {
                store = quote!(if !::core::matches!(#place, #paused) { #store });
            }
            let settle = self
                .is_pending()
                .then(|| quote!(#pending.otherwise = ::core::option::Option::None;));
            return quote!(#store #settle #keep #give);
        }
        let (fixed, slots) = (self.types.names(&storage.fixed), self.slots.fields(pause));
        let fingerprint = self.types.has_fingerprint_field().then(|| quote!(__fingerprint: (),));
        let machine = quote!(Self { #fingerprint paused: #paused, #(#fixed,)* #slots });
        self.give(Some(match interface.beginning.finishes {
            true => quote!(::core::ops::ControlFlow::Continue(#machine)),
            false => machine,
        }))
    }

    fn error(&self, variant: TokenStream) -> TokenStream {
        let runtime = self.interface.runtime;
        quote!(::core::result::Result::Err(#runtime::ResumeError::#variant))
    }

    fn wake(&self, branches: Vec<TokenStream>) -> TokenStream {
        let Nodes { interface, storage, .. } = self;
        let pauses = self.types.pauses_enum();
        let arms = storage.pauses.iter().zip(branches).map(|(pause, branch)| {
            let (name, held, load) = (self.types.variant(pause), storage.in_variant(pause), self.slots.load(pause));
            let variables = self.types.names(&held);
            let fields: Vec<_> = held.iter().map(|id| local(&format!("__held{id}"))).collect();
            quote!(#pauses::#name { #(#variables: #fields),* } => { #(#variables = #fields;)* #load #branch })
        });
        let finished = match interface.can_refuse() {
            true => self.give(Some(self.error(quote!(Finished)))),
            false => quote!(::core::panic!(
                "the machine is resumed after one of its operations has panicked"
            )),
        };
        let placeholder = self.types.finished();
        let paused = match self.copies_pause() {
            true => self.place_of_pause(),
            false => quote!(::core::mem::replace(&mut self.paused, #placeholder)),
        };
        quote!(match #paused { #(#arms)* _ => { #finished } })
    }

    fn skip(&self, pause: &Pause) -> Option<TokenStream> {
        let (program, runtime) = (self.inliner.program, self.interface.runtime);
        let (skips, writer) = (
            skips_at(program, self.program_cfg, pause.state)?.ok()?,
            SkipWriter { program, runtime },
        );
        let code = skips.iter().map(|it| writer.write(it, |id| pause.held.contains(&id))).collect();
        Some(self.slots.replacements(|_| true).apply(program, code))
    }

    fn paste(&self, node: usize, state: usize) -> TokenStream {
        let through_references =
            self.slots.replacements(|it| it.access.get(state) == Some(&Access::Reference));
        let step = paste::step(self.inliner, self.cfg, node, self);
        let (step, [before, after]) =
            (through_references.apply(self.inliner.program, step), self.slots.around(state));
        quote!(#before #step #after)
    }

    fn take(&self, pause: &Pause, branches: Vec<TokenStream>) -> TokenStream {
        let (interface, program) = (self.interface, self.inliner.program);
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
        let (inputs, store, skip) = (local("inputs"), branches.next(), self.skip(pause));
        quote!(#skip match #runtime::Inputs::next(&mut #inputs) {
            ::core::option::Option::Some(#pattern) => { #taken = #value; #step }
            #(::core::option::Option::Some(_) => { #runtime::Inputs::give_back(&mut #inputs); #refusal })*
            ::core::option::Option::None => { #store }
        })
    }
}

impl StepHooks for Nodes<'_> {
    fn enter(&self, node: usize) -> TokenStream {
        let (input, state) = (local("__input"), self.cfg.nodes[node].state);
        let taken = self.storage.pauses.iter().filter(|it| it.state == state).map(taken);
        quote!(#(let #input = #taken;)*)
    }

    fn hand_out(&self, operation: &Declaration, value: &Ident) -> TokenStream {
        let (sink, value) = (local("output"), self.interface.outputs.wrap(operation, value));
        let (runtime, inputs) = (self.interface.runtime, local("inputs"));
        match self.method {
            Method::Feed => {
                quote!(if #runtime::Control::stops(#sink(#value)) { #runtime::Inputs::stop(&mut #inputs); })
            }
            Method::Start | Method::Resume => quote!(#sink(#value);),
        }
    }

    fn leave(&self, node: usize) -> TokenStream {
        match self.cfg.nodes[node].state {
            START => TokenStream::new(),
            state => mentions::after(self.inliner.program, self.program_cfg, state),
        }
    }

    fn exit(&self, _: usize, _: &Ident) -> Exit {
        match self.catches_returns {
            true => Exit::Return,
            false => Exit::Break { runtime: self.interface.runtime.clone() },
        }
    }
}

impl Dialect for Nodes<'_> {
    fn step(&self, node: usize) -> TokenStream {
        let pauses = &self.storage.pauses;
        match self.roles[node] {
            Role::Step(_) => self.paste(node, self.cfg.nodes[node].state),
            Role::Pass(pause) => self.pass(&pauses[pause]),
            Role::Store(pause) => self.store(&pauses[pause], None),
            Role::Refuse(pause) => self.store(&pauses[pause], Some(self.error(quote!(WrongInput)))),
            Role::Wake | Role::Load | Role::Take(_) => TokenStream::new(),
        }
    }

    fn open(&self, node: usize, targets: &[usize], branches: Vec<TokenStream>) -> TokenStream {
        match self.roles[node] {
            Role::Wake => self.wake(branches),
            Role::Take(pause) => self.take(&self.storage.pauses[pause], branches),
            _ => opaque_guard(node, targets, branches),
        }
    }

    fn references(&self) -> Vec<(usize, Ident)> {
        self.slots.all.iter().map(|it| (it.variable, reference(it.variable))).collect()
    }
}
