//! Tells which expansion of a `macro_rules!` a name comes from.
//!
//! Stable Rust shows that only in the `Debug` text of a span.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Span, TokenStream};

use crate::syntax::tokens::for_each_name;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Context {
    Written(String),
    /// A procedural macro made the name. Its span differs from the user's even where rustc takes
    /// the two as one.
    Generated,
}

impl Context {
    pub fn of(name: &str, span: Span) -> Self {
        let is_written = span.source_text().is_none_or(|text| {
            let is_metavariable = text.starts_with('$') && !text.contains('!');
            let is_string = text.trim_end_matches('#').ends_with('"');
            text.ends_with(name) || is_metavariable || is_string
        });
        if is_written { Context::Written(identity(span)) } else { Context::Generated }
    }

    /// Whether a name from here may mean a local of that name from `other`.
    pub fn sees(&self, other: &Context) -> bool {
        self == other || *self == Context::Generated || *other == Context::Generated
    }
}

fn identity(span: Span) -> String {
    format!("{:?}", span.located_at(Span::call_site()))
}

/// Whether no macro had a hand in the item. One that puts a token into a group also writes the
/// group's brackets, so the outermost tokens tell.
pub fn is_plain_source(item: &TokenStream) -> bool {
    item.clone().into_iter().all(|token| format!("{:?}", token.span()).starts_with("#0 "))
}

/// The names that occur in more than one context.
pub fn mixed_names(item: &TokenStream) -> BTreeSet<String> {
    let (mut first, mut mixed) = (BTreeMap::new(), BTreeSet::new());
    for_each_name(item.clone(), &mut |name, span| {
        let identity = identity(span);
        if *first.entry(name.clone()).or_insert_with(|| identity.clone()) != identity {
            mixed.insert(name);
        }
    });
    mixed
}
