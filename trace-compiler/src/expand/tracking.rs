//! Tells cargo what an expansion depends on.

use proc_macro2::TokenStream;
use quote::quote;

use crate::invocation::settings::{
    MAX_MEGABYTES, MAX_SEARCH, MAX_SECONDS, MAX_STEPS, NO_PROBE, RUSTC, SHOW_FLOW,
};

/// Statements that make cargo build the crate again when a setting changes, or one of the probe's
/// `inputs`: files, and after a `$` variables.
pub fn tracking(inputs: &[String]) -> TokenStream {
    let names =
        [RUSTC, NO_PROBE, SHOW_FLOW, MAX_SEARCH, MAX_STEPS, MAX_SECONDS, MAX_MEGABYTES].into_iter();
    let names = names.chain(inputs.iter().filter_map(|input| input.strip_prefix('$')));
    let files = inputs.iter().filter(|input| !input.starts_with('$'));
    quote! {
        let _ = [#(::core::option_env!(#names)),*];
        #(let _ = ::core::include_bytes!(#files);)*
    }
}
