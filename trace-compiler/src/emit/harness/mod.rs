//! Writes the code that plays the traces, for the probe and for `check = "test"`.
//!
//! It is one function. Inside it stand a copy of the user's function that reports each step, and
//! for each group of traces a call of that copy. The cells are compared in closures that the call
//! passes in, because only there are the types of a generic function known.

mod cells;
mod comparisons;
mod copy;
mod groups;
mod messages;
mod named_types;
mod player;
mod signature;
mod tests;
mod twin;
mod varied;
mod writer;

pub use cells::empty_sequence;
pub use tests::tests;
pub use writer::{Exploring, Harness, MARK, Mark};
