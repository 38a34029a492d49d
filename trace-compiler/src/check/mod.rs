//! Checks on the graph that need no values.

mod edges;
mod held;
mod reads;
mod unused;

pub use edges::{check_edges, missing_edge};
pub use held::check_held;
pub use reads::check_reads;
pub use unused::check_use;
