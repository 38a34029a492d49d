//! The function or machine that takes the place of the annotated one.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Attribute;

use super::{machine, opaque_guard};
use crate::emit;
use crate::lower::Cfg;
use crate::resolve::program::Program;
use crate::syntax::Source;

/// The function, or the machine that stands in its place.
pub fn definition(
    program: &Program<'_>,
    cfg: &Cfg,
    runtime: &TokenStream,
    docs: Option<Attribute>,
    unrun: TokenStream,
) -> TokenStream {
    match program.source.options.machine {
        Some(_) => machine::machine(program, runtime, docs, unrun),
        None => {
            let mut function = program.source.function.clone();
            function.attrs.extend(docs);
            emit::function(&function, emit::body(program, cfg, &opaque_guard, unrun))
        }
    }
}

/// The item for a probe in which it must not run.
pub fn stub(source: &Source) -> TokenStream {
    let body = quote!(::__from_traces::needs_crate(""));
    match source.options.machine {
        Some(_) => machine::outline(source, &quote!(::__from_traces::machine), &body, None),
        None => emit::function(&source.function, body),
    }
}
