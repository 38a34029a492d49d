//! Puts signatures and bodies together, in a trait of their own if need be.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ItemImpl;

use super::body::Body;
use super::signature::{Purpose, Sibling};
use crate::emit::extension::extension;
use crate::emit::inspected::{Inspected, is_in_trait, visibility};
use crate::emit::machine::{Beginning, Interface, camel_case};
use crate::emit::quiet::quiet;
use crate::emit::readouts::{Carried, Extras, Readouts};
use crate::invocation::invocation;
use crate::lower::Assume;
use crate::resolve::can_be_machine;
use crate::syntax::Source;
use crate::syntax::tokens::name_of;

pub fn siblings(inspected: &Inspected<'_>) -> TokenStream {
    let Inspected { program, cfg, seen, owner, .. } = *inspected;
    let mut seen = seen.map_or_else(|| Readouts::conservative(program, cfg).seen(), Clone::clone);
    let extras = Extras { for_surveys: false, with_borrows: false };
    let carried = Carried::new(program, cfg, &|it| seen.contains(&it), Assume::Must, extras);
    seen.retain(|&it| !carried.lacks(program, cfg, it, Assume::Must));
    both(program.source, owner, &|sibling| {
        Body::new(program, cfg, (&seen, &carried), sibling).write()
    })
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
    let runtime = invocation().runtime();
    let machine = (source.options.machine.as_ref())
        .filter(|_| can_be_machine(source))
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
    let quiet = quiet();
    let head = quote!(#[doc = #doc] #quiet #vis);
    let methods = siblings.iter().map(|sibling| (sibling.docs(), sibling.sig.clone())).collect();
    extension(owner, (head, name), methods, functions)
}
