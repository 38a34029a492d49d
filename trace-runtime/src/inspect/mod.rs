//! What `#[from_traces(inspect)]` gives: the program as data, and as a picture.

#[doc(hidden)]
pub mod diagram;
mod export;
mod html;
mod markup;
mod program;
mod svg;
#[doc(hidden)]
pub mod tables;

use crate::replay::wire;

pub use program::{Edge, Program, State, Witness};
