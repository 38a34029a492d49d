//! Finds the part of the user's crate that a probe needs.
//!
//! The crate's source is split into items without being parsed. Names are followed generously from
//! the traces, and whatever then fails to compile, as it needs another crate, is cut out again.

mod assemble;
mod doctest;
mod exact;
mod imports;
mod in_macro;
mod lex;
mod locate;
mod losses;
mod resolve;
mod select;
mod split;
mod tree;

pub use assemble::{Assembly, Origin, assemble};
pub use doctest::doctest_source;
pub use exact::is_exact;
pub use lex::File;
pub use locate::{Position, Site, Whereabouts, offset_of, owner};
pub use losses::{Loss, LossKind};
pub use select::{Cut, Cuts, Selection};
pub use tree::{ItemId, SourceTree};
