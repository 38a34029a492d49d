//! What a program reaches outside itself.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;

use syn::{Item, Lit};

use super::conditions::asks_about_panics;
use super::position::Whereabouts;
use super::reached::{Depth, Reached};
use super::signs::{OutsideEffect, Sign};
use super::surroundings::reached;
use crate::invocation::invocation;
use crate::vary::Surroundings;

static SOURCE_NOT_FOUND: OutsideEffect = OutsideEffect { sign: Sign::Unreadable, position: None };

pub struct Reach<'a> {
    whereabouts: &'a Whereabouts,
    to_first_effect: OnceCell<Option<Reached>>,
    all: OnceCell<Option<Reached>>,
    definitions: RefCell<BTreeMap<String, Option<Item>>>,
}

impl<'a> Reach<'a> {
    /// Reads nothing until it is asked.
    pub fn new(whereabouts: &'a Whereabouts) -> Self {
        let (to_first_effect, all, definitions) = Default::default();
        Reach { whereabouts, to_first_effect, all, definitions }
    }

    pub fn outside_effect(&self) -> Option<&OutsideEffect> {
        match self.to_first_effect.get_or_init(|| reached(self.whereabouts, Depth::FirstEffect)) {
            Some(reached) => reached.effect.as_ref(),
            None => Some(&SOURCE_NOT_FOUND),
        }
    }

    /// Whether this is a build of tests, and any other would find no effect.
    pub fn has_effects_only_in_tests(&self) -> bool {
        invocation().cfgs.has("test")
            && reached(self.whereabouts, Depth::FirstEffectWithoutTests)
                .is_some_and(|it| it.effect.is_none())
    }

    /// Whether code around the program depends on a panic strategy that a probe cannot have.
    pub fn needs_panic_to_abort(&self) -> bool {
        invocation().line.codegen("panic").is_some_and(|it| it != "unwind")
            && self.all().is_some_and(|Reached { tree, root, items, .. }| {
                let modules = items.iter().flat_map(|&id| tree.ancestry(tree.items[id].scope));
                let modules = modules.filter_map(|it| tree.scopes[it].item);
                let headers = modules.map(|id| (id, tree.items[id].shape.head));
                let others = items.iter().filter(|id| *id != root);
                others.map(|&id| (id, tree.items[id].shape.range.end)).chain(headers).any(
                    |(id, end)| {
                        asks_about_panics(
                            &tree.items[id].file,
                            tree.items[id].shape.range.start..end,
                        )
                    },
                )
            })
    }

    fn all(&self) -> Option<&Reached> {
        match self.to_first_effect.get() {
            Some(Some(reached)) if reached.effect.is_none() => Some(reached),
            _ => self.all.get_or_init(|| reached(self.whereabouts, Depth::All)).as_ref(),
        }
    }
}

impl Surroundings for Reach<'_> {
    fn literals(&self) -> Vec<Lit> {
        self.all().map(Reached::literals).unwrap_or_default()
    }

    fn definition(&self, name: &str) -> Option<Item> {
        let mut known = self.definitions.borrow_mut();
        known.entry(name.to_owned()).or_insert_with(|| self.all()?.definition(name)).clone()
    }
}
