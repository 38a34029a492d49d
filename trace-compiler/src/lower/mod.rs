//! Lowers a program to the graph that all code is written from.

mod cfg;
mod facts;
mod machine;
mod pauses;
mod witnesses;

pub use cfg::{Cfg, Node};
pub use facts::{Assume, Facts};
pub use machine::{MachineCfg, Method, Role};
pub use pauses::{acts_when_dropped, dropped_at, leftovers, pauses};
pub use witnesses::{Witnesses, successors, witnesses};
