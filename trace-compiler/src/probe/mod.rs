//! Runs the traces at compile time.
//!
//! A macro cannot evaluate Rust. So it writes a harness around the user's code, has `rustc` build
//! that into a program, the probe, runs it, and reads what the judge inside has found. Later stages
//! see one door, [`Probe`], and not which [`Runner`] stands behind it.

mod compile;
mod context;
pub mod crash;
mod diagnose;
mod door;
mod draft;
mod execute;
mod exploring;
mod failure;
mod print;
mod real_crate;
pub mod slice;
mod sliced;
mod support;

pub use compile::BuildInput;
pub use context::{Callee, ProbeContext, Runner, SearchScope};
pub use door::Probe;
pub use failure::{CellError, Failure, Obstruction, ProbeFault, ToolError};
pub use real_crate::{BuildRole, RealCrate};
