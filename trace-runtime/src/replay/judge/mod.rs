//! Matches the steps of a run against the rows of a trace, as they happen.

mod alignment;
mod list;
mod log;
mod message;
mod position;
mod steps;
mod values;

pub use steps::Judge;
