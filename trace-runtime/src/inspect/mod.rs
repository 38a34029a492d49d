//! What `#[from_traces(inspect)]` gives: the program as data and as a picture, and its runs.

#[doc(hidden)]
pub mod diagram;
#[cfg(feature = "explore")]
mod explore;
mod export;
mod html;
mod literal;
mod markup;
mod program;
mod record;
mod svg;
#[doc(hidden)]
pub mod tables;

use crate::replay::wire;

#[cfg(feature = "explore")]
pub use explore::{Doubt, Explorer, Finding, Report, explore};
pub use literal::Literal;
pub use program::{Edge, Program, State, Witness};
#[doc(hidden)]
pub use record::hooks;
pub use record::{Ending, Recording, Step};
