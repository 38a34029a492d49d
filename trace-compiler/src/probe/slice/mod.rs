//! Finds the part of the user's crate that a probe needs.
//!
//! The crate's source is split into items without being parsed. Names are followed generously from
//! the traces, and what needs another crate is cut out again. Each file imports only from the
//! groups above its own.

// Text.
mod attributes;
mod imports;
mod lex;
mod position;
mod running;
mod signs;
mod split;
mod summary;
mod vocabulary;
mod word_set;

// The crate as a tree of items.
mod doctest;
mod in_macro;
mod item;
mod load;
mod locate;
mod macros;
mod memo;
mod nested;
mod tree;

// What names mean.
mod foreign;
mod resolve;
mod subjects;

// The items that a probe needs.
mod cuts;
mod follow;
mod implied;
mod select;
mod selection;

// What is made of them.
mod assemble;
mod blame;
mod conditions;
mod doubts;
mod effects;
mod imported;
mod losses;
mod reach;
mod reached;
mod surroundings;
mod unseen;

#[cfg(test)]
mod reach_tests;
#[cfg(test)]
mod tests;

pub use assemble::{Assembly, Origin, assemble};
pub use cuts::{Cut, Cuts};
pub use doctest::doctest_source;
pub use imported::{ImportedName, imported_names};
pub use item::ItemId;
pub use lex::File;
pub use locate::Site;
pub use losses::{Loss, LossKind};
pub use position::{Position, Whereabouts, offset_of};
pub use reach::Reach;
pub use selection::Selection;
pub use signs::{OutsideEffect, Sign};
pub use surroundings::{is_exact, owner};
pub use tree::SourceTree;
