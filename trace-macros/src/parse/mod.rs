//! Reads the attribute and its item.

mod aside;
pub mod cfg;
mod conversation;
mod declaration;
mod flow;
mod fragments;
mod helpers;
mod item;
mod options;
pub mod recover;
mod row;
mod trace;
mod variables;

use proc_macro2::TokenStream;

pub use flow::split_state_name;
pub use item::blanket;
pub use trace::find_call;
pub use variables::{bindings, variables};

use crate::errors::Errors;
use crate::syntax::Source;

/// On failure, gives what is left of the item, for its users to compile against.
pub fn parse(
    options: TokenStream,
    item: TokenStream,
    errors: &mut Errors,
) -> Result<Source, TokenStream> {
    let options = options::parse(options, errors);
    item::parse(options, fragments::protect(item, errors)?, errors)
}
