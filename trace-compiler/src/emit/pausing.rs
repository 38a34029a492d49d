//! A whole run of a machine in one call, which leaves the scope of its variables at each pause.
//!
//! Only the end of a scope can drop a variable that may or may not have a value. So the steps are
//! written as for the constructor and for `resume`, and the second scope stands in a loop.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::FnArg;

use super::dead::{after_divergence, dead};
use super::inline::Inliner;
use super::readouts::Carried;
use super::steps::{Dialect, steps};
use crate::lower::{Cfg, MachineCfg, Method, Role};
use crate::resolve::program::Program;
use crate::syntax::bindings;
use crate::syntax::tokens::local;

pub struct Pausing<'a> {
    pub cfg: &'a Cfg,
    pub carried: &'a Carried,
    pub inliner: &'a Inliner<'a>,
    pub dialect: &'a dyn Dialect,
}

/// What stands around the steps.
pub struct Frame {
    /// The `let`s, and the items that must stand with them.
    pub prelude: TokenStream,
    /// Those items alone.
    pub items: TokenStream,
    /// Statements that only rustc is to see, where the variables are in scope.
    pub dead_code: TokenStream,
    /// The value to return after `end`.
    pub result: TokenStream,
    /// Dead steps without pauses, from which variables are to get their types first.
    pub for_inference: TokenStream,
}

struct Scope<'a> {
    pausing: &'a Pausing<'a>,
    roles: &'a [Role],
}

impl Pausing<'_> {
    /// Statements that never come to their end.
    pub fn write(&self, frame: &Frame) -> TokenStream {
        let (program, paused) = (self.inliner.program, local("__paused"));
        let Frame { prelude, items, for_inference, .. } = frame;
        let variables = program.variables.iter().enumerate().filter(|it| !it.1.is_output());
        let declare = |is_parameter| {
            let chosen = variables.clone().filter(move |it| it.1.is_parameter == is_parameter);
            chosen.map(|(_, it)| {
                let (name, ty) = (&it.name, it.ty.iter());
                quote!(let mut #name #(: #ty)*; let _ = #name;)
            })
        };
        let (parameters, lets) = (declare(true), declare(false));
        let arguments = arguments(program);

        // A scope may have nothing in it that says what type a variable has.
        let (types, untyped): (Vec<_>, Vec<_>) = (variables.clone().filter(|it| it.1.ty.is_none()))
            .map(|(id, it)| (local(&format!("__like{id}")), &it.name))
            .unzip();
        let typed = dead(quote!(#(#types = ::core::option::Option::Some(#untyped);)*));
        let for_inference = match for_inference.is_empty() {
            true => TokenStream::new(),
            false => dead(quote!(#prelude #typed #for_inference)),
        };

        let mut all: Vec<_> = self.carried.pauses.iter().flat_map(|it| &it.1).collect();
        all.sort_unstable();
        all.dedup();
        let parameter = |id: &usize| format_ident!("T{id}");
        let all = all.into_iter().map(parameter);
        let variants = self.carried.pauses.iter().map(|(node, held)| {
            let (variant, fields) = (format_ident!("At{node}"), held.iter().map(parameter));
            quote!(#variant(#(#fields),*))
        });
        let (first, later) = (self.scope(Method::Start, frame), self.scope(Method::Resume, frame));
        quote! {
            enum __Paused<#(#all),*> { #(#variants),* }
            #(let mut #types = ::core::option::Option::None;)*
            #for_inference
            let mut #paused = '__held: {
                #(let mut #arguments = #arguments; let _ = #arguments;)*
                { #prelude #typed #first }
            };
            loop { #paused = '__held: { #(#parameters)* { #(#lets)* #items #typed #later } }; }
        }
    }

    fn scope(&self, method: Method, Frame { dead_code, result, .. }: &Frame) -> TokenStream {
        let pauses = self.carried.pauses.iter().map(|(node, held)| (*node, &held[..]));
        let MachineCfg { cfg, roles } = MachineCfg::new(self.cfg, method, pauses, &[], false);
        let (steps, ends) = steps(&cfg, self.inliner, &Scope { pausing: self, roles: &roles });
        match ends {
            true => quote!(#steps #dead_code return { #result };),
            false => after_divergence(steps, quote!(#dead_code loop {})),
        }
    }

    fn paused(&self, pause: usize) -> (TokenStream, Vec<&Ident>) {
        let (node, held) = &self.carried.pauses[pause];
        let names = held.iter().map(|&id| &self.inliner.program.variables[id].name);
        let variant = format_ident!("At{node}");
        (quote!(__Paused::#variant), names.collect())
    }
}

/// The names in the signature, also those that a `let` hides.
fn arguments(program: &Program<'_>) -> Vec<Ident> {
    let inputs = program.source.function.sig.inputs.iter();
    inputs
        .flat_map(|it| if let FnArg::Typed(it) = it { bindings(&it.pat) } else { vec![] })
        .collect()
}

impl Dialect for Scope<'_> {
    fn step(&self, node: usize) -> TokenStream {
        match self.roles[node] {
            Role::Step(origin) => self.pausing.dialect.step(origin),
            Role::Store(pause) => {
                let (variant, names) = self.pausing.paused(pause);
                quote!(break '__held #variant(#(#names),*);)
            }
            _ => TokenStream::new(),
        }
    }

    fn open(&self, node: usize, targets: &[usize], branches: Vec<TokenStream>) -> TokenStream {
        match self.roles[node] {
            Role::Step(origin) => self.pausing.dialect.open(origin, targets, branches),
            Role::Wake => {
                let arms = branches.iter().enumerate().map(|(pause, branch)| {
                    let (variant, names) = self.pausing.paused(pause);
                    let fields: Vec<_> =
                        (0..names.len()).map(|at| local(&format!("__held{at}"))).collect();
                    quote!(#variant(#(#fields),*) => { #(#names = #fields; let _ = #names;)* #branch })
                });
                let paused = local("__paused");
                quote!(match #paused { #(#arms)* })
            }
            _ => quote!(#(#branches)*),
        }
    }
}
