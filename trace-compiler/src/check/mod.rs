//! Checks on the graph that need no values.

mod edges;
mod fault;
mod held;
mod paths;
mod reads;
mod unread;
mod unused;

pub use edges::{MissingEdge, check_edges, missing_edges};
pub use fault::{CheckFault, Staleness};
pub use held::check_held;
pub use reads::check_reads;
pub use unread::{UnreadInput, unread_inputs, unused_predicates};
pub use unused::check_use;
