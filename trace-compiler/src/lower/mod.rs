//! Lowers a program to the graph that all code is written from.

mod cfg;
mod pauses;

pub use cfg::*;
