//! Looks through a call of the crate's macros, and through the calls that those make.

use std::rc::Rc;

use super::item::ItemId;
use super::memo::Declarable;
use super::summary::Summary;
use super::tree::SourceTree;
use super::vocabulary::{OWN_MACROS, is_standard_macro};
use super::word_set::WordSet;

/// All the tokens that a call may expand to, in no order.
pub struct Expansion<'a> {
    tree: &'a SourceTree,
    /// The call, and the rules that it may lead to.
    parts: Vec<&'a Summary>,
}

impl<'a> Expansion<'a> {
    pub fn of(tree: &'a SourceTree, call: ItemId) -> Self {
        let mut memo = tree.memo.expansions.borrow_mut();
        let ids = memo.entry(call).or_insert_with(|| with_rules(tree, call).into());
        Expansion { tree, parts: ids.iter().map(|&id| tree.items[id].summary()).collect() }
    }

    pub fn mentions(&self, word: &str) -> bool {
        self.parts.iter().any(|part| part.words.contains(word))
    }

    pub fn mentions_any(&self, words: &WordSet) -> bool {
        self.parts.iter().any(|part| part.words.overlaps(words))
    }

    /// Whether the rules of every macro that writes its items are in sight.
    pub fn is_known(&self) -> bool {
        let is_known = |name: &String| {
            self.tree.macros.contains_key(name)
                || is_standard_macro(name)
                || self.parts.iter().any(|part| part.items.names.contains(name))
        };
        let mut all = self.parts.iter().map(|part| &part.items);
        all.all(|items| !items.has_foreign_call && items.calls.iter().all(is_known))
    }

    pub fn has_imports(&self) -> bool {
        self.parts.iter().any(|part| part.items.has_imports)
    }

    pub fn may_implement(&self) -> bool {
        self.mentions("impl") || !self.is_known()
    }

    fn declarable(&self) -> Declarable {
        let mut names = Declarable::default();
        let has_variable_name = self.parts.iter().any(|part| part.items.has_variable_name);
        let (has_imports, is_known) = (self.has_imports(), self.is_known());
        for part in &self.parts {
            part.items.names.iter().for_each(|name| _ = names.seen.insert(name));
            if has_imports {
                names.seen.extend(&part.words);
            }
            if has_variable_name || !is_known {
                let set = if has_variable_name { &mut names.seen } else { &mut names.suspected };
                part.arguments.iter().for_each(|name| _ = set.insert(name));
            }
        }
        names
    }
}

/// A call, and the `macro_rules!` that it may lead to.
fn with_rules(tree: &SourceTree, call: ItemId) -> Vec<ItemId> {
    let (mut ids, mut next) = (vec![call], 0);
    while let Some(&id) = ids.get(next) {
        let summary = tree.items[id].summary();
        let names = summary.calls.iter().chain(&summary.arguments);
        for rules in names.filter_map(|name| tree.macros.get(name)).flatten() {
            if !ids.contains(rules) {
                ids.push(*rules);
            }
        }
        next += 1;
    }
    ids
}

impl SourceTree {
    pub fn declarable(&self, call: ItemId) -> Rc<Declarable> {
        let find = || match self.is_own_macro_call(call) {
            true => Rc::default(),
            false => Rc::new(Expansion::of(self, call).declarable()),
        };
        self.memo.declarable.borrow_mut().entry(call).or_insert_with(find).clone()
    }

    /// Whether the item is a `trace!` or a `flow!` of a traced item.
    pub fn is_own_macro_call(&self, id: ItemId) -> bool {
        let item = &self.items[id];
        let scope = &self.scopes[item.scope];
        OWN_MACROS.contains(&item.keyword())
            && scope.container.or(scope.item).is_some_and(|it| self.traced_attribute(it).is_some())
    }
}
