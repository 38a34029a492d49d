//! The language, feature by feature, as a user writes it.
//!
//! That these programs compile shows that their traces hold. The tests then run them on other inputs.

mod exclusions;
mod exits;
mod flow;
mod forms;
mod inference;
mod items;
mod ownership;
mod predicates;
mod traces;
mod types;
mod variables;
