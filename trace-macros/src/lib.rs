//! The attribute macro of [`from-traces`](https://docs.rs/from-traces). Depend on that crate.
//!
//! An item is read (`parse`), checked without values (`check`), played in a probe (`harness`, `reach`,
//! `probe`), completed from its traces (`synth`), and written out (`emit`, `machine`, `inspect`).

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
mod lifetimes;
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
///
/// It goes on a function, or on an inline module with one `#[program]` function.
///
/// | Inside it | Is |
/// |---|---|
/// | `let x: T;` | A variable, like the parameters |
/// | `#[op] fn name() { … }` | An operation: one step |
/// | `#[pred] fn name() -> bool { … }` | A predicate: a question about the variables |
/// | `trace! { call(…) -> result; op x = 1; … }` | A run, with a row for each step |
/// | `flow! { a -> b if p(); … }` | Guards, for the states where you do not want them inferred |
///
/// | Option | Effect |
/// |---|---|
/// | `max_states = k` | An operation may be several states without labels |
/// | `machine`, `machine = Name` | Generates a type that pauses for input |
/// | `check = "test"` | Values are checked by `cargo test`, for code that needs other crates |
/// | `inspect` | Adds `name_program`, `name_watch` and `name_record` |
/// | `doc = false` | Leaves the graph and the traces out of the docs |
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
