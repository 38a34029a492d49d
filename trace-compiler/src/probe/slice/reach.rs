//! What a program reaches outside itself.

use syn::{Item, Lit};

use super::position::{Position, Whereabouts};
use crate::vary::Surroundings;

pub struct Reach<'a> {
    whereabouts: &'a Whereabouts,
}

/// Code that may act outside the process.
#[derive(Clone)]
pub struct OutsideEffect {
    /// What gives it away, such as `std::fs` or `unsafe`.
    pub sign: String,
    pub position: Option<Position>,
}

impl<'a> Reach<'a> {
    /// Reads nothing until it is asked.
    pub fn new(whereabouts: &'a Whereabouts) -> Self {
        Reach { whereabouts }
    }

    pub fn outside_effect(&self) -> Option<OutsideEffect> {
        let is_unsafe =
            crate::syntax::tokens::names_in(&self.whereabouts.tokens).contains("unsafe");
        is_unsafe.then(|| OutsideEffect { sign: "unsafe".to_owned(), position: None })
    }
}

impl Surroundings for Reach<'_> {
    fn literals(&self) -> Vec<Lit> {
        Vec::new()
    }

    fn definition(&self, _name: &str) -> Option<Item> {
        None
    }
}
