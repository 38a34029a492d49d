//! The items that a program reaches, and what exploring can learn from them.

use syn::Lit;

use super::imports::path_at;
use super::item::{Item, ItemId, Kind, ScopeId};
use super::lex::File;
use super::memo::Target;
use super::resolve::Resolver;
use super::running::literals;
use super::signs::OutsideEffect;
use super::split;
use super::tree::SourceTree;
use super::word_set::WordSet;

/// A table of thousands would leave no tries for the constants that matter.
const MAX_LITERALS: usize = 256;

/// Aliases of aliases are followed no further.
const MAX_ALIASES: usize = 8;

/// How far the code is followed.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    All,
    FirstEffect,
    /// In the crate as it is without `cfg(test)`.
    FirstEffectWithoutTests,
}

pub struct Reached {
    pub tree: SourceTree,
    /// The annotated item, or the macro call that writes it.
    pub root: ItemId,
    pub items: Vec<ItemId>,
    pub effect: Option<OutsideEffect>,
}

impl Reached {
    fn items(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().map(|&id| &*self.tree.items[id])
    }

    pub fn literals(&self) -> Vec<Lit> {
        let mut seen = WordSet::default();
        let texts = self.items().flat_map(|it| literals(&it.file, it.shape.head..it.own_end()));
        let texts = texts.filter(|text| seen.insert(text)).take(MAX_LITERALS);
        texts.filter_map(|text| Some(Lit::new(text.parse().ok()?))).collect()
    }

    /// The root's own comes first, then the one in its scope. A type that it knows only as the type
    /// of a field, or by a longer path, must be the only one of its name.
    pub fn definition(&self, name: &str) -> Option<syn::Item> {
        let root = &*self.tree.items[self.root];
        let scope = if let Kind::Scope(inner) = root.kind { inner } else { root.scope };
        let in_scope = || match (name, root.owner) {
            ("Self", Some(owner)) => {
                let Item { file, shape, .. } = &*self.tree.items[owner];
                let (header, keyword) = split::impl_subject(file, shape);
                self.resolved(scope, &path_at(file, keyword.map_or(header.start, |it| it + 1)).0, 0)
            }
            _ => self.resolved(scope, &[name.to_owned()], 0),
        };
        let elsewhere = || {
            let mut all = self.items().filter_map(|it| declaration(it, name));
            let first = all.next()?;
            all.all(|other| std::ptr::eq(first, other)).then_some(first)
        };
        syn::parse_str(declaration(root, name).or_else(in_scope).or_else(elsewhere)?).ok()
    }

    fn resolved(&self, scope: ScopeId, path: &[String], aliases: usize) -> Option<&str> {
        Resolver::new(&self.tree).path(scope, path).into_iter().find_map(|target| {
            let Target::Item(id) = target else { return None };
            let item = &*self.tree.items[id];
            match item.kind {
                Kind::Type if path.len() == 1 || path.last() == Some(&item.name) => {
                    declaration(item, &item.name)
                }
                Kind::Opaque => declaration(item, path.last()?),
                Kind::Alias if aliases < MAX_ALIASES => {
                    let (path, _) = path_at(&item.file, item.shape.keyword + 3);
                    self.resolved(item.scope, &path, aliases + 1)
                }
                _ => None,
            }
        })
    }
}

/// The text of the struct or enum `name`, which the item is or has in it.
fn declaration<'a>(item: &'a Item, name: &str) -> Option<&'a str> {
    let (file, end): (&File, _) = (&item.file, item.own_end());
    let is_it =
        |&at: &usize| file.word(at + 1) == name && matches!(file.word(at), "enum" | "struct");
    let keyword = (item.shape.head..end).find(is_it)?;
    Some(file.slice(split::statement(file, keyword, end).0.range))
}
