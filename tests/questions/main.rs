//! The macro asks for the trace that is missing.

#[path = "../support/mod.rs"]
mod support;

mod attempts;
mod build;
mod effects;
mod inputs;
mod lists;
mod manual;
mod messages;
mod options;
mod oracles;
mod random;
mod runaway;
