//! Moves the items that must exist once out of the code that is pasted, maybe many times.
//!
//! They join the items of the function's body. One whose name occurs anywhere else gets a new name,
//! and its block imports it under the old one.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Block, Item, Stmt, UseRename, UseTree, parse_quote};

use super::ast::Source;
use super::items::{as_item, declared_names, must_be_unique};
use super::tokens::{for_each_name, is_punct, name_of, names_in, refill, starts_path, trees};

/// `item` is the whole annotated item.
pub fn hoist(source: &mut Source, item: &TokenStream) {
    let mut hoister = Hoister { item, allows: Vec::new(), blocks: Vec::new(), hoisted: Vec::new() };
    source.function.result.iter_mut().for_each(|result| hoister.visit_expr_mut(result));
    for declaration in source.operations.iter_mut().chain(&mut source.predicates) {
        hoister.allows = declaration.attrs.clone();
        hoister.allows.retain(|attr| attr.path().is_ident("allow"));
        hoister.visit_block_mut(&mut declaration.body);
    }
    source.function.hoisted = hoister.hoisted.len();
    source.function.prelude.extend(hoister.hoisted.into_iter().map(Stmt::Item));
}

struct Hoister<'a> {
    item: &'a TokenStream,
    allows: Vec<Attribute>,
    /// For each block that is being hoisted, from the outermost on, the new names of its items.
    blocks: Vec<BTreeMap<String, Ident>>,
    hoisted: Vec<Item>,
}

impl VisitMut for Hoister<'_> {
    fn visit_block_mut(&mut self, block: &mut Block) {
        if !holds_unique_item(block) {
            return;
        }
        block.stmts = take(&mut block.stmts).into_iter().map(as_item).collect();
        let imports = self.rename_shared(block);
        let items = block.stmts.iter().filter_map(|stmt| match stmt {
            Stmt::Item(item) => Some(item),
            _ => None,
        });
        let (macros, others): (Vec<_>, Vec<_>) = items.partition(|item| is_macro_rules(item));
        // A macro stays too, as it may name the variables.
        let called = names_in(&quote!(#(#others)*));
        let is_called = |item: &&Item| called.contains(&name_of(&declared_names(item)[0]));
        for item in macros.into_iter().filter(is_called).chain(others) {
            let (item, allows) = (self.renamed(item), &self.allows);
            self.hoisted.push(parse_quote!(#(#allows)* #item));
        }
        block.stmts.retain(|stmt| !matches!(stmt, Stmt::Item(item) if !is_macro_rules(item)));
        visit_mut::visit_block_mut(self, block);
        // Not in front, where an operation binds its input.
        let at = block.stmts.iter().take_while(|it| matches!(it, Stmt::Local(_))).count();
        block.stmts.splice(at..at, imports);
        self.blocks.pop();
    }

    fn visit_item_mut(&mut self, _: &mut Item) {}
}

impl Hoister<'_> {
    /// Enters `block`, and gives the imports of the items that need a new name.
    fn rename_shared(&mut self, block: &Block) -> Vec<Stmt> {
        let (mut names, mut imports) = (BTreeMap::new(), Vec::new());
        for stmt in &block.stmts {
            let Stmt::Item(item) = stmt else { continue };
            for old in declared_names(item).into_iter().filter(|_| !is_macro_rules(item)) {
                let name = name_of(&old);
                if count(self.item.clone(), &name) > count(block.to_token_stream(), &name) {
                    let new = format!("__{}_{name}", self.hoisted.len());
                    let new = Ident::new(&new, Span::call_site().located_at(old.span()));
                    let old = Ident::new_raw(&name, new.span());
                    imports.push(parse_quote!(use #new as #old;));
                    names.insert(name, new);
                }
            }
        }
        self.blocks.push(names);
        imports
    }

    fn new_name(&self, old: &Ident) -> Option<&Ident> {
        self.blocks.iter().rev().find_map(|names| names.get(&name_of(old)))
    }

    fn renamed(&self, item: &Item) -> TokenStream {
        let Item::Use(import) = item else {
            let own = declared_names(item).iter().map(name_of).collect();
            return self.rename(item.to_token_stream(), &own);
        };
        let mut import = import.clone();
        self.rename_import(&mut import.tree, None);
        import.into_token_stream()
    }

    fn rename_import(&self, tree: &mut UseTree, parent: Option<&Ident>) {
        match tree {
            UseTree::Path(it) => self.rename_import(&mut it.tree, Some(&it.ident)),
            UseTree::Group(it) => it.items.iter_mut().for_each(|it| self.rename_import(it, parent)),
            UseTree::Rename(it) => {
                it.rename = self.new_name(&it.rename).unwrap_or(&it.rename).clone()
            }
            UseTree::Name(it) => {
                let name = parent.filter(|_| it.ident == "self").unwrap_or(&it.ident);
                if let Some(rename) = self.new_name(name).cloned() {
                    let (ident, as_token) = (it.ident.clone(), Default::default());
                    *tree = UseTree::Rename(UseRename { ident, as_token, rename });
                }
            }
            UseTree::Glob(_) => {}
        }
    }

    /// `own` are the names that these tokens declare at their top level.
    fn rename(&self, tokens: TokenStream, own: &BTreeSet<String>) -> TokenStream {
        let tokens = trees(tokens);
        let renamed = tokens.iter().enumerate().map(|(at, token)| match token {
            TokenTree::Group(group) => {
                let is_macro_call = is_punct(tokens[..at].last(), '!');
                let own = if is_macro_call { own } else { &BTreeSet::new() };
                refill(group, self.rename(group.stream(), own))
            }
            TokenTree::Ident(old) => {
                let is_declared = at > 0 && matches!(tokens[at - 1], TokenTree::Ident(_));
                let is_meant =
                    starts_path(&tokens, at) || is_declared && own.contains(&name_of(old));
                self.new_name(old).filter(|_| is_meant).unwrap_or(old).clone().into()
            }
            _ => token.clone(),
        });
        renamed.collect()
    }
}

fn is_macro_rules(item: &Item) -> bool {
    matches!(item, Item::Macro(it) if it.ident.is_some())
}

fn count(tokens: TokenStream, name: &str) -> usize {
    let mut count = 0;
    for_each_name(tokens, &mut |found, _| count += usize::from(found == name));
    count
}

/// At any depth. An `impl` for a type of its own block is as often there as the type.
fn holds_unique_item(block: &mut Block) -> bool {
    #[derive(Default)]
    struct Search {
        local_names: BTreeSet<String>,
        is_found: bool,
    }

    impl VisitMut for Search {
        fn visit_block_mut(&mut self, block: &mut Block) {
            for stmt in &block.stmts {
                if let Stmt::Item(item @ (Item::Struct(_) | Item::Enum(_) | Item::Trait(_))) = stmt
                {
                    self.local_names.extend(declared_names(item).iter().map(name_of));
                }
            }
            visit_mut::visit_block_mut(self, block);
        }

        fn visit_stmt_mut(&mut self, stmt: &mut Stmt) {
            match stmt {
                Stmt::Item(Item::Impl(it))
                    if !names_in(&it.self_ty).is_disjoint(&self.local_names) =>
                {
                    let members = it.items.iter().map(|it| Item::Verbatim(it.to_token_stream()));
                    self.is_found |= members.into_iter().any(|it| must_be_unique(&it));
                }
                Stmt::Item(item) => self.is_found |= must_be_unique(item),
                Stmt::Macro(_) => self.is_found |= matches!(as_item(stmt.clone()), Stmt::Item(_)),
                _ => visit_mut::visit_stmt_mut(self, stmt),
            }
        }
    }

    let mut search = Search::default();
    search.visit_block_mut(block);
    search.is_found
}
