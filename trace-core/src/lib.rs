//! The theory of from-traces as a plain library.

#![warn(missing_docs)]

pub mod budget;
pub mod coloring;
pub mod decision;
pub mod graph;
pub mod logic;
pub mod structure;
