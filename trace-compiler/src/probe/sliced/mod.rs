//! A probe that bare `rustc` builds from the items which the traces reach.

mod build;
mod probe;
mod slicer;

pub use probe::SlicedProbe;
pub use slicer::Slicer;
