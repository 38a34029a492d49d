//! Words the faults of every stage. Nothing else knows English, and nothing reads a message back.

mod check;
mod diagnostic;
pub mod explore;
pub mod infer;
pub mod machine;
pub mod phrases;
pub mod probe;
pub mod resolve;
pub mod setup;
pub mod syntax;
pub mod unread;
mod warning;
pub mod wrong_value;

pub use diagnostic::{Diagnostic, Report};
