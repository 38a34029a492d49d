//! The compiler behind [`from-traces`](https://docs.rs/from-traces). Depend on that crate: this
//! one has no stable interface.
//!
//! Each module is a stage, and imports only from those above it.

extern crate proc_macro;

mod invocation;

mod syntax;

mod resolve;

mod lower;

mod check;

mod vary;

mod emit;

mod probe;

mod infer;

mod explore;

mod picture;

mod report;

mod expand;

#[cfg(test)]
mod tests;

pub use expand::Compiler;
pub use syntax::tokens::Extent;
pub use syntax::{Fault, Faults, Fingerprint, Machine, OptionFault, OptionForm, Options};
