//! Gives distinct names to the locals that only `macro_rules!` hygiene tells apart.
//!
//! Later stages know a variable by its name, and the probe is printed as text. So the `sum` that a
//! macro declares and the `sum` that its caller passes in must not both be called that.

mod contexts;
mod macros;
mod scopes;
mod source;
mod visit;

pub use source::Hygiene;
