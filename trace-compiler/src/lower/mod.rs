//! Lowers a program to the graph that all code is written from.

mod cfg;
mod facts;
mod pauses;
mod witnesses;

pub use cfg::{Cfg, Node};
pub use facts::{Assume, Facts};
pub use pauses::pauses;
pub use witnesses::{Witnesses, successors, witnesses};
