//! Traces that reach into the rest of their crate.
//!
//! That these programs compile shows that the probe found what they use, and that their traces hold.

mod callees;
mod crates;
mod foreign;
mod hidden_impls;
mod macros;
mod names;
#[path = "elsewhere/renamed.rs"]
mod relocated;
mod shadows;
mod shapes;
#[path = "../support/mod.rs"]
mod support;

const SCALE: u32 = 10;
