//! The siblings `_watch` and `_record`: copies of the function that report each step.
//!
//! They are two copies because only `_record` may ask more of a type parameter than the function does.

mod body;
mod functions;
mod notes;
mod outline;
mod signature;

pub use functions::{siblings, stubs};
