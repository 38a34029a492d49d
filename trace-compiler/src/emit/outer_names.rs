//! Gives a predicate the names of the function's body, where the code that calls it declares the
//! same ones. Items have no hygiene, so a macro would not do.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Item};

use crate::resolve::Effects;
use crate::resolve::program::Program;
use crate::syntax::items::{Import, declared_names, imports};
use crate::syntax::tokens::{
    as_group, captures, is_punct, name_of, names_in, refill, starts_path, trees,
};

/// The names that some code hides from the predicates that it calls.
#[derive(Default)]
pub struct OuterNames {
    items: BTreeSet<String>,
    macros: BTreeSet<String>,
}

impl OuterNames {
    /// `code` has these `effects`.
    pub fn hidden_by(program: &Program<'_>, code: &TokenStream, effects: &Effects) -> Self {
        let mut hidden = OuterNames::default();
        if effects.has_items {
            let mut called = effects.calls.clone();
            let declared = Declared::by(code);
            while let Some(id) = called.pop() {
                let predicate = &program.predicates[id].code;
                let own = Declared::by(&predicate.tokens).names;
                let is_free =
                    |name: &str| !own.contains(name) && !predicate.effects.binds.contains(name);
                hidden.collect(predicate.tokens.clone(), &declared, &is_free);
                called.extend(&predicate.effects.calls);
            }
            let generics = names_in(&program.source.function.sig.generics.params);
            let is_predicate = |name: &String| {
                program.source.predicates.iter().any(|it| name_of(&it.name) == *name)
            };
            let is_variable =
                |name: &String| program.variables.iter().any(|it| name_of(&it.name) == *name);
            hidden.items.retain(|name| {
                !is_predicate(name)
                    && (declared.names.contains(name)
                        || !generics.contains(name) && !is_variable(name))
            });
        }
        hidden
    }

    fn collect(
        &mut self,
        tokens: TokenStream,
        declared: &Declared,
        is_free: &dyn Fn(&str) -> bool,
    ) {
        let tokens = trees(tokens);
        for (at, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.collect(group.stream(), declared, is_free),
                TokenTree::Literal(text) => {
                    let text = text.to_string();
                    let names = captures(&text).into_iter();
                    self.items
                        .extend(names.filter(|it| is_free(it) && declared.names.contains(it)));
                }
                TokenTree::Ident(name) if starts_path(&tokens, at) && is_free(&name_of(name)) => {
                    let (text, next) = (name_of(name), tokens.get(at + 1));
                    if is_macro_call(&tokens, at) {
                        self.macros.extend(declared.names.contains(&text).then_some(text));
                        continue;
                    }
                    let is_item = text.starts_with(char::is_uppercase)
                        || is_punct(next, ':')
                        || as_group(next, Delimiter::Parenthesis).is_some();
                    let is_name = syn::parse2::<Ident>(token.clone().into()).is_ok();
                    if declared.names.contains(&text)
                        || is_item && is_name && declared.may_import(&text)
                    {
                        self.items.insert(text);
                    }
                }
                _ => {}
            }
        }
    }

    /// Imports each under another name, ahead of the code that hides it.
    pub fn save(&self) -> TokenStream {
        let (names, aliases) = pairs(self.items.union(&self.macros));
        quote!(#(use #names as #aliases;)*)
    }

    /// `operand`, which evaluates a predicate, with the names as they were saved.
    pub fn restore(&self, operand: TokenStream) -> TokenStream {
        let (names, aliases) = pairs(self.items.iter());
        let operand =
            if self.macros.is_empty() { operand } else { self.call_saved_macros(operand) };
        if names.is_empty() { operand } else { quote!(({ #(use #aliases as #names;)* #operand })) }
    }

    /// An import does not hide a `macro_rules!`.
    fn call_saved_macros(&self, tokens: TokenStream) -> TokenStream {
        let tokens = trees(tokens);
        let renamed = tokens.iter().enumerate().map(|(at, token)| match token {
            TokenTree::Group(group) => refill(group, self.call_saved_macros(group.stream())),
            TokenTree::Ident(name)
                if self.macros.contains(&name_of(name))
                    && starts_path(&tokens, at)
                    && is_macro_call(&tokens, at) =>
            {
                alias(&name_of(name)).into()
            }
            _ => token.clone(),
        });
        renamed.collect()
    }
}

fn is_macro_call(tokens: &[TokenTree], at: usize) -> bool {
    is_punct(tokens.get(at + 1), '!') && matches!(tokens.get(at + 2), Some(TokenTree::Group(_)))
}

fn alias(name: &str) -> Ident {
    format_ident!("__outer_{name}")
}

fn pairs<'a>(names: impl Iterator<Item = &'a String>) -> (Vec<Ident>, Vec<Ident>) {
    names.map(|name| (format_ident!("r#{name}"), alias(name))).unzip()
}

/// The items in all blocks of some code.
#[derive(Default)]
pub struct Declared {
    pub names: BTreeSet<String>,
    imports_variants: bool,
    imports_module: bool,
}

impl Declared {
    fn by(code: &TokenStream) -> Self {
        let mut declared = Declared::default();
        if let Ok(mut expr) = syn::parse2::<Expr>(code.clone()) {
            visit_mut::visit_expr_mut(&mut declared, &mut expr);
        }
        declared
    }

    /// Whether a glob may bring in `name`. One or two capitals are taken for a generic parameter
    /// of the `impl` around the function, which could not be imported.
    pub fn may_import(&self, name: &str) -> bool {
        let has_lowercase = name.contains(char::is_lowercase);
        self.imports_module && (has_lowercase || name.len() > 2)
            || self.imports_variants && has_lowercase && name.starts_with(char::is_uppercase)
    }

    pub fn add(&mut self, item: &Item) {
        self.names.extend(declared_names(item).iter().map(name_of));
        let Item::Use(import) = item else { return };
        for import in imports(&import.tree, None) {
            if let Import::Glob(parent) = import {
                let is_enum = parent.is_some_and(|it| name_of(it).starts_with(char::is_uppercase));
                *if is_enum { &mut self.imports_variants } else { &mut self.imports_module } = true;
            }
        }
    }
}

impl VisitMut for Declared {
    fn visit_item_mut(&mut self, item: &mut Item) {
        self.add(item);
    }
}
