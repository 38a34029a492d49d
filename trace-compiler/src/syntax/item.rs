//! Sorts the contents of a function or module into declarations and what passes through.

use std::mem::take;

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::{
    Attribute, Block, Expr, FnArg, ImplItem, Item, ItemImpl, ItemMod, ItemTrait, Macro, Signature,
    Stmt, TraitItem, TraitItemFn, Visibility, parse_quote,
};

use super::conditional::{configure, configure_block};
use super::declaration::{self, Marker, take_marker};
use super::trace_bodies::TraceBodies;
use super::{flow, helpers, trace};
use crate::errors::{Errors, nearest};
use crate::syntax::tokens::Extent;
use crate::syntax::{
    Declaration, Function, Module, Options, Source, Variable, has_result, output_variable,
};

const FORMS: &str = "put it on a function, or on an inline module with one `#[program]` function";

struct Sorter<'a> {
    errors: &'a mut Errors,
    is_module: bool,
    is_machine: bool,
    function: Option<Function>,
    operations: Vec<Declaration>,
    predicates: Vec<Declaration>,
    flows: Vec<Macro>,
    traces: Vec<Macro>,
}

pub fn parse(
    options: Options,
    tokens: TokenStream,
    errors: &mut Errors,
) -> Result<Source, TokenStream> {
    let mut bodies = TraceBodies::default();
    let item = syn::parse2(bodies.take(tokens.clone())).map_err(|error| {
        errors.add_syntax(&error, format!("`#[from_traces]` cannot read this item; {FORMS}"));
        tokens.clone()
    })?;
    let mut sorter = Sorter {
        errors,
        is_module: matches!(item, Item::Mod(_)),
        is_machine: options.machine.is_some(),
        function: None,
        operations: Vec::new(),
        predicates: Vec::new(),
        flows: Vec::new(),
        traces: Vec::new(),
    };
    let mut module = match item {
        Item::Fn(mut item) => {
            take_marker(&mut item.attrs, sorter.errors);
            sorter.program(item.attrs, item.vis, item.sig, *item.block);
            None
        }
        Item::Mod(item) if item.content.is_some() => Some(sorter.module(item)),
        other => {
            let message = "`#[from_traces]` does not go on this kind of item";
            sorter.errors.add(Span::call_site(), message, FORMS);
            return Err(sorter.strip(syn::parse2(tokens).unwrap_or(other)));
        }
    };
    let Sorter { function, operations, predicates, flows, mut traces, .. } = sorter;
    traces.iter_mut().for_each(|trace| bodies.put_back(trace));
    let Some(mut function) = function else {
        let shell = module.map(|module| module.shell);
        let at = shell.as_ref().map_or(Span::call_site(), |shell| shell.ident.span());
        let help = "mark the function that holds the variables and the result with `#[program]`";
        errors.add(at, "this module has no `#[program]` function", help);
        return Err(quote::quote!(#[allow(unused)] #shell));
    };

    if options.in_tests.is_some() {
        helpers::excuse(&traces, &mut function, module.as_mut());
    }

    let outputs = operations.iter().filter(|it| it.output.is_some());
    let outputs = outputs.map(|it| Variable {
        name: output_variable(&it.name),
        ty: it.output.clone(),
        starts_assigned: false,
    });
    function.outputs = outputs.collect();

    let before = errors.len();
    let flow = flows.iter().flat_map(|block| flow::parse(block, errors)).collect();
    let lacks_flow = errors.len() > before;
    let written = traces.len();
    let traces: Vec<_> =
        traces.iter().filter_map(|block| trace::parse(block, &function.sig, errors)).collect();
    let lacks_traces = traces.len() < written;
    Ok(Source {
        options,
        function,
        module,
        operations,
        predicates,
        flow,
        traces,
        lacks_traces,
        lacks_flow,
    })
}

/// An `impl` header for every type that has the trait.
pub fn blanket(provider: &ItemTrait) -> ItemImpl {
    let (name, arguments) = (&provider.ident, provider.generics.split_for_impl().1);
    let mut generics = provider.generics.clone();
    generics.params.push(parse_quote!(__Self: #name #arguments + ?::core::marker::Sized));
    let (generics, _, bounds) = generics.split_for_impl();
    parse_quote!(impl #generics #name #arguments for __Self #bounds {})
}

impl Sorter<'_> {
    fn module(&mut self, mut shell: ItemMod) -> Module {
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
    fn strip(&mut self, mut item: Item) -> TokenStream {
        if let Item::Impl(block) = &mut item {
            self.is_module = true;
            self.members(block);
            block.items.extend(self.function.take().map(|Function { vis, sig, .. }| {
                ImplItem::Verbatim(quote::quote!(#[allow(unused)] #vis #sig { loop {} }))
            }));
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
        let Some((marker, at)) = take_marker(attrs, self.errors) else { return false };
        if marker != Marker::Program {
            let declaration = declaration::parse(
                marker,
                take(attrs),
                sig,
                body.clone(),
                self.is_machine,
                self.errors,
            );
            match marker {
                Marker::Operation => self.operations.push(declaration),
                _ => self.predicates.push(declaration),
            }
        } else if self.is_module && self.function.is_none() {
            self.is_module = false;
            self.program(take(attrs), vis.clone(), sig.clone(), body.clone());
        } else {
            let help = "give each program a `#[from_traces]` of its own";
            self.errors.add(at, "this is a second program in one `#[from_traces]`", help);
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
            self.errors.add(
                written,
                format!("there is no `{written}!`"),
                format!("did you mean `{meant}!`?"),
            );
        }
        if configure(attrs) {
            let blocks = if meant == "flow" { &mut self.flows } else { &mut self.traces };
            blocks.push(call.clone());
        }
        true
    }

    fn program(
        &mut self,
        attrs: Vec<Attribute>,
        vis: Visibility,
        mut sig: Signature,
        mut body: Block,
    ) {
        let inputs = take(&mut sig.inputs).into_iter();
        sig.inputs.extend(inputs.filter_map(|mut input| {
            let attrs = match &mut input {
                FnArg::Receiver(receiver) => &mut receiver.attrs,
                FnArg::Typed(typed) => &mut typed.attrs,
            };
            configure(attrs).then_some(input)
        }));
        configure_block(&mut body);

        let mut rest: Vec<_> =
            body.stmts.into_iter().filter_map(|stmt| self.statement(stmt)).collect();
        let last = rest.iter().rposition(|stmt| !matches!(stmt, Stmt::Item(_)));
        let result = last.and_then(|last| {
            let result = match &rest[last] {
                Stmt::Expr(Expr::Return(exit), _) if exit.expr.is_some() => *exit.expr.clone()?,
                Stmt::Expr(expr, None) => expr.clone(),
                Stmt::Expr(expr, Some(semicolon)) if has_result(&sig) => {
                    self.errors.add(
                        semicolon.span,
                        "the result expression has a `;` after it",
                        "remove the `;`",
                    );
                    expr.clone()
                }
                Stmt::Macro(call) if call.semi_token.is_none() => {
                    Expr::Verbatim(call.to_token_stream())
                }
                _ => return None,
            };
            rest.remove(last);
            Some(result)
        });
        rest.retain(|stmt| {
            let is_declaration = !matches!(stmt, Stmt::Expr(..));
            if !is_declaration {
                let message = "a statement cannot stand here: the body holds variables, declarations and last the result";
                let help = "move it into an `#[op]`; if it is the result, put it last, with no `;`";
                self.errors.add(Extent::of(stmt), message, help);
            }
            is_declaration
        });
        let braces = body.brace_token.span.join();
        self.function =
            Some(Function { attrs, vis, sig, braces, prelude: rest, result, outputs: Vec::new() });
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
