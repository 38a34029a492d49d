//! Works out which types and traits of the crate an `impl` is about.

use std::collections::BTreeSet;
use std::ops::Range;

use super::imports::path_at;
use super::item::{Item, ItemId, Kind};
use super::memo::Target;
use super::resolve::Resolver;
use super::split::{impl_subject, parameters};
use super::tree::SourceTree;
use super::vocabulary::PRELUDE;

/// Aliases of aliases are followed no further.
const MAX_ALIASES: usize = 8;

pub enum Subjects {
    /// For each path in the header that leads into the crate, the items that it may mean.
    Named(Vec<Vec<ItemId>>),
    /// A macro or an associated type stands for a type, which could be any.
    Hidden,
}

impl Subjects {
    pub fn of(tree: &SourceTree, item: &Item) -> Self {
        let (header, _) = impl_subject(&item.file, &item.shape);
        if is_literal(tree, item, header.start) {
            return Subjects::Named(Vec::new());
        }
        let (generics, _) = parameters(&item.file, item.shape.keyword + 1);
        named(tree, item, header, &generics, 0).map_or(Subjects::Hidden, Subjects::Named)
    }

    /// Whether code that knows of no other items than `kept` could use the `impl`.
    pub fn are_among(&self, kept: &BTreeSet<ItemId>) -> bool {
        match self {
            Subjects::Named(paths) => {
                !paths.is_empty() && paths.iter().all(|ids| ids.iter().any(|id| kept.contains(id)))
            }
            Subjects::Hidden => true,
        }
    }
}

/// What the header of an `impl` takes from another crate.
pub enum ForeignPart {
    Trait,
    Type,
}

impl ForeignPart {
    pub fn of(tree: &SourceTree, item: &Item) -> Option<Self> {
        let (header, _) = impl_subject(&item.file, &item.shape);
        let (generics, _) = parameters(&item.file, item.shape.keyword + 1);
        let mut at = header.start;
        while at < header.end {
            let (path, next) = path_at(&item.file, at);
            let targets = Resolver::new(tree).path(item.scope, &path);
            if !targets.is_empty()
                && targets.iter().all(|it| it.other_crate().is_some())
                && !generics.contains(&item.file.word(at))
                && !PRELUDE.contains(&item.file.word(at))
            {
                return Some(if at == header.start { Self::Trait } else { Self::Type });
            }
            at = next.max(at + 1);
        }
        None
    }
}

/// Whether the path at `at` is our trait `Literal`, which only recordings use and a probe lacks.
fn is_literal(tree: &SourceTree, item: &Item, at: usize) -> bool {
    let (path, _) = path_at(&item.file, at);
    let is_ours = |it: &Target| matches!(it, Target::Foreign(_)) && it.other_crate().is_none();
    path.last().is_some_and(|last| last == "Literal")
        && Resolver::new(tree).path(item.scope, &path).iter().any(is_ours)
}

fn named(
    tree: &SourceTree,
    item: &Item,
    range: Range<usize>,
    generics: &[&str],
    depth: usize,
) -> Option<Vec<Vec<ItemId>>> {
    let (mut found, mut at) = (Vec::new(), range.start);
    while at < range.end {
        let (path, next) = path_at(&item.file, at);
        at = next.max(at + 1);
        let Some(first) = path.first().filter(|first| !generics.contains(&first.as_str())) else {
            continue;
        };
        if first == "as" || item.file.is(next, b'!') || depth == MAX_ALIASES {
            return None;
        }
        let meanings = Resolver::new(tree).path(item.scope, &path).into_iter();
        let meanings = meanings.map(|target| declarations(tree, &target, depth));
        let meanings = meanings.collect::<Option<Vec<_>>>()?;
        if meanings.iter().any(|ids| !ids.is_empty()) {
            found.push(meanings.concat());
        }
    }
    Some(found)
}

/// The types and traits that `target` is, or is an alias of.
fn declarations(tree: &SourceTree, target: &Target, depth: usize) -> Option<Vec<ItemId>> {
    let &Target::Item(id) = target else { return Some(Vec::new()) };
    let item = &tree.items[id];
    Some(match item.kind {
        Kind::Type | Kind::Trait | Kind::Opaque => vec![id],
        Kind::Value if !item.machine_types.is_empty() => vec![id],
        Kind::Alias => {
            let (generics, start) = parameters(&item.file, item.shape.keyword + 2);
            named(tree, item, start..item.shape.range.end, &generics, depth + 1)?.concat()
        }
        _ => Vec::new(),
    })
}
