//! The functions that `inspect` adds beside a program.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::inspected::{Inspected, is_in_trait, visibility};
use super::item::item;
use super::{machine, recorder};
use crate::invocation::invocation;
use crate::resolve::can_be_machine;
use crate::syntax::Source;
use crate::syntax::tokens::{as_generated, name_of};

pub struct Siblings(TokenStream);

/// Every sibling is listed here. Without `built`, a sibling has its signature and no real body.
pub fn siblings(source: &Source, built: Option<&Inspected<'_>>) -> Siblings {
    let Some(option) = source.options.inspect else { return Siblings(TokenStream::new()) };
    let runtime = invocation().runtime();
    let runs = built.map_or_else(|| recorder::stubs(source), recorder::siblings);
    let functions = [program_function(source, built.map(|built| built.description)), runs];
    let runtime = runtime.into_iter().map(|mut token| {
        token.set_span(token.span().located_at(option.first));
        token
    });
    Siblings(quote_spanned!(option.first=> #(#runtime)*::inspection! { #(#functions)* }))
}

fn program_function(source: &Source, described: Option<&str>) -> TokenStream {
    let (runtime, vis, name) =
        (invocation().runtime(), visibility(source), name(source, "program"));
    // No lint calls generated code unused.
    let vis = as_generated(quote!(#vis));
    let doc = format!("The states, edges and traces of `{}`.", name_of(&source.function.sig.ident));
    let described = described.unwrap_or_default();
    quote! {
        #[doc = #doc]
        #[must_use]
        #vis fn #name() -> #runtime::inspect::Program {
            #runtime::inspect::Program::decode(#described)
        }
    }
}

/// `gcd_program` for a function, and `program` for a machine.
fn name(source: &Source, role: &str) -> Ident {
    match source.options.machine {
        Some(_) => format_ident!("{role}"),
        None => format_ident!("{}_{role}", name_of(&source.function.sig.ident)),
    }
}

impl Siblings {
    /// Like [`item`], with each sibling in its place.
    pub fn around(
        self,
        source: &Source,
        function: TokenStream,
        beside: TokenStream,
    ) -> TokenStream {
        let Siblings(siblings) = self;
        if siblings.is_empty() {
            item(source, function, beside)
        } else if source.options.machine.is_some() && can_be_machine(source) {
            let siblings = machine::inherent(source, siblings);
            item(source, quote!(#function #siblings), beside)
        } else if is_in_trait(source) {
            item(source, function, quote!(#siblings #beside))
        } else {
            item(source, quote!(#function #siblings), beside)
        }
    }
}
