//! What a piece of code does with the variables, as far as its syntax shows.
//!
//! rustc has the last word on all of this. The analysis is for errors that speak of states and
//! paths, and for knowing which variables the probe can read out.

mod macros;
mod scope;
mod summary;
mod visit;
mod walk;

pub use scope::Scope;
pub use summary::{Effects, Loan};
