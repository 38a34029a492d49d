//! Runs the stages on each annotated item.

mod analysis;
mod compiler;
mod output;
mod runners;
mod runtime;
mod tracking;

pub use compiler::Compiler;
#[cfg(test)]
pub(crate) use {output::output, runtime::relocate};
