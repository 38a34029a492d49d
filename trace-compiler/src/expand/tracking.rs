//! Tells cargo what an expansion depends on.

use proc_macro2::TokenStream;
use quote::quote;

use crate::invocation::settings::VARIABLES;
use crate::probe::BuildInput;

/// Statements that make cargo build the crate again when a setting or one of the `inputs` changes.
pub fn tracking(inputs: &[BuildInput]) -> TokenStream {
    let inputs = inputs.iter().map(|input| match input {
        BuildInput::File(path) => quote!(::core::include_bytes!(#path)),
        BuildInput::Variable(name) => quote!(::core::option_env!(#name)),
    });
    let settings = VARIABLES;
    quote!(let _ = (#(::core::option_env!(#settings),)* #(#inputs,)*);)
}
