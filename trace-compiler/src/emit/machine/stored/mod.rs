//! What a machine shows of its fields: under `Debug`, and in its stored format.
//!
//! That format may not change: see `docs/machines.md`. Where the machine's own types have its shape,
//! they get the derives. Where they do not, stand-ins do.

mod arrays;
mod fingerprint;
mod format;
mod functions;
mod items;
mod stand_ins;

pub use items::{outline, types};
