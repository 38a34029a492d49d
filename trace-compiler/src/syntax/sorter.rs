//! Sorts the contents of a function or module into declarations and what passes through.

use std::mem::take;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{
    Attribute, Block, Expr, ImplItem, Item, ItemFn, ItemImpl, ItemMod, ItemTrait, Macro, Signature,
    Stmt, TraitItem, TraitItemFn, Visibility, parse_quote,
};

use super::ast::{Declaration, Function, Module};
use super::conditional::{configure, configure_block};
use super::declaration::{self, take_marker};
use super::fault::{Fault, Faults, ItemFault};
use super::function;
use super::marker::Marker;
use super::spelling::nearest;
use super::tokens::as_generated;

pub struct Sorter<'a> {
    faults: &'a mut Faults,
    /// Whether a function marked `#[program]` may still come.
    awaits_program: bool,
    is_machine: bool,
    pub function: Option<Function>,
    pub operations: Vec<Declaration>,
    pub predicates: Vec<Declaration>,
    pub flows: Vec<Macro>,
    pub traces: Vec<Macro>,
}

/// An `impl` header for every type that has the trait.
pub fn blanket(provider: &ItemTrait) -> ItemImpl {
    let (name, arguments) = (&provider.ident, provider.generics.split_for_impl().1);
    let mut generics = provider.generics.clone();
    generics.params.push(parse_quote!(__Self: #name #arguments + ?::core::marker::Sized));
    let (generics, _, bounds) = generics.split_for_impl();
    parse_quote!(impl #generics #name #arguments for __Self #bounds {})
}

/// A function for the callers of one that has an error.
pub fn stub(vis: &Visibility, sig: &Signature) -> TokenStream {
    as_generated(quote!(#vis #sig { loop {} }))
}

impl<'a> Sorter<'a> {
    pub fn new(is_machine: bool, faults: &'a mut Faults) -> Self {
        Sorter {
            faults,
            awaits_program: false,
            is_machine,
            function: None,
            operations: Vec::new(),
            predicates: Vec::new(),
            flows: Vec::new(),
            traces: Vec::new(),
        }
    }

    pub fn function(&mut self, mut item: ItemFn) {
        take_marker(&mut item.attrs, self.faults);
        self.program(item.attrs, item.vis, item.sig, *item.block);
    }

    pub fn module(&mut self, mut shell: ItemMod) -> Module {
        self.awaits_program = true;
        let (mut owner, mut provider) = (None, None);
        if let Some((_, items)) = &mut shell.content {
            for mut item in take(items) {
                if let Item::Impl(block) = &mut item {
                    if !configure(&mut block.attrs) {
                        continue;
                    }
                    if let Some(position) = self.members(block) {
                        owner = Some((block.clone(), position));
                        continue;
                    }
                }
                if let Item::Trait(block) = &mut item {
                    if !configure(&mut block.attrs) {
                        continue;
                    }
                    if let Some(position) = self.provided(block) {
                        (owner, provider) = (Some((blanket(block), position)), Some(block.clone()));
                        continue;
                    }
                }
                items.extend(self.item(item));
            }
        }
        Module { shell, owner, provider }
    }

    fn members(&mut self, block: &mut ItemImpl) -> Option<usize> {
        self.sort_members(&mut block.items, |sorter, member| match member {
            ImplItem::Fn(it) => sorter.declaration(&mut it.attrs, &it.vis, &it.sig, &it.block),
            ImplItem::Macro(it) => sorter.block(&mut it.attrs, &it.mac),
            _ => false,
        })
    }

    fn provided(&mut self, block: &mut ItemTrait) -> Option<usize> {
        self.sort_members(&mut block.items, |sorter, member| match member {
            TraitItem::Fn(TraitItemFn { attrs, sig, default: Some(body), .. }) => {
                sorter.declaration(attrs, &Visibility::Inherited, sig, body)
            }
            TraitItem::Macro(it) => sorter.block(&mut it.attrs, &it.mac),
            _ => false,
        })
    }

    /// Removes the members that `takes` has taken as declarations. Gives the program's position, if
    /// it was among them.
    fn sort_members<T>(
        &mut self,
        members: &mut Vec<T>,
        takes: fn(&mut Self, &mut T) -> bool,
    ) -> Option<usize> {
        let mut position = None;
        for mut member in take(members) {
            let had_program = self.function.is_some();
            if !takes(self, &mut member) {
                members.push(member);
            } else if !had_program && self.function.is_some() {
                position = Some(members.len());
            }
        }
        position
    }

    /// A misplaced item without what only this macro understands.
    pub fn strip(&mut self, mut item: Item) -> TokenStream {
        if let Item::Impl(block) = &mut item {
            self.awaits_program = true;
            self.members(block);
            block.items.extend(
                self.function
                    .take()
                    .map(|Function { vis, sig, .. }| ImplItem::Verbatim(stub(&vis, &sig))),
            );
        }
        item.into_token_stream()
    }

    /// Gives the item back unless it is a declaration.
    fn item(&mut self, mut item: Item) -> Option<Item> {
        let taken = match &mut item {
            Item::Fn(it) => self.declaration(&mut it.attrs, &it.vis, &it.sig, &it.block),
            Item::Macro(it) => self.block(&mut it.attrs, &it.mac),
            _ => false,
        };
        (!taken).then_some(item)
    }

    fn declaration(
        &mut self,
        attrs: &mut Vec<Attribute>,
        vis: &Visibility,
        sig: &Signature,
        body: &Block,
    ) -> bool {
        if !configure(attrs) {
            return true;
        }
        let Some((marker, at)) = take_marker(attrs, self.faults) else { return false };
        if marker != Marker::Program {
            let declaration = declaration::parse(
                marker,
                take(attrs),
                sig,
                body.clone(),
                self.is_machine,
                self.faults,
            );
            match marker {
                Marker::Operation => self.operations.push(declaration),
                _ => self.predicates.push(declaration),
            }
        } else if self.awaits_program {
            self.awaits_program = false;
            self.program(take(attrs), vis.clone(), sig.clone(), body.clone());
        } else {
            self.faults.add(at, Fault::Item(ItemFault::SecondProgram));
        }
        true
    }

    /// Takes a `flow!` or a `trace!`.
    fn block(&mut self, attrs: &mut Vec<Attribute>, call: &Macro) -> bool {
        let Some(written) = call.path.get_ident() else { return false };
        let Some(meant) = nearest(&written.to_string(), &["flow", "trace"]) else { return false };
        if written != meant {
            // A macro of the user's may have a similar name, but hardly these contents too.
            let contents = call.tokens.to_string();
            if !(contents.contains("->") && contents.contains(';')) {
                return false;
            }
            let fault = ItemFault::MisspeltMacro { written: written.clone(), meant };
            self.faults.add(written, Fault::Item(fault));
        }
        if configure(attrs) {
            let blocks = if meant == "flow" { &mut self.flows } else { &mut self.traces };
            blocks.push(call.clone());
        }
        true
    }

    fn program(&mut self, attrs: Vec<Attribute>, vis: Visibility, sig: Signature, mut body: Block) {
        configure_block(&mut body);
        body.stmts =
            take(&mut body.stmts).into_iter().filter_map(|stmt| self.statement(stmt)).collect();
        self.function = Some(function::parse(attrs, vis, sig, body, self.faults));
    }

    fn statement(&mut self, mut stmt: Stmt) -> Option<Stmt> {
        let taken = match &mut stmt {
            Stmt::Macro(call) => self.block(&mut call.attrs, &call.mac),
            Stmt::Expr(Expr::Macro(call), _) => self.block(&mut call.attrs, &call.mac),
            _ => false,
        };
        match stmt {
            Stmt::Item(item) => self.item(item).map(Stmt::Item),
            _ => (!taken).then_some(stmt),
        }
    }
}
