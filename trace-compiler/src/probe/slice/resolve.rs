//! Follows a path to what it may name. All namespaces count as one, and privacy is ignored.

use super::imports::Import;
use super::tree::{ItemId, Kind, ROOT, ScopeId, SourceTree};
use crate::invocation::invocation;

#[derive(Clone, PartialEq)]
pub enum Target {
    Item(ItemId),
    Scope(ScopeId),
    /// Something in `std`, `core` or `alloc`.
    Standard,
    /// Something in this other crate.
    Foreign(String),
}

pub struct Resolver<'a> {
    tree: &'a SourceTree,
    /// Every item that a successful lookup has passed through.
    pub trail: Vec<ItemId>,
    /// The imports being followed, which may form circles.
    following: Vec<ItemId>,
    /// The scopes that the current name has been sought in through globs.
    sought: Vec<(ScopeId, String)>,
}

impl<'a> Resolver<'a> {
    pub fn new(tree: &'a SourceTree) -> Self {
        Resolver { tree, trail: Vec::new(), following: Vec::new(), sought: Vec::new() }
    }

    pub fn path(&mut self, scope: ScopeId, path: &[String]) -> Vec<Target> {
        let (mut targets, rest) = match path {
            [] => return Vec::new(),
            [first, name, rest @ ..] if first.is_empty() => {
                let outside = self.outside(name);
                (if outside.is_empty() { self.member(ROOT, name) } else { outside }, rest)
            }
            [first, rest @ ..] => (self.first(scope, first, !rest.is_empty()), rest),
        };
        for segment in rest {
            let step = |target| match target {
                Target::Scope(scope) if segment == "super" => self.first(scope, segment, true),
                Target::Scope(scope) => self.member(scope, segment),
                other => vec![other],
            };
            targets = targets.into_iter().flat_map(step).collect();
        }
        targets
    }

    pub fn import(&mut self, scope: ScopeId, import: &Import) -> Vec<Target> {
        let mut targets = self.path(scope, &import.path);
        if let ([name], []) = (&import.path[..], &targets[..]) {
            targets = self.outside(name);
        }
        if targets.is_empty() && invocation().edition == "2015" {
            targets = self.path(ROOT, &import.path);
        }
        targets
    }

    fn first(&mut self, scope: ScopeId, name: &str, may_be_crate: bool) -> Vec<Target> {
        let module = self.tree.module(scope);
        match name {
            "crate" => return vec![Target::Scope(ROOT)],
            "self" => return vec![Target::Scope(module)],
            "super" => {
                return self
                    .tree
                    .parent(module)
                    .map(|it| Target::Scope(self.tree.module(it)))
                    .into_iter()
                    .collect();
            }
            _ => {}
        }
        let mut targets = self.member(scope, name);
        if let Some(parent) =
            self.tree.parent(scope).filter(|_| targets.is_empty() && scope != module)
        {
            return self.first(parent, name, may_be_crate);
        }
        let is_value = |target: &Target| matches!(target, Target::Item(id) if matches!(self.tree.items[*id].kind, Kind::Value | Kind::Opaque));
        if may_be_crate && targets.iter().all(is_value) {
            targets.extend(self.outside(name));
        }
        targets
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
            None => [of_crate(name)].into_iter().filter(|it| *it == Target::Standard).collect(),
        }
    }

    pub fn member(&mut self, scope: ScopeId, name: &str) -> Vec<Target> {
        let (tree, name) = (self.tree, name.trim_start_matches("r#"));
        let named = tree.scopes[scope].names.get(name).into_iter().flatten();
        let mut targets: Vec<Target> = named.flat_map(|&id| self.item(id)).collect();
        if !targets.is_empty() || tree.scopes[scope].wildcards.is_empty() {
            return targets;
        }
        if self.sought.iter().any(|it| it.0 == scope && it.1 == name) {
            return targets;
        }
        let outer = self.sought.len();
        self.sought.push((scope, name.to_owned()));
        for &id in &tree.scopes[scope].wildcards {
            let (trail, found) = (self.trail.len(), targets.len());
            for source in self.item(id) {
                match source {
                    Target::Scope(scope) => targets.extend(self.member(scope, name)),
                    Target::Item(item) if tree.may_declare(item, name) => targets.push(source),
                    _ => {}
                }
            }
            if targets.len() == found {
                self.trail.truncate(trail);
            }
        }
        if outer == 0 {
            self.sought.clear();
        }
        targets
    }

    pub fn item(&mut self, id: ItemId) -> Vec<Target> {
        let item = &self.tree.items[id];
        if item.is_replaced || self.following.contains(&id) {
            return Vec::new();
        }
        let targets = match &item.kind {
            Kind::Scope(scope) => vec![Target::Scope(*scope)],
            Kind::ExternCrate(name) if name == "self" => vec![Target::Scope(ROOT)],
            Kind::ExternCrate(name) => vec![of_crate(name)],
            Kind::Import(import) => {
                self.following.push(id);
                let sought = std::mem::take(&mut self.sought);
                let targets = self.import(item.scope, import);
                self.sought = sought;
                self.following.pop();
                targets
            }
            _ => vec![Target::Item(id)],
        };
        // An import of nothing known is of a macro, or of a primitive type.
        if targets.is_empty() || targets.iter().any(|it| !matches!(it, Target::Foreign(_))) {
            self.trail.push(id);
        }
        targets
    }
}

fn of_crate(name: &str) -> Target {
    if matches!(name, "std" | "core" | "alloc") {
        Target::Standard
    } else {
        Target::Foreign(name.to_owned())
    }
}

impl SourceTree {
    /// Whether an enum may have this variant, or a macro call declare this name.
    fn may_declare(&self, id: ItemId, name: &str) -> bool {
        let item = &self.items[id];
        let declares = |rules: &ItemId| {
            let rules = &self.items[*rules];
            let introduces = |at| {
                matches!(
                    rules.file.word(at),
                    "fn" | "struct" | "enum" | "const" | "static" | "type" | "trait" | "mod"
                )
            };
            rules.shape.range.clone().any(|at| rules.file.word(at + 1) == name && introduces(at))
        };
        item.file.has_word(item.shape.keyword + 2..item.shape.range.end, name)
            || self.macros.get(item.keyword()).is_some_and(|rules| rules.iter().any(declares))
    }
}
