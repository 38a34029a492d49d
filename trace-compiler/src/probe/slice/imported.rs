//! Which of an item's names come from the `use` lines around it.

use super::item::{ItemId, Kind};
use super::position::Whereabouts;
use super::tree::SourceTree;
use crate::syntax::tokens::names_in;

pub struct ImportedName {
    pub name: String,
    /// If not, the `use` is in the item's module.
    pub is_in_block: bool,
}

/// Only those that surely exist, so none with an attribute.
pub fn imported_names(whereabouts: &Whereabouts) -> Vec<ImportedName> {
    let ((tree, site), names) = (SourceTree::around(whereabouts), names_in(&whereabouts.tokens));
    let is_import = |id: &ItemId| {
        let item = &tree.items[*id];
        matches!(item.kind, Kind::Import(_)) && item.shape.range.start == item.shape.head
    };
    let scopes = std::iter::successors(Some(site.scope), |&scope| tree.outside_block(scope));
    let imported = scopes.map(|scope| &tree.scopes[scope]).flat_map(|scope| {
        let names = names
            .iter()
            .filter(|name| scope.names.get(*name).is_some_and(|it| it.iter().any(is_import)));
        names
            .map(|name| ImportedName { name: name.clone(), is_in_block: scope.container.is_some() })
    });
    imported.collect()
}
