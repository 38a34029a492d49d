//! Faults that are worded where they are found.
#![allow(dead_code, unused_imports)]

use std::fmt::Display;

use crate::report::Diagnostic;
pub use crate::report::phrases::{count, did_you_mean, list};
pub use crate::syntax::spelling::nearest;
use crate::syntax::tokens::Extent;

#[derive(Default)]
pub struct Errors(pub Vec<Diagnostic>);

impl Errors {
    pub fn add(&mut self, at: impl Into<Extent>, message: impl Display, help: impl Display) {
        self.0.push(Diagnostic::new(at, message, help));
    }

    pub fn add_syntax(&mut self, error: &syn::Error, help: impl Display) {
        self.add(error.span(), error, help);
    }

    pub fn append(&mut self, other: Errors) {
        self.0.extend(other.0);
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
