//! Collects errors, so that one build reports every independent mistake.

use std::fmt::Display;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote_spanned};

use crate::tokens::Extent;

#[derive(Default)]
pub struct Errors(Vec<(Extent, String)>);

impl Errors {
    pub fn add(&mut self, at: impl Into<Extent>, message: impl Display, help: impl Display) {
        self.0.push((at.into(), format!("{message}\nhelp: {help}")));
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

impl ToTokens for Errors {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        // rustc underlines from the macro's path to its closing brace.
        for (at, message) in &self.0 {
            tokens.extend(quote_spanned!(at.first=> ::core::compile_error!));
            tokens.extend(quote_spanned!(at.last=> { #message }));
        }
    }
}

/// The known name that `name` is most likely a slip for.
pub fn nearest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let distance = |known: &str| strsim::osa_distance(&name.to_lowercase(), &known.to_lowercase());
    let nearest = known.iter().copied().min_by_key(|known| distance(known))?;
    let length = name.chars().count();
    (distance(nearest) <= (length / 3).max(1) && distance(nearest) < length).then_some(nearest)
}

/// Help for an unknown name: a likely slip, or else `otherwise`.
pub fn did_you_mean(name: &str, known: &[&str], otherwise: impl Display) -> String {
    match nearest(name, known) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => otherwise.to_string(),
    }
}

/// "`a`, `b` and `c`"
pub fn list(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| format!("`{item}`")).collect();
    match items.pop() {
        Some(last) if items.is_empty() => last,
        Some(last) => format!("{} {conjunction} {last}", items.join(", ")),
        None => String::new(),
    }
}

/// "1 cell", "2 cells"
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
