//! The crate as a tree of scopes and items. A copy shares what neither side changes.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::attributes::{is_absent_without_tests, is_traced_attribute};
use super::imports::Import;
use super::item::{Item, ItemId, Kind, Scope, ScopeId};
use super::memo::Memo;
use super::split::attributes;

#[derive(Clone)]
pub struct SourceTree {
    pub items: Vec<Rc<Item>>,
    pub scopes: Vec<Rc<Scope>>,
    pub macros: Rc<BTreeMap<String, Vec<ItemId>>>,
    /// The items in whose expressions a macro may write an `impl`.
    pub with_hidden_impls: Vec<ItemId>,
    /// For each item, whether no probe may hold it.
    removed: Vec<bool>,
    pub memo: Rc<Memo>,
    /// The size of the files that are known to belong to the crate, read or not.
    pub bytes: usize,
}

impl SourceTree {
    pub fn empty() -> Self {
        let (items, macros, with_hidden_impls, removed, memo) = Default::default();
        SourceTree {
            items,
            scopes: vec![Rc::default()],
            macros,
            with_hidden_impls,
            removed,
            memo,
            bytes: 0,
        }
    }

    fn forget(&mut self) {
        if Rc::strong_count(&self.memo) > 1 || !self.memo.is_empty() {
            self.memo = Rc::default();
        }
    }

    pub fn scope_mut(&mut self, scope: ScopeId) -> &mut Scope {
        self.forget();
        Rc::make_mut(&mut self.scopes[scope])
    }

    pub fn push(&mut self, item: Item) -> ItemId {
        let id = self.items.len();
        if let Some(owner) = item.owner {
            Rc::make_mut(&mut self.items[owner]).members.push(id);
        } else {
            let scope = self.scope_mut(item.scope);
            scope.items.push(id);
            match &item.kind {
                Kind::Opaque | Kind::Import(Import { name: None, .. }) => scope.wildcards.push(id),
                _ if item.name.is_empty() || item.name == "_" => {}
                _ => scope.names.entry(item.name.clone()).or_default().push(id),
            }
        }
        for name in &item.machine_types {
            self.scope_mut(item.scope).names.entry(name.clone()).or_default().push(id);
        }
        if let Kind::MacroRules = item.kind {
            Rc::make_mut(&mut self.macros).entry(item.name.clone()).or_default().push(id);
        }
        self.items.push(Rc::new(item));
        self.removed.push(false);
        id
    }

    /// Adds `scope` to the tree as `item`.
    pub fn push_scope(&mut self, mut item: Item, scope: Scope) -> ScopeId {
        let (id, depth) = (self.scopes.len(), self.scopes[item.scope].depth + 1);
        item.kind = Kind::Scope(id);
        let item = Some(self.push(item));
        self.scopes.push(Rc::new(Scope { item, depth, ..scope }));
        id
    }

    /// Removes an item, with all that is in it.
    pub fn remove(&mut self, id: ItemId) {
        self.forget();
        self.removed[id] = true;
        let item = &self.items[id];
        let is_block = |it: &ItemId| match self.items[*it].kind {
            Kind::Scope(scope) => self.scopes[scope].container == Some(id),
            _ => false,
        };
        let inner = match item.kind {
            Kind::Scope(scope) => self.scopes[scope].items.clone(),
            Kind::Value => self.scopes[item.scope].items.iter().copied().filter(is_block).collect(),
            _ => item.members.clone(),
        };
        inner.into_iter().for_each(|inner| self.remove(inner));
    }

    pub fn remove_tests(&mut self) {
        for id in 0..self.items.len() {
            if is_absent_without_tests(&self.items[id].file, &self.items[id].shape) {
                self.remove(id);
            }
        }
    }

    pub fn remove_all_but(&mut self, kept: &BTreeSet<ItemId>) {
        self.forget();
        self.removed.fill(true);
        kept.iter().for_each(|&id| self.removed[id] = false);
    }

    pub fn is_removed(&self, id: ItemId) -> bool {
        self.removed[id]
    }

    pub fn parent(&self, scope: ScopeId) -> Option<ScopeId> {
        Some(self.items[self.scopes[scope].item?].scope)
    }

    /// The scope around `scope`, if that is a block, whose names it therefore sees.
    pub fn outside_block(&self, scope: ScopeId) -> Option<ScopeId> {
        self.scopes[scope].container.and(self.parent(scope))
    }

    /// The module that `scope` is or is in.
    pub fn module(&self, scope: ScopeId) -> ScopeId {
        self.outside_block(scope).map_or(scope, |parent| self.module(parent))
    }

    /// `scope` and all those around it.
    pub fn ancestry(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self.parent(scope))
    }

    /// The group of an item's attribute `#[from_traces]`, under whatever name it is imported.
    pub fn traced_attribute(&self, id: ItemId) -> Option<usize> {
        let Item { file, shape, scope, .. } = &*self.items[id];
        let is_ours = |id: &ItemId| match &self.items[*id].kind {
            Kind::Import(import) => import.path.last().is_some_and(|last| last == "from_traces"),
            _ => false,
        };
        let is_alias = |group: usize| {
            let named = |scope: ScopeId| self.scopes[scope].names.get(file.word(group + 1));
            self.ancestry(*scope).find_map(named).is_some_and(|ids| ids.iter().any(is_ours))
        };
        attributes(file, shape.range.start..shape.head)
            .find(|&group| is_traced_attribute(file, group) || is_alias(group))
    }
}
