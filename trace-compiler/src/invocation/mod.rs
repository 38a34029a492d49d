//! The world around the macro: the compiler that runs it, its settings, and a place for files.

pub mod cache;
pub mod cfgs;
pub mod command_line;
mod current;
pub mod forbidden;
pub mod reexport;
pub mod scratch;
pub mod settings;
pub mod toolchain;

pub use current::{OUTER_FOLDER, invocation};
