//! The user's own crate as the probe, built a second time with its dependencies.
//!
//! The macro in the user's build, the *outer* one, starts `rustc` on the crate. In that *inner*
//! build the macro runs again, and each program that needs a probe expands to its harness. So one
//! build serves all programs. Both sides run the same stages: they differ only in what they do with
//! a harness that has no answer yet. The inner side emits it; the outer starts another *round*.
//! Further rounds are needed where a harness is mended, or calls a function with inferred guards.

mod cargo;
mod exchange;
mod libraries;
mod probe;
mod rounds;
mod seed;
mod sides;

pub use exchange::ProgramId;
pub use probe::{RealCrate, RealProbe};
pub use sides::BuildRole;
