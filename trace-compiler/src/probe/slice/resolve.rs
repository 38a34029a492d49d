//! Follows a path to what it may name. All namespaces count as one, and privacy is ignored.
//!
//! So what is found does not shadow what lies behind it: it may be of another namespace, or
//! configured out.

use std::rc::Rc;

use super::imports::Import;
use super::item::{Contents, ItemId, Kind, ROOT, ScopeId};
use super::memo::{ResolvedImport, Target};
use super::tree::SourceTree;
use super::vocabulary::STANDARD_CRATES;
use crate::invocation::invocation;

pub struct Resolver<'a> {
    tree: &'a SourceTree,
    /// Every item that a successful lookup has passed through.
    pub trail: Vec<ItemId>,
    /// The scopes whose globs and macro calls could have supplied a name.
    pub searched: Vec<ScopeId>,
    /// The imports being followed, which may form circles.
    following: Vec<ItemId>,
    /// Whether one of those circles has been met.
    has_met_circle: bool,
}

/// The search for one segment of a path.
struct Lookup<'a> {
    name: &'a str,
    /// Whether more follows it, so that it is no value and no macro.
    is_prefix: bool,
    found: Vec<Target>,
    /// Whether nothing further out can be meant.
    is_settled: bool,
    visited: Vec<ScopeId>,
}

impl<'a> Lookup<'a> {
    fn new(name: &'a str, is_prefix: bool) -> Self {
        let name = name.strip_prefix("r#").unwrap_or(name);
        Lookup { name, is_prefix, found: Vec::new(), is_settled: false, visited: Vec::new() }
    }

    fn add(&mut self, target: Target) {
        if !self.found.contains(&target) {
            self.found.push(target);
        }
    }
}

impl<'a> Resolver<'a> {
    pub fn new(tree: &'a SourceTree) -> Self {
        let (trail, searched, following) = Default::default();
        Resolver { tree, trail, searched, following, has_met_circle: false }
    }

    pub fn path(&mut self, scope: ScopeId, path: &[String]) -> Vec<Target> {
        self.path_before(scope, path, false)
    }

    /// `is_prefix` says whether something follows the path.
    fn path_before(&mut self, scope: ScopeId, path: &[String], is_prefix: bool) -> Vec<Target> {
        let (mut targets, rest) = match path {
            [] => return Vec::new(),
            [first, name, rest @ ..] if first.is_empty() => match invocation().edition == "2015" {
                true => (self.first(ROOT, name, is_prefix || !rest.is_empty()), rest),
                false => (self.outside(name), rest),
            },
            [first, rest @ ..] => (self.first(scope, first, is_prefix || !rest.is_empty()), rest),
        };
        for (count, segment) in (1..).zip(rest) {
            let mut lookup = Lookup::new(segment, is_prefix || count < rest.len());
            for target in targets {
                match target {
                    Target::Scope(scope) if segment == "super" => {
                        lookup.found.extend(self.first(scope, segment, true));
                    }
                    Target::Scope(scope) => _ = self.search(scope, &mut lookup),
                    Target::Standard(mut path) => {
                        path.push(lookup.name.to_owned());
                        lookup.add(Target::Standard(path));
                    }
                    other => lookup.add(other),
                }
            }
            targets = lookup.found;
        }
        targets
    }

    pub fn import(&mut self, scope: ScopeId, import: &Import) -> Vec<Target> {
        let (path, first) = (&import.path[..], import.path.first().map_or("", String::as_str));
        let starts_at_root = invocation().edition == "2015" && !matches!(first, "self" | "super");
        let scope = if starts_at_root { ROOT } else { scope };
        // In an import, a glob cannot shadow a crate.
        let mut scopes = std::iter::successors(Some(scope), |&it| self.tree.outside_block(it));
        let is_named = scopes.any(|it| self.tree.scopes[it].names.contains_key(first));
        let mut targets = if is_named { Vec::new() } else { self.outside(first) };
        if targets.is_empty() || targets.contains(&Target::Scope(ROOT)) {
            targets = self.path_before(scope, path, import.name.is_none());
        } else if let [Target::Standard(rest)] = &mut targets[..] {
            rest.extend(path[1..].iter().map(|it| it.trim_start_matches("r#").to_owned()));
        }
        if targets.is_empty() && path.len() == 1 { self.outside(first) } else { targets }
    }

    fn first(&mut self, mut scope: ScopeId, name: &str, is_prefix: bool) -> Vec<Target> {
        let tree = self.tree;
        match name {
            "crate" => return vec![Target::Scope(ROOT)],
            "self" => return vec![Target::Scope(tree.module(scope))],
            "super" => {
                let parent = tree.parent(tree.module(scope));
                return parent.map(|it| Target::Scope(tree.module(it))).into_iter().collect();
            }
            _ => {}
        }
        let mut lookup = Lookup::new(name, is_prefix);
        self.search(scope, &mut lookup);
        while let Some(outer) = tree.outside_block(scope).filter(|_| !lookup.is_settled) {
            scope = outer;
            self.search(scope, &mut lookup);
        }
        if is_prefix && !lookup.found.iter().any(|it| self.has_members(it)) {
            self.outside(name).into_iter().for_each(|target| lookup.add(target));
        }
        lookup.found
    }

    /// Whether a path can surely go on after the target.
    fn has_members(&self, target: &Target) -> bool {
        match target {
            Target::Item(id) => {
                matches!(self.tree.items[*id].kind, Kind::Type | Kind::Alias | Kind::Trait)
            }
            _ => !matches!(target, Target::Unread(_)),
        }
    }

    /// The crate of this name.
    fn outside(&mut self, name: &str) -> Vec<Target> {
        let declared = self.tree.scopes[ROOT].names.get(name).into_iter().flatten().copied();
        let mut declared =
            declared.filter(|&id| matches!(self.tree.items[id].kind, Kind::ExternCrate(_)));
        match declared.next() {
            Some(id) => self.item(id),
            None if invocation().facade == name
                || invocation().externs.iter().any(|it| it == name) =>
            {
                vec![of_crate(name)]
            }
            None => Vec::from_iter(STANDARD_CRATES.contains(&name).then(|| of_crate(name))),
        }
    }

    /// Says whether the scope may supply the name.
    fn search(&mut self, id: ScopeId, lookup: &mut Lookup<'_>) -> bool {
        let (tree, scope) = (self.tree, &self.tree.scopes[id]);
        if !matches!(scope.contents, Contents::Read) {
            lookup.add(Target::Unread(id));
            return true;
        }
        if lookup.visited.contains(&id) {
            return false;
        }
        lookup.visited.push(id);
        let (mut is_named, mut is_settled) = (false, false);
        for &named in scope.names.get(lookup.name).map_or(&[][..], Vec::as_slice) {
            let (file, shape) = (&tree.items[named].file, &tree.items[named].shape);
            for target in self.item(named) {
                is_named = true;
                is_settled |= lookup.is_prefix
                    && self.has_members(&target)
                    && !file.has_word(shape.range.start..shape.head, "cfg");
                lookup.add(target);
            }
        }
        lookup.is_settled |= is_settled;
        if is_settled || scope.wildcards.is_empty() {
            return is_named;
        }
        self.searched.push(id);
        let mut supplies = is_named;
        for &wildcard in &scope.wildcards {
            let (trail, mut is_used) = (self.trail.len(), false);
            for source in self.item(wildcard) {
                is_used |= match source {
                    Target::Scope(scope) => self.search(scope, lookup),
                    Target::Item(item) if !may_declare(tree, item, lookup.name, is_named) => false,
                    Target::Item(_) | Target::Unread(_) => {
                        lookup.add(source);
                        true
                    }
                    // What a glob of the standard library supplies is not known.
                    Target::Standard(_) => !is_named,
                    Target::Foreign(_) => false,
                };
            }
            if !is_used {
                self.trail.truncate(trail);
            }
            supplies |= is_used;
        }
        supplies
    }

    pub fn item(&mut self, id: ItemId) -> Vec<Target> {
        if self.tree.is_removed(id) {
            return Vec::new();
        }
        let targets = match &self.tree.items[id].kind {
            Kind::Scope(scope) => vec![Target::Scope(*scope)],
            Kind::ExternCrate(name) if name == "self" => vec![Target::Scope(ROOT)],
            Kind::ExternCrate(name) => vec![of_crate(name)],
            Kind::Import(_) if self.following.contains(&id) => {
                self.has_met_circle |= self.following.last() != Some(&id);
                return Vec::new();
            }
            Kind::Import(import) => {
                let resolved = self.resolved(id, import);
                self.trail.extend(&resolved.trail);
                self.searched.extend(&resolved.searched);
                resolved.targets.clone()
            }
            _ => vec![Target::Item(id)],
        };
        // An import of nothing known is of a macro, or of a primitive type.
        if targets.is_empty() || targets.iter().any(|it| !matches!(it, Target::Foreign(_))) {
            self.trail.push(id);
        }
        targets
    }

    fn resolved(&mut self, id: ItemId, import: &Import) -> Rc<ResolvedImport> {
        let memo = &self.tree.memo.imports;
        if let Some(known) = memo.borrow().get(&id) {
            return known.clone();
        }
        let following = [&self.following[..], &[id]].concat();
        let mut inner = Resolver { following, ..Resolver::new(self.tree) };
        let targets = inner.import(self.tree.items[id].scope, import);
        let Resolver { mut trail, mut searched, has_met_circle, .. } = inner;
        for ids in [&mut trail, &mut searched] {
            ids.sort_unstable();
            ids.dedup();
        }
        let resolved = Rc::new(ResolvedImport { targets, trail, searched });
        // It may need an import that is waiting for it.
        if has_met_circle && resolved.targets.is_empty() && !self.following.is_empty() {
            self.has_met_circle = true;
        } else {
            memo.borrow_mut().insert(id, resolved.clone());
        }
        resolved
    }
}

fn of_crate(name: &str) -> Target {
    if STANDARD_CRATES.contains(&name) {
        Target::Standard(Vec::new())
    } else {
        Target::Foreign(name.to_owned())
    }
}

/// Whether an enum may have this variant, or a macro call declare this name. What cannot be seen
/// through is not suspected of a name that something else `is_named`.
fn may_declare(tree: &SourceTree, id: ItemId, name: &str, is_named: bool) -> bool {
    let item = &tree.items[id];
    match item.kind {
        Kind::Opaque => {
            let names = tree.declarable(id);
            names.seen.contains(name) || !is_named && names.suspected.contains(name)
        }
        _ => item.summary().words.contains(name),
    }
}
