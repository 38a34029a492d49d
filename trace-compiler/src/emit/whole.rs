//! The function or machine that takes the place of the annotated one.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Attribute;

use super::steps::opaque_guard;
use super::{item, machine, plain};
use crate::lower::Cfg;
use crate::resolve::program::Program;
use crate::syntax::Source;

/// The function, or the machine that stands in its place.
pub fn definition(
    program: &Program<'_>,
    cfg: &Cfg,
    runtime: &TokenStream,
    docs: Option<Attribute>,
    dead_code: TokenStream,
) -> TokenStream {
    match program.source.options.machine {
        Some(_) => machine::definition(program, cfg, runtime, docs, dead_code),
        None => {
            let mut function = program.source.function.clone();
            function.attrs.extend(docs);
            item::function(&function, plain::body(program, cfg, &opaque_guard, dead_code))
        }
    }
}

/// The item for a probe in which it must not run. A function gets `items` in its body.
pub fn stub(source: &Source, runtime: &TokenStream, items: TokenStream) -> TokenStream {
    let body = quote!(#items ::__from_traces::stub());
    match source.options.machine {
        Some(_) => machine::outline(source, runtime, &body, None),
        None => item::function(&source.function, body),
    }
}
