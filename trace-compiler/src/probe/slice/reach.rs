//! What a program reaches outside itself.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;

use syn::{Item, Lit};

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
        invocation().has_cfg("test")
            && reached(self.whereabouts, Depth::FirstEffectWithoutTests)
                .is_some_and(|it| it.effect.is_none())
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
