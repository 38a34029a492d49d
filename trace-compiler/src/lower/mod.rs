//! Lowers a program to the graph that all code is written from.

mod cfg;
mod facts;
mod fields;
pub mod in_place;
mod machine;
mod pauses;
pub mod runs;
mod storage;
mod witnesses;

pub use cfg::{Cfg, Node};
pub use facts::{Assume, Facts};
pub use machine::{MachineCfg, Method, Role};
pub use pauses::{acts_when_dropped, dropped_at, pauses};
pub use storage::{Pause, Storage};
pub use witnesses::{Witnesses, successors, witnesses};
