//! Collects errors, so that one build reports every independent mistake.

use std::fmt::Display;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote_spanned};

use super::warning::{Fix, Warning};
use crate::syntax::tokens::Extent;

#[derive(Clone)]
pub struct Diagnostic {
    at: Extent,
    message: String,
    help: String,
}

impl Diagnostic {
    pub fn new(at: impl Into<Extent>, message: impl Display, help: impl Display) -> Self {
        Diagnostic { at: at.into(), message: message.to_string(), help: help.to_string() }
    }
}

#[derive(Default)]
pub struct Report {
    errors: Vec<Diagnostic>,
    warnings: Vec<Warning>,
    /// For its errors.
    fixes: Vec<Fix>,
}

impl Report {
    pub fn add(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.errors.extend(diagnostics);
    }

    pub fn warn(&mut self, warnings: impl IntoIterator<Item = Warning>) {
        self.warnings.extend(warnings);
    }

    pub fn offer(&mut self, fixes: impl IntoIterator<Item = Fix>) {
        self.fixes.extend(fixes);
    }

    pub fn append(&mut self, other: Report) {
        self.errors.extend(other.errors);
        self.warnings.extend(other.warnings);
        self.fixes.extend(other.fixes);
    }

    pub fn print_warnings(&self) {
        self.warnings.iter().for_each(Warning::print);
        self.fixes.iter().for_each(Fix::print);
    }

    pub fn has_warnings(&self) -> bool {
        !self.warnings.is_empty()
    }

    /// Whether it has no error.
    pub fn is_empty(&self) -> bool {
        self.errors.is_empty()
    }
}

impl ToTokens for Report {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        // rustc underlines from the macro's path to its closing brace.
        for Diagnostic { at, message, help } in &self.errors {
            let text = format!("{message}\nhelp: {help}");
            tokens.extend(quote_spanned!(at.first=> ::core::compile_error!));
            tokens.extend(quote_spanned!(at.last=> { #text }));
        }
    }
}
