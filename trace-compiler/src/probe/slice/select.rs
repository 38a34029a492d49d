//! Chooses the items that the probe holds.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::imports::{Path, imports, path_around, path_at};
use super::lex::{self, File};
use super::resolve::{Resolver, Target};
use super::split::impl_subject;
use super::tree::{Item, ItemId, Kind, ScopeId, SourceTree};
use crate::invocation::invocation;
use crate::syntax::tokens::captures;

/// What is left out of an item that does not compile without other crates.
#[derive(Clone)]
pub struct Cut {
    /// If not, only its body.
    pub is_whole: bool,
    /// The crate that it needs, where that is certain.
    pub needs: Option<String>,
}

pub type Cuts = BTreeMap<ItemId, Cut>;

pub struct Selection<'a> {
    pub tree: &'a SourceTree,
    pub cuts: &'a Cuts,
    pub kept: BTreeSet<ItemId>,
    /// Kept, but not yet read.
    queue: Vec<ItemId>,
    /// Every word of the kept code. Methods are chosen by name.
    words: BTreeSet<&'a str>,
    followed: BTreeSet<(ScopeId, &'a str)>,
    /// For each `impl`, the types and traits of this crate that it is about.
    subjects: BTreeMap<ItemId, Vec<ItemId>>,
}

impl<'a> Selection<'a> {
    pub fn new(tree: &'a SourceTree, cuts: &'a Cuts, root: ItemId) -> Self {
        let (kept, words, followed, subjects) = Default::default();
        let mut selection =
            Selection { tree, cuts, kept, queue: Vec::new(), words, followed, subjects };
        selection.keep(root);
        while !selection.queue.is_empty() {
            while let Some(id) = selection.queue.pop() {
                selection.read(id);
            }
            (0..tree.items.len()).for_each(|id| selection.keep_if_implied(id));
        }
        selection
    }

    fn keep(&mut self, id: ItemId) {
        let item = &self.tree.items[id];
        let is_cut = |id| self.cuts.get(&id).is_some_and(|cut: &Cut| cut.is_whole);
        let is_main =
            item.name == "main" && item.owner.is_none() && self.tree.parent(item.scope).is_none();
        if item.is_replaced
            || is_main
            || is_cut(id)
            || item.owner.is_some_and(is_cut)
            || !self.kept.insert(id)
        {
            return;
        }
        self.queue.push(id);
        if let Some(around) = item.owner.or(self.tree.scopes[item.scope].item) {
            self.keep(around);
        }
    }

    fn read(&mut self, id: ItemId) {
        let item = &self.tree.items[id];
        let end = match (&item.kind, item.shape.body) {
            (Kind::Scope(_) | Kind::Import(_) | Kind::ExternCrate(_), _) => return,
            (Kind::Impl | Kind::Trait, Some(body)) => body,
            (_, Some(body)) if self.cuts.contains_key(&id) => body,
            _ => item.shape.range.end,
        };
        self.read_tokens(&item.file, item.shape.head..end, item.scope);
        let is_inherent =
            matches!(item.kind, Kind::Impl) && !impl_subject(&item.file, &item.shape).1;
        for &member in &item.members {
            if !is_inherent || self.tree.items[member].name.is_empty() {
                self.keep(member);
            }
        }
    }

    fn read_tokens(&mut self, file: &'a File, range: Range<usize>, scope: ScopeId) {
        // The modules that a `use` inside the item has brought into scope, by name or as a glob.
        let mut used: Vec<(Option<String>, ScopeId)> = Vec::new();
        let mut at = range.start;
        while at < range.end {
            match file.kind(at) {
                lex::Kind::Word if file.token(at) == "use" => {
                    let mut found = Vec::new();
                    imports(file, at + 1..range.end, &[], &mut found);
                    for import in found {
                        for target in self.follow(scope, &import.path) {
                            used.extend(if let Target::Scope(it) = target {
                                Some((import.name.clone(), it))
                            } else {
                                None
                            });
                        }
                    }
                }
                lex::Kind::Word => self.read_word(file, at, scope, &used),
                lex::Kind::Literal if file.token(at).ends_with(['"', '#']) => {
                    for name in captures(file.token(at)) {
                        self.follow(scope, &[name.to_owned()]);
                    }
                }
                _ => {}
            }
            at += 1;
        }
    }

    fn read_word(
        &mut self,
        file: &'a File,
        at: usize,
        scope: ScopeId,
        used: &[(Option<String>, ScopeId)],
    ) {
        let (tree, word) = (self.tree, file.word(at));
        if word.starts_with("__") {
            return;
        }
        self.words.insert(word);
        if file.is(at + 1, b'!') && self.followed.insert((scope, file.slice(at..at + 2))) {
            for &id in tree.macros.get(word).into_iter().flatten() {
                // A macro's names mean what they do where it is called.
                self.keep(id);
                let rules = &tree.items[id];
                self.read_tokens(
                    &rules.file,
                    rules.shape.keyword + 3..rules.shape.range.end,
                    scope,
                );
            }
        }
        let is_later =
            at >= 3 && file.is_path_separator(at - 2) && file.kind(at - 3) == lex::Kind::Word;
        let is_member = at >= 2 && file.is(at - 1, b'.') && !file.is(at - 2, b'.');
        if is_member
            || is_later
                && !matches!(
                    file.token(at - 3),
                    "as" | "in" | "mut" | "return" | "dyn" | "impl" | "for"
                )
        {
            return;
        }
        let is_alone = !file.is(at + 1, b':');
        if is_alone && used.is_empty() && !self.followed.insert((scope, word)) {
            return;
        }
        let (path, _) = path_at(file, at);
        self.follow(scope, &path);
        for (name, module) in used {
            match name {
                Some(name) if *name == path[0] => self.follow(*module, &path[1..]),
                Some(_) => continue,
                None => self.follow(*module, &path),
            };
        }
    }

    fn follow(&mut self, scope: ScopeId, path: &[String]) -> Vec<Target> {
        let mut resolver = Resolver::new(self.tree);
        let targets = resolver.path(scope, path);
        resolver.trail.into_iter().for_each(|id| self.keep(id));
        targets
    }

    /// Keeps what code can depend on without naming it.
    fn keep_if_implied(&mut self, id: ItemId) {
        let (tree, item) = (self.tree, &self.tree.items[id]);
        if self.kept.contains(&id) || item.is_replaced {
            return;
        }
        let is_in_use = tree.scopes[item.scope].item.is_none_or(|scope| self.kept.contains(&scope));
        let is_named = |member: &ItemId| self.words.contains(&*tree.items[*member].name);
        let is_implied = match &item.kind {
            Kind::Value => {
                item.owner.is_some_and(|owner| self.kept.contains(&owner)) && is_named(&id)
            }
            Kind::Trait => item.members.iter().any(is_named),
            Kind::Impl => {
                let subjects = self.subjects.entry(id).or_insert_with(|| {
                    let (header, _) = impl_subject(&item.file, &item.shape);
                    if is_literal(tree, item, header.start) {
                        Vec::new()
                    } else {
                        subjects(tree, item, header, 0)
                    }
                });
                !subjects.is_empty() && subjects.iter().all(|subject| self.kept.contains(subject))
            }
            Kind::Opaque => item.owner.is_none() && self.may_implement(item),
            Kind::Import(_) | Kind::ExternCrate(_) if is_in_use => {
                let mut resolver = Resolver::new(tree);
                let is_needed = resolver.item(id).iter().any(|target| match target {
                    Target::Standard => true,
                    Target::Scope(_) => item.name.is_empty(),
                    Target::Item(it) => {
                        matches!(tree.items[*it].kind, Kind::Trait) && self.kept.contains(it)
                    }
                    Target::Foreign(_) => false,
                });
                resolver.trail.into_iter().filter(|_| is_needed).for_each(|id| self.keep(id));
                false
            }
            _ => false,
        };
        if is_implied {
            self.keep(id);
        }
    }

    /// Whether a call of one of the crate's macros may write an `impl` that kept code needs.
    fn may_implement(&self, call: &Item) -> bool {
        let all_rules = self
            .tree
            .macros
            .get(call.keyword())
            .into_iter()
            .flatten()
            .map(|&id| &self.tree.items[id]);
        let parts: Vec<&Item> = all_rules.chain([call]).collect();
        let mentions =
            |word: &str| parts.iter().any(|it| it.file.has_word(it.shape.range.clone(), word));
        let kept = self.kept.iter().map(|&id| &self.tree.items[id]);
        mentions("impl")
            && kept
                .filter(|it| matches!(it.kind, Kind::Type | Kind::Trait))
                .any(|it| mentions(&it.name))
    }

    /// Why the path at token `at` of `item` is not in the probe: `Some(None)` if it was cut out for
    /// no certain reason.
    pub fn blame(&self, item: ItemId, at: usize) -> Option<Option<String>> {
        let Item { file, scope, kind, .. } = &self.tree.items[item];
        let path: Path = if let Kind::Import(import) = kind {
            import.path.clone()
        } else {
            path_around(file, at)
        };
        let mut resolver = Resolver::new(self.tree);
        let mut targets = resolver.path(*scope, &path);
        let is_crate = |name: &&String| {
            file.word(at.wrapping_sub(1)) == "use" && invocation().externs.contains(name)
        };
        targets.extend(path.first().filter(is_crate).cloned().map(Target::Foreign));
        let foreign = targets.into_iter().find_map(|target| match target {
            Target::Foreign(name) => Some(Some(name)),
            _ => None,
        });
        let is_meant = |id: &ItemId| {
            let it = &self.tree.items[*id];
            resolver.trail.contains(id) || it.owner.is_some() && it.name == file.word(at)
        };
        let mut cuts = self.cuts.iter().filter(|(id, cut)| cut.is_whole && is_meant(id));
        foreign.or_else(|| cuts.next().map(|(_, cut)| cut.needs.clone()))
    }

    /// The other crates that an item sees through a glob.
    pub fn foreign_globs(&self, item: ItemId) -> Vec<String> {
        let (mut scopes, mut crates, mut next) = (vec![self.tree.items[item].scope], Vec::new(), 0);
        while let Some(&scope) = scopes.get(next) {
            let globs = self.tree.scopes[scope].wildcards.iter();
            let outer = self
                .tree
                .parent(scope)
                .filter(|_| self.tree.scopes[scope].is_block)
                .map(Target::Scope);
            for target in globs.flat_map(|&id| Resolver::new(self.tree).item(id)).chain(outer) {
                match target {
                    Target::Scope(scope) if !scopes.contains(&scope) => scopes.push(scope),
                    Target::Foreign(name) if name != invocation().facade => crates.push(name),
                    _ => {}
                }
            }
            next += 1;
        }
        crates
    }

    /// The other crates whose traits, globs or macros the kept code could be using.
    pub fn suspects(&self) -> BTreeSet<String> {
        let mut crates: BTreeSet<String> =
            self.cuts.values().filter_map(|cut| cut.needs.clone()).collect();
        for (id, item) in self.tree.items.iter().enumerate() {
            let is_in_use =
                self.tree.scopes[item.scope].item.is_none_or(|scope| self.kept.contains(&scope));
            if is_in_use && matches!(item.kind, Kind::Import(_) | Kind::ExternCrate(_)) {
                let targets = Resolver::new(self.tree).item(id).into_iter();
                crates.extend(targets.filter_map(|it| {
                    if let Target::Foreign(name) = it { Some(name) } else { None }
                }));
            } else if self.kept.contains(&id) {
                let attributes = item.shape.range.start..item.shape.head;
                crates.extend(
                    invocation()
                        .externs
                        .iter()
                        .filter(|name| item.file.has_word(attributes.clone(), name))
                        .cloned(),
                );
            }
        }
        crates.remove(&invocation().facade);
        crates
    }
}

/// Whether the path at `at` is our trait `Literal`. A probe lacks it, and finding that out takes a build.
fn is_literal(tree: &SourceTree, item: &Item, at: usize) -> bool {
    let (path, _) = path_at(&item.file, at);
    let is_ours =
        |target: &Target| matches!(target, Target::Foreign(name) if *name == invocation().facade);
    path.last().is_some_and(|last| last == "Literal")
        && Resolver::new(tree).path(item.scope, &path).iter().any(is_ours)
}

/// The types and traits of this crate that `range` names, looking through aliases.
fn subjects(tree: &SourceTree, item: &Item, range: Range<usize>, depth: usize) -> Vec<ItemId> {
    let (mut found, mut at) = (Vec::new(), range.start);
    while at < range.end && depth < 8 {
        let (path, next) = path_at(&item.file, at);
        at = next.max(at + 1);
        for target in Resolver::new(tree).path(item.scope, &path) {
            let Target::Item(id) = target else { continue };
            let it = &tree.items[id];
            match it.kind {
                Kind::Type | Kind::Trait | Kind::Opaque => found.push(id),
                Kind::Alias => found.extend(subjects(
                    tree,
                    it,
                    it.shape.keyword + 2..it.shape.range.end,
                    depth + 1,
                )),
                _ => {}
            }
        }
    }
    found
}
