//! Gives a guard to each state that the flow says nothing about.

mod choice;
mod decisions;
mod default;
mod learn;
mod learned;
mod messages;
mod play;
mod tree;
mod without_values;

pub use choice::choose_tree;
pub use learned::{decision_of, guard_nodes};
pub use play::{Played, play_again, play_traces};
pub use without_values::settle_single_ways;
