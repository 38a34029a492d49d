//! What the siblings that `inspect` adds are made from, and where they can stand.

use std::collections::BTreeSet;

use syn::{ItemImpl, Visibility, parse_quote};

use super::readouts::Readout;
use crate::lower::Cfg;
use crate::resolve::program::Program;
use crate::syntax::Source;

/// What the bodies of the siblings are made from.
pub struct Inspected<'a> {
    pub program: &'a Program<'a>,
    pub cfg: &'a Cfg,
    /// The encoded value of `name_program()`.
    pub description: &'a str,
    /// The readouts that rustc has allowed, if a probe has been built.
    pub seen: Option<&'a BTreeSet<Readout>>,
    /// The `impl` around the function.
    pub owner: Option<&'a ItemImpl>,
}

/// A trait has no room for siblings, so they are free functions of the module around it.
pub fn is_in_trait(source: &Source) -> bool {
    source.owner().is_some_and(|owner| owner.trait_.is_some())
}

pub fn visibility(source: &Source) -> Visibility {
    match source.module.as_ref().and_then(|module| module.provider.as_ref()) {
        Some(provider) => provider.vis.clone(),
        None if is_in_trait(source) => parse_quote!(pub),
        None => source.function.vis.clone(),
    }
}
