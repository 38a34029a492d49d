//! Keeps what code can depend on without naming it: `impl`s, methods, and traits in scope.

use std::collections::BTreeSet;

use super::item::{Contents, ItemId, Kind, ROOT, ScopeId};
use super::macros::Expansion;
use super::memo::Target;
use super::resolve::Resolver;
use super::selection::{Purpose, Selection};
use super::subjects::{ForeignPart, Subjects};
use super::vocabulary::TEST_MACROS;
use super::word_set::WordSet;

/// The items that are not kept so far, and are or may write an `impl`.
pub struct ImplWriters<'a> {
    impls: Vec<(ItemId, Subjects)>,
    calls: Vec<(ItemId, Expansion<'a>)>,
    /// The aliases, and the imports that rename.
    renamings: Vec<ItemId>,
}

impl<'a> Selection<'a> {
    pub(super) fn keep_implied(&mut self) {
        self.follow_open_paths();
        self.keep_members();
        let mut done = BTreeSet::new();
        while let Some(&scope) = self.uses.visible.difference(&done).next() {
            done.insert(scope);
            self.keep_in_scope(scope);
        }
    }

    /// The crate's own `extern crate alloc` and the like count in every module.
    pub(super) fn keep_standard_crates(&mut self) {
        let tree = self.tree;
        for &id in &tree.scopes[ROOT].items {
            if matches!(tree.items[id].kind, Kind::ExternCrate(_))
                && matches!(Resolver::new(tree).item(id)[..], [Target::Standard(_)])
            {
                self.keep(id);
            }
        }
    }

    /// Methods are chosen by name.
    fn keep_members(&mut self) {
        let tree = self.tree;
        let members = self.kept.iter().flat_map(|&id| &tree.items[id].members).copied();
        let is_new = |id: &ItemId| {
            !self.kept.contains(id) && self.uses.words.contains(&tree.items[*id].name)
        };
        members.filter(is_new).collect::<Vec<_>>().into_iter().for_each(|id| self.keep(id));
    }

    fn keep_in_scope(&mut self, scope: ScopeId) {
        let tree = self.tree;
        for &id in tree.scopes[scope].items.iter().filter(|&&id| !tree.is_removed(id)) {
            match &tree.items[id].kind {
                Kind::Import(it) if it.name.is_some() && self.kept.contains(&id) => {}
                Kind::Trait | Kind::Opaque
                    if !self.kept.contains(&id) && self.may_supply_method(id) =>
                {
                    self.keep(id)
                }
                Kind::Import(import) => {
                    let mut resolver = Resolver::new(tree);
                    let targets = resolver.item(id);
                    let is_glob = import.name.is_none();
                    let needed = targets.iter().filter(|it| self.needs_import(it, is_glob));
                    if needed.count() > 0 {
                        resolver.trail.into_iter().for_each(|id| self.keep(id));
                    }
                }
                _ => {}
            }
        }
    }

    fn needs_import(&mut self, target: &Target, is_glob: bool) -> bool {
        match *target {
            Target::Standard(_) => true,
            Target::Scope(scope) if is_glob => {
                self.see(scope);
                true
            }
            Target::Item(id) => self.may_supply_method(id),
            Target::Unread(scope) if is_glob || !self.uses.methods.is_empty() => {
                self.uses.unread.insert(scope);
                false
            }
            _ => false,
        }
    }

    /// Whether the item is a trait with a method that kept code may call, or may write or import one.
    fn may_supply_method(&self, id: ItemId) -> bool {
        let (tree, uses) = (self.tree, &self.uses);
        match tree.items[id].kind {
            Kind::Trait => tree.items[id].members.iter().any(|&member| {
                let member = &tree.items[member];
                uses.methods.contains(&member.name)
                    || matches!(member.kind, Kind::Opaque) && !uses.methods.is_empty()
            }),
            Kind::Opaque if !tree.is_own_macro_call(id) => {
                let expansion = Expansion::of(tree, id);
                expansion.has_imports()
                    || expansion.mentions("trait") && expansion.mentions_any(&uses.methods)
            }
            _ => false,
        }
    }

    /// Keeps whatever a macro could name by joining its arguments to a kept module.
    fn follow_open_paths(&mut self) {
        let (tree, mut words) = (self.tree, self.uses.path_endings.clone());
        if self.uses.joins_arguments {
            words.extend(&self.uses.arguments);
        }
        words.iter().for_each(|word| _ = self.uses.methods.insert(word));
        let modules = self.kept.iter().filter_map(|&id| match tree.items[id].kind {
            Kind::Scope(scope) if tree.scopes[scope].container.is_none() => Some(scope),
            _ => None,
        });
        for module in modules.chain([ROOT]).collect::<Vec<_>>() {
            let scope = &tree.scopes[module];
            let is_open = !scope.wildcards.is_empty() || scope.contents != Contents::Read;
            for &word in words.iter().filter(|&&word| is_open || scope.names.contains_key(word)) {
                if self.uses.followed.insert_for(module, word) {
                    let targets = self.follow(module, &[word.to_owned()], word);
                    self.note_exits(&targets, None, true);
                }
            }
        }
    }

    pub(super) fn impl_writers(&self) -> ImplWriters<'a> {
        let (tree, (impls, calls, renamings)) = (self.tree, Default::default());
        let mut writers = ImplWriters { impls, calls, renamings };
        for (id, item) in tree.items.iter().enumerate().filter(|(id, _)| !tree.is_removed(*id)) {
            match &item.kind {
                Kind::Impl => writers.impls.push((id, Subjects::of(tree, item))),
                Kind::Opaque if item.owner.is_none() && !tree.is_own_macro_call(id) => {
                    let expansion =
                        Some(Expansion::of(tree, id)).filter(|it| self.may_write_impl(id, it));
                    writers.calls.extend(expansion.map(|expansion| (id, expansion)));
                }
                Kind::Alias => writers.renamings.push(id),
                Kind::Import(it) if it.name.is_some() && it.name.as_ref() != it.path.last() => {
                    writers.renamings.push(id);
                }
                _ => {}
            }
        }
        let hidden = tree.with_hidden_impls.iter().filter(|&&id| !tree.is_removed(id));
        writers.calls.extend(hidden.map(|&id| (id, Expansion::of(tree, id))));
        writers
    }

    /// The statements `bail!(Fault::Empty);` and the like all over a crate are not reached.
    fn may_write_impl(&self, call: ItemId, expansion: &Expansion<'_>) -> bool {
        let (tree, item) = (self.tree, &self.tree.items[call]);
        let is_unlikely = self.purpose == Purpose::Reach
            && (tree.module(item.scope) != item.scope || TEST_MACROS.contains(&item.keyword()));
        if is_unlikely { expansion.mentions("impl") } else { expansion.may_implement() }
    }

    /// Code that names no other crate has no value of its types, and calls its traits only by name.
    fn may_use_impl(&self, id: ItemId) -> bool {
        let (tree, item) = (self.tree, &self.tree.items[id]);
        let is_called = |&id: &ItemId| self.uses.methods.contains(&tree.items[id].name);
        self.purpose == Purpose::Slice
            || match ForeignPart::of(tree, item) {
                None => true,
                Some(ForeignPart::Trait) => item.members.iter().any(is_called),
                Some(ForeignPart::Type) => false,
            }
    }

    pub(super) fn keep_impls(&mut self, writers: &mut ImplWriters<'a>) {
        let is_used =
            |it: &mut (ItemId, Subjects)| it.1.are_among(&self.kept) && self.may_use_impl(it.0);
        for (id, _) in writers.impls.extract_if(.., is_used).collect::<Vec<_>>() {
            self.keep(id);
        }
        if writers.calls.is_empty() {
            return;
        }
        let names = self.type_names(&writers.renamings);
        for (id, _) in writers.calls.extract_if(.., |it| it.1.mentions_any(&names)) {
            self.keep(id);
        }
    }

    /// The names of the kept types and traits, with those that `renamings` give them.
    pub(super) fn type_names(&self, renamings: &[ItemId]) -> WordSet {
        let (tree, mut names) = (self.tree, self.uses.names_from_macros.clone());
        for item in self.kept.iter().map(|&id| &tree.items[id]) {
            if let Kind::Type | Kind::Trait = item.kind {
                names.insert(&item.name);
            }
            item.machine_types.iter().for_each(|name| _ = names.insert(name));
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for item in renamings.iter().map(|&id| &tree.items[id]) {
                let is_renaming = match &item.kind {
                    Kind::Import(it) => it.path.last().is_some_and(|it| names.contains(it)),
                    _ => item.summary().words.overlaps(&names),
                };
                has_grown |= is_renaming && item.name != "_" && names.insert(&item.name);
            }
        }
        names
    }
}
