//! Looks for what the reached code may get from where the crate's tokens do not show it.

use super::foreign::Effect;
use super::imports::{is_later_segment, is_macro_call};
use super::item::{Contents, Item, ItemId, Kind};
use super::lex::{self, File};
use super::resolve::Resolver;
use super::selection::Selection;
use super::signs::{OutsideEffect, Sign, is_standard_method};
use super::split::parameters;
use super::vocabulary::{DECLARING, PRELUDE, TEST_MACROS, TRAIT_DERIVES, is_reserved};
use super::word_set::WordSet;

impl Selection<'_> {
    /// `code` has the words of the kept items.
    pub(super) fn unseen_effect(
        &self,
        code: &[(&File, usize)],
        has_standard_glob: bool,
    ) -> Option<OutsideEffect> {
        let (tree, uses) = (self.tree, &self.uses);
        if let Some(module) = uses.unread.iter().find_map(|&it| tree.scopes[it].item) {
            return Some(unreadable(&tree.items[module]));
        }
        let in_sight = || {
            let scopes = uses.visible.union(&uses.searched);
            scopes
                .flat_map(|&it| &tree.scopes[it].items)
                .copied()
                .filter(|&id| !tree.is_removed(id))
        };
        let has_hidden_names = in_sight().any(|id| self.may_declare_unseen(id));
        let supplier = in_sight().find_map(|id| self.supplier_of_methods(id));
        let declared = declared_names(code);
        code.iter().find_map(|&(file, at)| {
            let (name, before) = (file.word(at), at.wrapping_sub(1));
            let is_prefix = file.is_path_separator(at + 1) && !file.is(at + 3, b'<');
            let is_called = file.is(at + 1, b'(') || file.is_path_separator(at + 1) && !is_prefix;
            let is_capital = name.starts_with(char::is_uppercase);
            if !(is_prefix || is_called || is_capital) || declared.contains(name) {
                return None;
            }
            let sign = if is_member(file, at) {
                let is_unknown = is_called && !is_capital;
                let supplier =
                    supplier.as_ref().filter(|_| is_unknown && !is_standard_method(name))?;
                Sign::Method { name: name.to_owned(), supplier: supplier.clone() }
            } else {
                // Only a crate is left for a module to be: one that another build has, such as a test.
                let may_be_crate = is_prefix && !is_capital && !has_standard_glob;
                let is_unresolved = (has_hidden_names || may_be_crate)
                    && uses.unresolved.contains(name)
                    && !is_later_segment(file, at)
                    && !file.is(before, b'$')
                    && !is_reserved(name)
                    && !PRELUDE.contains(&name)
                    && (has_hidden_names || !matches!(name, "crate" | "self" | "super"));
                is_unresolved.then(|| Sign::Unresolved(name.to_owned()))?
            };
            Some(sign.at(file, at))
        })
    }

    /// Source that could not be read, and may have an `impl` for a kept type or trait.
    pub(super) fn unread_impls(&self) -> Option<OutsideEffect> {
        let tree = self.tree;
        let declares_file = |Item { file, shape, .. }: &Item| {
            let is_file =
                |at| file.is(at + 2, b';') || file.is(at + 1, b'$') && file.is(at + 3, b';');
            shape.range.clone().any(|at| is_file(at) && file.word(at) == "mod")
        };
        let is_unread = |item: &Item| match item.kind {
            Kind::Scope(scope) => tree.scopes[scope].contents != Contents::Read,
            Kind::Opaque if item.keyword() == "include" => true,
            Kind::Opaque | Kind::MacroRules => declares_file(item),
            _ => false,
        };
        self.depends_on_impls().then_some(())?;
        let ids = (0..tree.items.len()).filter(|&id| !tree.is_removed(id));
        ids.map(|id| &*tree.items[id]).find(|item| is_unread(item)).map(unreadable)
    }

    fn may_declare_unseen(&self, id: ItemId) -> bool {
        match &self.tree.items[id].kind {
            Kind::Opaque => self.is_unseen_call(id),
            Kind::Import(it) => it.name.is_none() && Resolver::new(self.tree).item(id).is_empty(),
            _ => self.has_attribute(id, |effect| *effect != Effect::Implements),
        }
    }

    fn is_unseen_call(&self, id: ItemId) -> bool {
        !TEST_MACROS.contains(&self.tree.items[id].keyword()) && !self.is_seen_through(id)
    }

    /// The import or the macro call as it is written, if it may bring a trait of another crate.
    fn supplier_of_methods(&self, id: ItemId) -> Option<String> {
        let item = &self.tree.items[id];
        match &item.kind {
            Kind::Opaque if self.is_unseen_call(id) => Some(format!("{}!", item.keyword())),
            Kind::Import(import) => {
                let last = import.path.last()?.as_str();
                let may_be_trait = last.starts_with(char::is_uppercase)
                    && !TRAIT_DERIVES.contains(&last)
                    && last != "Result";
                let targets = may_be_trait.then(|| Resolver::new(self.tree).item(id))?;
                (targets.is_empty() || targets.iter().any(|it| it.other_crate().is_some()))
                    .then(|| import.path.join("::"))
            }
            _ => None,
        }
    }
}

fn unreadable(item: &Item) -> OutsideEffect {
    Sign::Unreadable.at(&item.file, item.shape.keyword)
}

/// Whether the word at `at` follows a dot, or a type and `::`.
fn is_member(file: &File, at: usize) -> bool {
    let is_type = |at| {
        let word = file.word(at);
        file.is(at, b'>') || word.starts_with(char::is_uppercase) || PRELUDE.contains(&word)
    };
    at >= 3
        && (file.is(at - 1, b'.') && !file.is(at - 2, b'.')
            || file.is_path_separator(at - 2) && is_type(at - 3))
}

/// The names that the code itself gives a meaning to, in whatever scope.
fn declared_names(code: &[(&File, usize)]) -> WordSet {
    let mut names = WordSet::default();
    for &(file, at) in code {
        let word = file.word(at);
        match word.as_bytes() {
            b"use" => {
                let inside = (at..).take_while(|&it| it < file.tokens.len() && !file.is(it, b';'));
                inside.for_each(|it| _ = names.insert(file.word(it)));
            }
            b"let" | b"mut" if !file.is(at - 1, b'&') && file.is(at + 2, b'=') => {
                names.insert(file.word(at + 1));
            }
            b"impl" => parameters(file, at + 1).0.iter().for_each(|it| _ = names.insert(it)),
            _ if file.is(at + 1, b':') && !file.is_path_separator(at + 1) => _ = names.insert(word),
            _ if file.kind(at + 1) == lex::Kind::Word
                && DECLARING.contains(&word)
                && !is_macro_call(file, at + 1) =>
            {
                let (generics, end) = parameters(file, at + 2);
                generics.into_iter().chain([file.word(at + 1)]).for_each(|it| _ = names.insert(it));
                if word == "enum" {
                    for variant in file.commas(file.inside(end)) {
                        let mut at = variant.start;
                        while file.is(at, b'#') {
                            at = file.skip(at + 1);
                        }
                        names.insert(file.word(at));
                    }
                }
            }
            _ => {}
        }
    }
    names
}
