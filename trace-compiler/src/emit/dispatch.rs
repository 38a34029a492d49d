//! The variable that says which step is next, in a region too tangled for blocks and loops alone.
//!
//! All paths through such a region meet at its `match`, where rustc forgets what each of them had
//! assigned. So the variables that only some of the steps need travel inside the enum.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use trace_core::structure::{Dispatcher, Stmt};

use crate::lower::Facts;
use crate::resolve::program::Program;
use crate::syntax::tokens::local;

pub struct Dispatchers<'a> {
    program: &'a Program<'a>,
    references: &'a [(usize, Ident)],
    /// For each dispatcher and each node that it leads to, the variables carried there.
    carried: BTreeMap<Dispatcher, BTreeMap<usize, Vec<usize>>>,
}

impl<'a> Dispatchers<'a> {
    /// The `references` travel in place of their variables.
    pub fn new(
        code: &[Stmt],
        program: &'a Program<'a>,
        references: &'a [(usize, Ident)],
        facts: impl FnOnce() -> Facts,
    ) -> Self {
        let mut carried = BTreeMap::new();
        collect(code, &mut carried);
        if !carried.is_empty() {
            let facts = facts();
            for nodes in carried.values_mut() {
                for (id, variable) in program.variables.iter().enumerate() {
                    let is_renewed = program
                        .operations
                        .iter()
                        .any(|it| it.code.effects.may_assign.contains(&id));
                    let may_be_gone = is_renewed && !variable.is_plain()
                        || references.iter().any(|it| it.0 == id);
                    let is_safe = |&node: &usize| match may_be_gone {
                        true => facts.is_live_before(node, id),
                        false => facts.is_assigned_before(node, id),
                    };
                    if !nodes.keys().all(is_safe) {
                        let needy =
                            nodes.iter_mut().filter(|(node, _)| facts.is_live_before(**node, id));
                        needy.for_each(|(_, variables)| variables.push(id));
                    }
                }
            }
        }
        Dispatchers { program, references, carried }
    }

    pub fn declare(&self) -> TokenStream {
        let declarations = self.carried.iter().map(|(&dispatcher, nodes)| {
            let (variable, name) = names(dispatcher);
            let parameter = |id: &usize| format_ident!("T{id}");
            let mut all: Vec<usize> = nodes.values().flatten().copied().collect();
            all.sort_unstable();
            all.dedup();
            let all = all.iter().map(parameter);
            let variants = nodes.iter().map(|(node, variables)| {
                let (variant, fields) =
                    (format_ident!("At{node}"), variables.iter().map(parameter));
                quote!(#variant(#(#fields),*))
            });
            quote! {
                enum #name<#(#all),*> { #(#variants),* }
                let mut #variable;
            }
        });
        declarations.collect()
    }

    fn variant(&self, dispatcher: Dispatcher, node: usize) -> (TokenStream, Vec<&Ident>) {
        let (name, variant) = (names(dispatcher).1, format_ident!("At{node}"));
        let variables = self.carried[&dispatcher][&node].iter();
        let names = variables.map(|&id| {
            let reference = self.references.iter().find(|it| it.0 == id);
            reference.map_or(&self.program.variables[id].name, |it| &it.1)
        });
        (quote!(#name::#variant), names.collect())
    }

    pub fn select(&self, dispatcher: Dispatcher, node: usize) -> TokenStream {
        let (next, (variant, variables)) = (names(dispatcher).0, self.variant(dispatcher, node));
        quote!(#next = #variant(#(#variables),*);)
    }

    pub fn dispatch(&self, dispatcher: Dispatcher, arms: Vec<(usize, TokenStream)>) -> TokenStream {
        let arms = arms.into_iter().map(|(node, code)| {
            let (variant, variables) = self.variant(dispatcher, node);
            let fields: Vec<_> =
                (0..variables.len()).map(|at| local(&format!("__carried{at}"))).collect();
            quote!(#variant(#(#fields),*) => { #(#variables = #fields;)* #code })
        });
        let next = names(dispatcher).0;
        quote!(match #next { #(#arms)* })
    }
}

/// The variable and its type.
fn names(dispatcher: Dispatcher) -> (Ident, Ident) {
    (local(&format!("__next{}", dispatcher.0)), format_ident!("__Next{}", dispatcher.0))
}

fn collect(code: &[Stmt], found: &mut BTreeMap<Dispatcher, BTreeMap<usize, Vec<usize>>>) {
    for stmt in code {
        match stmt {
            Stmt::Block { body, .. } | Stmt::Loop { body, .. } => collect(body, found),
            Stmt::Branch { branches, .. } => {
                branches.iter().for_each(|branch| collect(branch, found))
            }
            Stmt::Dispatch { dispatcher, arms } => {
                for (node, arm) in arms {
                    found.entry(*dispatcher).or_default().insert(*node, Vec::new());
                    collect(arm, found);
                }
            }
            _ => {}
        }
    }
}
