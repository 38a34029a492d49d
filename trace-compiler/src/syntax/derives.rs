//! What a machine derives, as far as names can tell.

use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Path, Token};

use super::ast::Source;
use super::serde::options_in;
use super::tokens::name_of;
use crate::invocation::invocation;

pub struct Derives {
    pub debug: Option<Path>,
    /// Serde's.
    pub serialize: Option<Path>,
    pub deserialize: Option<Path>,
    pub others: Vec<Path>,
}

impl Derives {
    pub fn of(source: &Source) -> Self {
        let mut others: Vec<_> =
            source.function.attrs.iter().filter_map(derived_by).flatten().collect();
        // rkyv has derives of the same names, which need `Archive`.
        let is_serde_in_scope = !container_options(source).is_empty()
            || invocation().externs.iter().any(|it| it == "serde")
                && !others.iter().any(|it| last_name(it) == "Archive");
        let mut take = |name: &str, crates: &[&str], may_be_bare: bool| {
            let at = others.iter().position(|path| {
                let mut names = path.segments.iter().map(|it| name_of(&it.ident));
                last_name(path) == name
                    && (names.len() == 1 && may_be_bare || names.any(|it| crates.contains(&&*it)))
            });
            Some(others.remove(at?))
        };
        let debug = take("Debug", &["core", "std"], true);
        let [serialize, deserialize] = ["Serialize", "Deserialize"]
            .map(|name| take(name, &["serde", "serde_derive"], is_serde_in_scope));
        Derives { debug, serialize, deserialize, others }
    }

    pub fn has_serde(&self) -> bool {
        self.serialize.is_some() || self.deserialize.is_some()
    }

    /// Those that show the machine's fields, and that can be derived for a stand-in.
    pub fn showing(&self) -> impl Iterator<Item = &Path> {
        [&self.debug, &self.serialize, &self.deserialize].into_iter().flatten()
    }
}

/// Serde's options for the machine's struct.
pub fn container_options(source: &Source) -> Vec<Meta> {
    source.function.attrs.iter().filter_map(options_in).flatten().collect()
}

/// `None` for any other attribute than a `derive`.
pub fn derived_by(attr: &Attribute) -> Option<Vec<Path>> {
    let paths = attr.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated);
    Some(paths.ok().filter(|_| attr.path().is_ident("derive"))?.into_iter().collect())
}

pub fn last_name(path: &Path) -> String {
    path.segments.last().map(|it| name_of(&it.ident)).unwrap_or_default()
}
