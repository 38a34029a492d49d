//! Lists what a slice lacks that could change the meaning of its code without an error.

use std::collections::BTreeSet;

use super::cuts::Forecast;
use super::foreign::{Effect, foreign_attributes};
use super::item::{Item, ItemId, Kind};
use super::memo::Target;
use super::position::Position;
use super::resolve::Resolver;
use super::selection::Selection;
use super::split::impl_subject;
use super::vocabulary::{PRELUDE, is_standard_macro};

#[derive(Clone)]
pub struct Loss {
    /// The item's name. For an `impl` that is its header, and for a macro call the macro's name.
    /// For an import it is the path.
    pub item: String,
    pub position: Option<Position>,
    pub kind: LossKind,
}

#[derive(Clone)]
pub enum LossKind {
    /// A derive of another crate, by its name.
    Derive(String),
    /// An attribute macro of another crate, by its path.
    Attribute(String),
    /// A macro call that does not compile without other crates.
    MacroCall,
    /// An `impl` that does not compile without other crates.
    Impl,
    /// A method that does not compile without other crates, where another of its name may step in.
    Method,
    /// An import from another crate, where something else of its name may step in.
    Import,
}

impl Selection<'_> {
    pub fn losses(&self) -> Vec<Loss> {
        let attributes = self.kept.iter().flat_map(|&id| self.lost_attributes(id));
        let whole = self
            .cuts
            .iter()
            .filter(|(id, cut)| cut.is_whole || self.tree.with_hidden_impls.contains(id));
        let items = whole.filter_map(|(&id, _)| self.lost_item(id));
        attributes.chain(items).chain(self.lost_imports()).collect()
    }

    fn lost_attributes(&self, id: ItemId) -> Vec<Loss> {
        let item = &self.tree.items[id];
        let body = item.shape.body.filter(|_| self.cuts.contains_key(&id));
        let range = item.shape.range.start..body.unwrap_or(item.own_end());
        let lost = foreign_attributes(self.tree, id, range).into_iter().filter_map(|it| {
            let kind = match it.effect {
                Effect::Rewrites => LossKind::Attribute(it.path),
                Effect::Adds => LossKind::Derive(it.path),
                Effect::Implements => return None,
            };
            Some(Loss::new(item, it.at, kind))
        });
        lost.collect()
    }

    /// Code that names a missing item does not compile, so only what works unnamed counts.
    fn lost_item(&self, id: ItemId) -> Option<Loss> {
        let (tree, item) = (self.tree, &*self.tree.items[id]);
        let is_called = |id: &ItemId| self.uses.methods.contains(&tree.items[*id].name);
        let kind = match item.kind {
            Kind::Opaque => LossKind::MacroCall,
            _ if tree.with_hidden_impls.contains(&id) => LossKind::MacroCall,
            Kind::Impl => {
                let (header, _) = impl_subject(&item.file, &item.shape);
                let is_used = item.file.has_word(header.clone(), "Drop")
                    || item.members.iter().any(is_called);
                let is_about_kept = Forecast::new(tree).needed_in(item, header).is_none();
                (is_used && is_about_kept).then_some(LossKind::Impl)?
            }
            Kind::Value if item.keyword() == "type" => return None,
            Kind::Trait if item.members.iter().any(is_called) => LossKind::Method,
            Kind::Value
                if item.owner.is_some_and(|it| self.kept.contains(&it)) && is_called(&id) =>
            {
                LossKind::Method
            }
            _ => return None,
        };
        Some(Loss::new(item, item.shape.head, kind))
    }

    /// The globs of other crates, and their imports whose names mean something else without them.
    fn lost_imports(&self) -> Vec<Loss> {
        let tree = self.tree;
        let named: BTreeSet<&str> =
            self.uses.foreign.iter().map(|it| first_segment(it.1)).collect();
        let is_lost = |&id: &ItemId| {
            let Item { kind: Kind::Import(import), name, scope, .. } = &*tree.items[id] else {
                return false;
            };
            let has_other_meaning = || {
                let meanings = Resolver::new(tree).path(*scope, std::slice::from_ref(name));
                PRELUDE.contains(&&**name)
                    || is_standard_macro(name) && self.uses.outside_macros.contains(&**name)
                    || meanings.iter().any(|it| !matches!(it, Target::Foreign(_)))
            };
            (import.name.is_none() || named.contains(&**name) && has_other_meaning())
                && Resolver::new(tree).item(id).iter().any(|it| it.other_crate().is_some())
        };
        let items = self.uses.visible.iter().flat_map(|&scope| &tree.scopes[scope].items).copied();
        let lost = items.filter(is_lost).map(|id| &tree.items[id]);
        lost.map(|item| Loss::new(item, item.shape.head, LossKind::Import)).collect()
    }
}

fn first_segment(path: &str) -> &str {
    path.split(':').next().unwrap_or(path).trim()
}

impl Loss {
    /// `at` is a token of the item.
    fn new(item: &Item, at: usize, kind: LossKind) -> Self {
        let name = match &item.kind {
            Kind::Impl => item.file.slice(item.shape.keyword..item.own_end()).to_owned(),
            Kind::Opaque => item.keyword().to_owned(),
            Kind::Import(it) => it.path.join("::") + if it.name.is_none() { "::*" } else { "" },
            _ => item.name.clone(),
        };
        Loss { item: name, position: Position::at(&item.file, item.file.tokens[at].start), kind }
    }
}
