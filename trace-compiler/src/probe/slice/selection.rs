//! The items that a probe holds, and what their code is seen to use.

use std::collections::{BTreeSet, VecDeque};

use super::cuts::{Cut, Cuts, Forecast};
use super::item::{ItemId, Kind, ROOT, ScopeId};
use super::lex::File;
use super::memo::Target;
use super::tree::SourceTree;
use super::word_set::WordSet;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// What has to be compiled with the root, less what cannot be.
    Slice,
    /// What may run when the root does.
    Reach,
}

pub struct Selection<'a> {
    pub tree: &'a SourceTree,
    pub(super) purpose: Purpose,
    /// Those that were given, and those that were foreseen.
    pub cuts: Cuts,
    pub kept: BTreeSet<ItemId>,
    pub(super) root: ItemId,
    /// Kept, but not yet read.
    pub(super) queue: VecDeque<ItemId>,
    pub(super) uses: Uses<'a>,
    forecast: Forecast<'a>,
}

/// A path that leads into the standard library or another crate.
pub struct Exit<'a> {
    pub target: Target,
    /// Its first token.
    pub place: Option<(&'a File, usize)>,
    /// Whether it is in a `use`, so that other paths may go on from it.
    pub is_import: bool,
}

/// What the kept code has in it.
#[derive(Default)]
pub struct Uses<'a> {
    pub words: WordSet,
    /// The names that a trait in scope could supply.
    pub methods: WordSet,
    /// The names by which it reaches what a macro call declares.
    pub names_from_macros: WordSet,
    /// The macros that it calls and the crate does not define.
    pub outside_macros: BTreeSet<&'a str>,
    /// The macros that it defines inside functions.
    pub inner_macros: BTreeSet<&'a str>,
    /// The words that it passes to macros other than the standard ones.
    pub arguments: BTreeSet<&'a str>,
    /// Whether a macro ends a path or a method call with one of its arguments.
    pub joins_arguments: bool,
    /// The words that follow a metavariable in a path.
    pub path_endings: BTreeSet<&'a str>,
    pub names_main: bool,
    /// The scopes whose traits it sees.
    pub visible: BTreeSet<ScopeId>,
    /// The scopes whose globs and macro calls could supply one of its names.
    pub searched: BTreeSet<ScopeId>,
    /// The modules that it leads into and whose files have not been read.
    pub unread: BTreeSet<ScopeId>,
    /// The paths that may lead into other crates, by scope and text.
    pub foreign: BTreeSet<(ScopeId, &'a str)>,
    /// In the order of reading, and only for [`Purpose::Reach`].
    pub exits: Vec<Exit<'a>>,
    /// The first words of the paths that name nothing in sight. Most are variables.
    pub unresolved: WordSet,
    /// The paths that have been followed, by scope and text.
    pub followed: WordSet,
    /// The `macro_rules!` that have been read, with the scope of a call.
    pub expanded: BTreeSet<(ScopeId, ItemId)>,
}

impl<'a> Selection<'a> {
    pub(super) fn empty(tree: &'a SourceTree, cuts: &Cuts, root: ItemId, purpose: Purpose) -> Self {
        let ((kept, queue, uses), forecast) = (Default::default(), Forecast::new(tree));
        Selection { tree, purpose, cuts: cuts.clone(), kept, root, queue, uses, forecast }
    }

    pub(super) fn keep(&mut self, id: ItemId) {
        let item = &self.tree.items[id];
        let is_main = item.scope == ROOT && item.owner.is_none() && item.name == "main";
        self.uses.names_main |= is_main;
        if self.kept.contains(&id)
            || self.tree.is_removed(id)
            || self.purpose == Purpose::Slice
                && (is_main
                    || item.owner.is_some_and(|owner| self.is_cut_whole(owner))
                    || self.is_cut_whole(id))
        {
            return;
        }
        self.kept.insert(id);
        self.queue.push_back(id);
        if let Some(around) = item.owner.or(self.tree.scopes[item.scope].item) {
            self.keep(around);
        }
    }

    pub(super) fn note_exits(
        &mut self,
        targets: &[Target],
        place: Option<(&'a File, usize)>,
        is_import: bool,
    ) {
        if self.purpose == Purpose::Reach {
            let exits =
                targets.iter().filter(|it| matches!(it, Target::Standard(_) | Target::Foreign(_)));
            self.uses.exits.extend(exits.map(|it| Exit { target: it.clone(), place, is_import }));
        }
    }

    fn is_cut_whole(&mut self, id: ItemId) -> bool {
        if !self.kept.contains(&id) && !self.cuts.contains_key(&id) {
            let cut = if self.contains_root(id) {
                // The items of its block are in the slice already.
                Some(Cut { is_whole: self.tree.items[id].keyword() != "fn", needs: None })
            } else {
                self.forecast.cut(id)
            };
            self.cuts.extend(cut.map(|cut| (id, cut)));
        }
        self.cuts.get(&id).is_some_and(|cut| cut.is_whole)
    }

    pub(super) fn scopes_around_root(&self) -> impl Iterator<Item = ScopeId> {
        self.tree.ancestry(self.tree.items[self.root].scope)
    }

    pub(super) fn is_around_root(&self, scope: ScopeId) -> bool {
        self.scopes_around_root().any(|it| it == scope)
    }

    /// Whether the item is a function or a constant that has the root in its body.
    fn contains_root(&self, id: ItemId) -> bool {
        matches!(self.tree.items[id].kind, Kind::Value)
            && self.scopes_around_root().any(|it| self.tree.scopes[it].container == Some(id))
    }

    /// Whether an `impl` elsewhere in the crate could be about this kept item.
    pub(super) fn is_open_to_impls(&self, id: ItemId) -> bool {
        let (tree, item) = (self.tree, &self.tree.items[id]);
        let is_private_to_root = || {
            let scope = &tree.scopes[item.scope];
            item.file.token(item.shape.head) != "pub"
                && scope.item == Some(self.root)
                && scope.items.iter().all(|&it| tree.items[it].keyword() != "mod")
        };
        match item.kind {
            Kind::Type | Kind::Trait => !is_private_to_root(),
            Kind::Opaque => item.keyword() != "thread_local" && !tree.is_own_macro_call(id),
            Kind::Value => {
                item.machine_types.iter().any(|name| self.uses.words.contains(name.as_str()))
            }
            _ => false,
        }
    }

    /// Whether the slice depends on `impl`s, for which the whole crate must have been read.
    pub(super) fn depends_on_impls(&self) -> bool {
        self.kept.iter().any(|&id| self.is_open_to_impls(id))
    }
}
