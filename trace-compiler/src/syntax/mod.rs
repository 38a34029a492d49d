//! Reads the attribute and its item.

mod ast;
pub mod conditional;
mod declaration;
mod flow;
mod fragments;
mod helpers;
mod item;
pub mod lifetimes;
mod options;
pub mod recover;
mod row;
mod row_io;
pub mod spelling;
pub mod tokens;
mod trace;
mod trace_bodies;
mod variables;

use proc_macro2::TokenStream;

pub use ast::*;
pub use flow::split_state_name;
pub use item::blanket;
pub use trace::find_call;
pub use variables::bindings;

use crate::errors::Errors;

pub type Faults = Errors;

/// Reads the arguments of the attribute.
pub type ReadOptions = fn(TokenStream) -> (Options, Faults);

pub fn read_options(tokens: TokenStream) -> (Options, Faults) {
    let mut faults = Faults::default();
    (options::parse(tokens, &mut faults), faults)
}

/// On failure, gives what is left of the item, for its users to compile against.
pub fn parse(options: Options, item: TokenStream) -> (Result<Source, TokenStream>, Faults) {
    let mut faults = Faults::default();
    let source = fragments::protect(item, &mut faults);
    (source.and_then(|item| item::parse(options, item, &mut faults)), faults)
}

/// The variables of the function, and the names that a `let` declares for a second time.
pub fn variables(function: &Function) -> (Vec<Variable>, Vec<proc_macro2::Ident>) {
    variables::variables(function)
}
