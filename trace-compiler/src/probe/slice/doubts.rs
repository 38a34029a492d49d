//! Looks for reasons why a selection may not mean what the real crate does.
//!
//! The selection is from the annotated item's source, in the tree as the user wrote it.

use super::attributes::outer_metas;
use super::foreign::{Effect, foreign_attributes};
use super::imports::path_around;
use super::item::{Contents, Item, ItemId, Kind, ROOT, ScopeId};
use super::macros::Expansion;
use super::memo::Target;
use super::resolve::Resolver;
use super::selection::Selection;
use super::vocabulary::{OWN_MACROS, OWN_METHODS, UNMOVABLE, is_standard_macro};

impl Selection<'_> {
    /// Whether the kept code is in doubt, however much more of the crate is read.
    pub(super) fn is_code_in_doubt(&self) -> bool {
        let (tree, uses) = (self.tree, &self.uses);
        let is_known = |name: &&str| {
            is_standard_macro(name) || OWN_MACROS.contains(name) || uses.inner_macros.contains(name)
        };
        let calls_macros = !uses.expanded.is_empty()
            || uses.outside_macros.iter().any(|it| !OWN_MACROS.contains(it));
        let containers = self.scopes_around_root().filter_map(|it| tree.scopes[it].container);
        let mut containers = containers.flat_map(|id| tree.items[id].owner.into_iter().chain([id]));
        !self.cuts.is_empty()
            || !uses.foreign.is_empty()
            || uses.joins_arguments
            || !uses.path_endings.is_empty()
            || uses.unread.is_empty() && !uses.outside_macros.iter().all(is_known)
            || calls_macros && self.imports_macros()
            || UNMOVABLE.iter().any(|word| uses.words.contains(word))
            || uses.names_main
            || self.kept.iter().any(|&id| self.is_item_in_doubt(id))
            || containers.any(|id| self.has_attribute(id, |_| true))
    }

    /// Whether something that the slice lacks could supply a name or a method to the kept code.
    pub(super) fn are_scopes_in_doubt(&self) -> bool {
        let Selection { tree, uses, .. } = self;
        let is_in_doubt = |&scope: &ScopeId| {
            let is_visible = uses.visible.contains(&scope);
            tree.scopes[scope].items.iter().any(|&id| match &tree.items[id].kind {
                Kind::Import(import) if import.name.is_none() => {
                    let targets = Resolver::new(tree).item(id);
                    targets.is_empty() || targets.iter().any(|it| self.is_opaque_or_foreign(it))
                }
                Kind::Import(import) => is_visible && self.may_import_method(id, &import.path),
                Kind::Opaque => !self.is_seen_through(id),
                _ => self.has_attribute(id, |effect| *effect != Effect::Implements),
            })
        };
        uses.visible.union(&uses.searched).any(is_in_doubt)
    }

    /// Whether the crate may have an `impl` for a kept type or trait that cannot be seen.
    pub(super) fn are_impls_in_doubt(&self) -> bool {
        let tree = self.tree;
        let is_in_doubt = |(id, item): (ItemId, &Item)| match item.kind {
            Kind::Opaque if tree.module(item.scope) == item.scope && item.owner.is_none() => {
                !self.is_seen_through(id) || self.may_hide_module(id)
            }
            _ => {
                self.has_attribute(id, |effect| *effect == Effect::Rewrites)
                    && item.summary().words.overlaps(&self.type_names(&[]))
            }
        };
        self.imports_macros()
            || tree.scopes.iter().any(|scope| scope.contents != Contents::Read)
            || tree.items.iter().map(|item| &**item).enumerate().any(is_in_doubt)
    }

    fn is_item_in_doubt(&self, id: ItemId) -> bool {
        let (tree, item) = (self.tree, &self.tree.items[id]);
        let is_in_doubt = match item.kind {
            Kind::Opaque => self.is_open_to_impls(id),
            Kind::Scope(scope) => {
                tree.scopes[scope].container.is_some() && !self.is_around_root(scope)
            }
            _ => tree.with_hidden_impls.contains(&id),
        };
        is_in_doubt
            || !foreign_attributes(tree, id, item.shape.range.start..item.own_end()).is_empty()
    }

    pub(super) fn has_attribute(&self, id: ItemId, counts: impl Fn(&Effect) -> bool) -> bool {
        let shape = &self.tree.items[id].shape;
        shape.range.start < shape.head
            && foreign_attributes(self.tree, id, shape.range.start..shape.head)
                .iter()
                .any(|it| counts(&it.effect))
    }

    /// Whether a `#[macro_use] extern crate` may shadow the standard macros and derives.
    fn imports_macros(&self) -> bool {
        self.tree.scopes[ROOT].items.iter().any(|&id| {
            let Item { kind, file, shape, .. } = &*self.tree.items[id];
            matches!(kind, Kind::ExternCrate(_))
                && outer_metas(file, shape).any(|meta| file.word(meta.start) == "macro_use")
                && Resolver::new(self.tree).item(id).iter().any(|it| it.other_crate().is_some())
        })
    }

    fn is_opaque_or_foreign(&self, target: &Target) -> bool {
        match target {
            Target::Item(id) => matches!(self.tree.items[*id].kind, Kind::Opaque),
            _ => matches!(target, Target::Foreign(_)),
        }
    }

    /// Whether an import may be of a trait out of sight, with a method that the kept code calls.
    fn may_import_method(&self, id: ItemId, path: &[String]) -> bool {
        if self.uses.methods.is_empty() {
            return false;
        }
        let targets = Resolver::new(self.tree).item(id);
        let is_type_name = path.last().is_some_and(|last| !last.starts_with(char::is_lowercase));
        let may_have_method = |target: &Target| match target {
            Target::Foreign(_) if target.other_crate().is_none() => {
                OWN_METHODS.iter().any(|method| self.uses.methods.contains(method))
            }
            Target::Item(call) if self.is_opaque_or_foreign(target) => !self.is_seen_through(*call),
            _ => matches!(target, Target::Foreign(_)),
        };
        is_type_name && (targets.is_empty() || targets.iter().any(may_have_method))
    }

    /// Whether all that a macro call may declare shows in the crate's own tokens.
    pub(super) fn is_seen_through(&self, call: ItemId) -> bool {
        let (tree, item) = (self.tree, &self.tree.items[call]);
        let is_imported = || {
            let path = path_around(&item.file, item.shape.keyword);
            let targets = Resolver::new(tree).path(item.scope, &path);
            targets.iter().any(|it| matches!(it, Target::Foreign(_)))
        };
        tree.is_own_macro_call(call) || Expansion::of(tree, call).is_known() && !is_imported()
    }

    /// Whether a macro call may lead to a file that has not been read.
    fn may_hide_module(&self, call: ItemId) -> bool {
        let expansion = Expansion::of(self.tree, call);
        !self.tree.is_own_macro_call(call) && expansion.mentions("mod")
    }
}
