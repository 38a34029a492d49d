//! Which variables can stay in the machine, so that `resume` need not move them out and back.
//!
//! Steps then reach such a variable through a reference, which is right unless they move out of it.
//! Types are not known, so a step has to prove that it does not: by what it writes, or because the
//! value is still needed afterwards. Any other step gets the variable by value, as in a function.

mod plan;
mod usage;

pub use plan::{Access, InPlace, Moved, in_place};
