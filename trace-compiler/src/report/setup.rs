//! The words for settings and options that cannot have their effect.

use proc_macro2::{Ident, Span};

use super::diagnostic::Diagnostic;
use super::warning::Warning;
use crate::invocation::settings::{BadLimit, NO_PROBE};
use crate::syntax::Source;
use crate::syntax::tokens::{Extent, name_of};

pub fn bad_limit(BadLimit { variable, text, default }: &BadLimit) -> Diagnostic {
    Diagnostic::new(
        Span::call_site(),
        format!("{variable} is `{text}`, which is not a positive number"),
        format!("unset it to get {default}"),
    )
}

pub fn inspect_in_trait(option: Extent, function: &Ident) -> Diagnostic {
    let name = name_of(function);
    Diagnostic::new(
        option,
        format!("`inspect` cannot add `{name}_program` to a trait or to an `impl` of one"),
        "put `#[from_traces(inspect)]` on a module around it, and `#[program]` here",
    )
}

pub fn tests_in_impl(option: Span) -> Diagnostic {
    Diagnostic::new(
        option,
        "tests cannot be added inside an `impl`",
        "put `#[from_traces(check = \"test\")]` on a module around the `impl`, and `#[program]` here",
    )
}

pub fn no_probe(source: &Source) -> Warning {
    let name = &source.function.sig.ident;
    let message =
        format!("the values in the traces of `{name}` are not checked, as {NO_PROBE} is set");
    Warning { at: name.into(), message, helps: Vec::new(), fix: None }
}

pub fn no_facade(at: impl Into<Extent>, option: &str) -> Diagnostic {
    Diagnostic::new(
        at,
        format!("`{option}` needs the crate `from_traces`, and no path to it was found"),
        "add `from-traces` to the dependencies; if another crate re-exports it, add the option `crate = other::from_traces`",
    )
}

/// For a function that is left unchecked because the build is going to fail, should it not.
pub const UNCHECKED: &str = "the traces of a `#[from_traces]` function were not checked";
