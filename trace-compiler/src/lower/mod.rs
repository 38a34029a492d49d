//! Lowers a program to the graph that all code is written from.

mod cfg;
mod facts;
mod machine;
mod pauses;
mod witnesses;

pub use cfg::{Cfg, Node};
pub use facts::{Assume, Facts};
pub use machine::{MachineCfg, Method, Role};
pub use pauses::{leftovers, pauses};
pub use witnesses::{Witnesses, successors, witnesses};
