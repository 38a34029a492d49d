//! Works out how the inputs of the traces can be varied, and writes values back as Rust.
//!
//! No type has to implement anything. A trace's call is Rust code, and what varies is its literals.

mod call;
mod examples;
mod knowledge;
mod merge;
mod paths;
mod piece;
mod plan;
mod spelling;
mod template;

pub use call::Callee;
pub use knowledge::Surroundings;
pub use paths::WrittenPaths;
pub use piece::{HOLE, Lengths, ListStyle};
pub use plan::{CallFamily, InputPlan};
pub use spelling::Speller;
pub use template::Template;
