//! Runs the stages on each annotated item.

mod analysis;
mod compiler;
mod output;
mod runners;
mod tracking;

pub use compiler::Compiler;
