//! Names the other crates that may be why a probe does not compile.

use std::collections::BTreeSet;

use super::imports::{Path, path_around};
use super::item::{Item, ItemId, Kind};
use super::memo::Target;
use super::resolve::Resolver;
use super::selection::Selection;
use crate::invocation::invocation;

impl Selection<'_> {
    /// Why the path at token `at` of `item` is not in the probe: `Some(None)` if it was cut out for
    /// no certain reason.
    pub fn blame(&self, item: ItemId, at: usize) -> Option<Option<String>> {
        let Item { file, scope, kind, .. } = &*self.tree.items[item];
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
            let outer = self.tree.outside_block(scope).map(Target::Scope);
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
