//! Reads the annotated item.

mod about;
mod ast;
mod cell;
mod chunk;
pub mod conditional;
mod declaration;
pub mod derives;
pub mod failing;
mod fault;
mod flow;
mod fragments;
mod function;
mod hoist;
mod hygiene;
mod item;
pub mod items;
pub mod lifetimes;
mod marker;
pub mod mentions;
mod message;
pub mod recover;
mod row;
mod row_io;
pub mod serde;
mod sink;
mod sorter;
pub mod spelling;
mod test_helpers;
pub mod tokens;
mod trace;
mod trace_bodies;
mod variables;
mod wrapped;

pub use about::About;
pub use ast::*;
pub use fault::*;
pub use item::parse;
pub use marker::Marker;
pub use sorter::blanket;
pub use trace::find_call;
pub use variables::{bindings, variables};

/// Reads the arguments of the attribute. It is passed in, so that this crate need not wait for
/// darling to be built.
pub type ReadOptions = fn(proc_macro2::TokenStream) -> (Options, Faults);
