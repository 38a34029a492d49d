//! Shows the program: a picture in its docs, and with `inspect` further functions beside it.

mod describe;
mod diagram;
mod docs;
mod guards;
mod layout;
mod order;
mod rank;
mod record;
mod route;
mod squeeze;
mod tables;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{Attribute, Visibility, parse_quote};
use trace_runtime::replay::wire::encode;

use crate::errors::Errors;
use crate::host::host;
use crate::program::Program;
use crate::reach::{Tree, Whereabouts};
use crate::syntax::Source;
use crate::tokens::name_of;
use crate::verify::Probed;
use crate::{emit, machine};

/// The functions that `inspect` adds.
pub struct Siblings(TokenStream);

/// Whether anything is to be shown. An ordinary build does none of this work.
pub fn is_wanted(source: &Source) -> bool {
    source.options.inspect.is_some() || wants_docs(source)
}

fn wants_docs(source: &Source) -> bool {
    host().writes_docs && !source.options.omits_docs
}

/// Reports `inspect`, and takes it back, where no function can be added.
pub fn check(source: &mut Source, whereabouts: &Whereabouts, errors: &mut Errors) {
    let Some(option) = source.options.inspect.filter(|_| source.module.is_none()) else { return };
    let (tree, site) = Tree::around(whereabouts);
    if tree.owner_header(&site).is_some_and(|owner| owner.trait_.is_some()) {
        let name = name(source, "program");
        errors.add(
            option,
            format!("`inspect` cannot add `{name}` to a trait or to an `impl` of one"),
            "put `#[from_traces(inspect)]` on a module around it, and `#[program]` here",
        );
        source.options.inspect = None;
    }
}

/// What goes under the function's docs, and what goes beside it.
pub fn expand(program: &Program<'_>, probed: Option<&Probed>) -> (Option<Attribute>, Siblings) {
    let source = program.source;
    if !is_wanted(source) {
        return (None, siblings(source, None));
    }
    let described = describe::describe(program, probed.map_or(&[], |it| &it.logs));
    let docs = wants_docs(source).then(|| docs::attribute(&source.function, &described.fragment()));
    (docs, siblings(source, Some((program, &encode(&described), probed))))
}

/// The same signatures, for an editor or a build that fails.
pub fn sketch(source: &Source) -> Siblings {
    siblings(source, None)
}

/// Every sibling is listed here. `built` is the program, its description and its probe; without it, a
/// sibling has its signature and no real body.
fn siblings(source: &Source, built: Option<(&Program<'_>, &str, Option<&Probed>)>) -> Siblings {
    let Some(option) = source.options.inspect else { return Siblings(TokenStream::new()) };
    let runtime = host().runtime();
    let runs = built.map_or_else(|| record::stubs(source), |it| record::siblings(it.0, it.2));
    let functions = [program_function(source, built.map(|built| built.1)), runs];
    let runtime = runtime.into_iter().map(|mut token| {
        token.set_span(token.span().located_at(option.first));
        token
    });
    Siblings(quote_spanned!(option.first=> #(#runtime)*::inspection! { #(#functions)* }))
}

fn program_function(source: &Source, described: Option<&str>) -> TokenStream {
    let (runtime, vis, name) = (host().runtime(), visibility(source), name(source, "program"));
    let doc = format!("The states, edges and traces of `{}`.", name_of(&source.function.sig.ident));
    let described = described.unwrap_or_default();
    quote! {
        #[doc = #doc]
        #[allow(dead_code)]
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

/// A trait has no room for siblings, so they are free functions of the module around it.
fn is_in_trait(source: &Source) -> bool {
    source.owner().is_some_and(|owner| owner.trait_.is_some())
}

fn visibility(source: &Source) -> Visibility {
    match source.module.as_ref().and_then(|module| module.provider.as_ref()) {
        Some(provider) => provider.vis.clone(),
        None if is_in_trait(source) => parse_quote!(pub),
        None => source.function.vis.clone(),
    }
}

impl Siblings {
    /// Like [`emit::item`], with each sibling in its place.
    pub fn around(
        self,
        source: &Source,
        function: TokenStream,
        beside: TokenStream,
    ) -> TokenStream {
        let Siblings(siblings) = self;
        if siblings.is_empty() {
            emit::item(source, function, beside)
        } else if source.options.machine.is_some() && machine::is_possible(source) {
            let siblings = machine::inherent(source, siblings);
            emit::item(source, quote!(#function #siblings), beside)
        } else if is_in_trait(source) {
            emit::item(source, function, quote!(#siblings #beside))
        } else {
            emit::item(source, quote!(#function #siblings), beside)
        }
    }
}
