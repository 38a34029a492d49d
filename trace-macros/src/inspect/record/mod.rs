//! The siblings `_watch` and `_record`: copies of the function that report each step.
//!
//! They are two copies because only `_record` may ask more of a type parameter than the function does.

mod body;
mod outline;
mod signature;

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ItemImpl;

use super::{is_in_trait, visibility};
use crate::chart::Chart;
use crate::harness::{Glance, Sight, extension};
use crate::host::host;
use crate::machine::{self, Beginning, Interface, camel_case};
use crate::program::Program;
use crate::syntax::Source;
use crate::tokens::name_of;
use crate::verify::Probed;
use body::Body;
use signature::Sibling;

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Watch,
    Record,
}

pub fn siblings(program: &Program<'_>, probed: Option<&Probed>) -> TokenStream {
    let chart = &Chart::of(program);
    let seen: BTreeSet<Glance> =
        probed.map_or_else(|| Sight::careful(program, chart).seen(), |it| it.seen.clone());
    let owner = probed.and_then(|it| it.owner.as_ref());
    both(program.source, owner, &|sibling| Body::new(program, chart, &seen, sibling).write())
}

/// The same signatures, for an editor and for a build that fails.
pub fn stubs(source: &Source) -> TokenStream {
    both(source, None, &|_| quote!(loop {}))
}

fn both(
    source: &Source,
    owner: Option<&ItemImpl>,
    body: &dyn Fn(&Sibling<'_>) -> TokenStream,
) -> TokenStream {
    let runtime = host().runtime();
    let machine = (source.options.machine.as_ref())
        .filter(|_| machine::is_possible(source))
        .map(|_| Interface::new(source, &runtime, Beginning::guess(source)));
    let owner = source.owner().or(owner);
    let siblings = [Purpose::Watch, Purpose::Record]
        .map(|purpose| Sibling::new(source, owner, machine.as_ref(), purpose));
    let functions = siblings.iter().map(|sibling| sibling.function(body(sibling))).collect();
    let Some(owner) = owner.filter(|_| is_in_trait(source)) else { return functions };

    // The user's trait has no room for them.
    let function = &source.function.sig.ident;
    let (vis, name) = (visibility(source), format_ident!("{}Runs", camel_case(&name_of(function))));
    let doc = format!("Watches and records runs of `{function}`.");
    let head = quote!(#[doc = #doc] #[allow(warnings, unused, clippy::all, clippy::pedantic)] #vis);
    let methods = siblings.iter().map(|sibling| (sibling.docs(), sibling.sig.clone())).collect();
    extension(owner, (head, name), methods, functions)
}
