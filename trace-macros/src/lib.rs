//! The attribute macro of [`from-traces`](https://docs.rs/from-traces). Depend on that crate.

mod calls;
mod chart;
mod check;
mod emit;
mod errors;
mod expand;
mod findings;
mod harness;
mod host;
mod inspect;
mod machine;
mod parse;
mod probe;
mod program;
mod reach;
mod settings;
mod syntax;
mod synth;
#[cfg(test)]
mod tests;
mod tokens;
mod verify;

use proc_macro2::{Span, TokenStream};
use quote::quote;

use errors::Errors;
use reach::{Position, Whereabouts};
use settings::Settings;
use verify::Purpose;

/// Builds a function's control flow from its traces, and checks the two against each other.
#[proc_macro_attribute]
pub fn from_traces(
    options: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    run(options.into(), item.into()).into()
}

fn run(options: TokenStream, item: TokenStream) -> TokenStream {
    if host::host().is_editor {
        return expand::for_editor(options, item);
    }
    let errors = &mut Errors::default();
    let mut source = match parse::parse(options, item.clone(), errors) {
        Ok(source) => source,
        Err(rest) => return quote!(#errors #rest),
    };
    let settings = Settings::read(errors);
    let name = source.function.sig.ident.to_string();
    let whereabouts =
        Whereabouts { attribute: Position::of(Span::call_site()), name, tokens: item };
    inspect::check(&mut source, &whereabouts, errors);
    let verified = verify::verify(&source, &whereabouts, Purpose::Check, &settings, errors);
    expand::expand(&source, verified, &settings, errors)
}
