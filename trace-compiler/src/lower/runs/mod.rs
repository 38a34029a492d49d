//! Finds the loops of a machine over which `feed_slice` can take many bytes at once.
//!
//! A loop leads from a pause back to it. It qualifies if each of its statements is of a kind that
//! can be done for many bytes, and each condition either tests the byte or stays as it is. Nothing
//! else is assumed: a byte for which anything unknown would run ends the run, and goes the usual way.

mod conditions;
mod operands;
mod search;
mod skip;
mod statements;
mod test;

pub use search::skips_at;
pub use skip::{Action, Direction, NoSkip, Skip};
pub use test::{Measure, Quantity, Relation, Test};
