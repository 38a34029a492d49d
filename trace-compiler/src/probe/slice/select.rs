//! Chooses the items that a probe holds.

use super::cuts::Cuts;
use super::item::ItemId;
use super::selection::{Purpose, Selection};
use super::tree::SourceTree;

impl<'a> Selection<'a> {
    /// All that the item `root` may depend on, less the `cuts`.
    pub fn new(tree: &'a SourceTree, cuts: &Cuts, root: ItemId) -> Self {
        let mut selection = Selection::of_root(tree, cuts, root, Purpose::Slice);
        selection.close(|_| false);
        selection.close_over_impls();
        selection
    }

    /// The same, but left unfinished once it depends on `impl`s or names another crate.
    pub(super) fn without_impls(tree: &'a SourceTree, root: ItemId) -> Self {
        let mut selection = Selection::of_root(tree, &Cuts::new(), root, Purpose::Slice);
        selection.close(|it| {
            !it.uses.foreign.is_empty() || it.queue.iter().any(|&id| it.is_open_to_impls(id))
        });
        selection
    }

    /// All that may run when `root` does, apart from `impl`s.
    pub(super) fn reached(tree: &'a SourceTree, root: ItemId) -> Self {
        let mut selection = Selection::of_root(tree, &Cuts::new(), root, Purpose::Reach);
        selection.close(|_| false);
        selection
    }

    pub(super) fn close_over_impls(&mut self) {
        if self.depends_on_impls() {
            let writers = &mut self.impl_writers();
            self.keep_impls(writers);
            while !self.queue.is_empty() {
                self.close(|_| false);
                self.keep_impls(writers);
            }
        }
    }

    fn of_root(tree: &'a SourceTree, cuts: &Cuts, root: ItemId, purpose: Purpose) -> Self {
        let mut selection = Selection::empty(tree, cuts, root, purpose);
        selection.keep(root);
        selection.keep_standard_crates();
        selection
    }

    /// Keeps all that the kept items name or see, unless it `is_pointless` first.
    fn close(&mut self, is_pointless: fn(&Self) -> bool) {
        while !self.queue.is_empty() {
            while let Some(id) = self.queue.pop_front() {
                self.read(id);
                if is_pointless(self) {
                    return;
                }
            }
            self.keep_implied();
        }
    }
}
