//! Writes the function or the machine, and the copies of it that the probe and `inspect` run.

mod caller;
mod dead;
mod decision;
mod dispatch;
mod exits;
mod extension;
pub mod harness;
mod hidden_return;
mod inline;
mod inspected;
mod item;
pub mod machine;
mod mentions;
mod nest;
mod outer_names;
mod paste;
mod pausing;
mod pieces;
mod plain;
mod quiet;
mod readouts;
mod recorder;
mod shadowed;
mod siblings;
mod sketch;
mod steps;
mod trace_uses;
mod unasked;
mod whole;

pub use inspected::Inspected;
pub use item::{function, item};
pub use readouts::{Carried, Readout, Readouts};
pub use siblings::siblings;
pub use sketch::sketch;
pub use trace_uses::trace_uses;
pub use whole::{definition, stub};
