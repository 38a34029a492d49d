//! The theory of from-traces as a plain library.

#![warn(missing_docs)]

pub mod structure;
