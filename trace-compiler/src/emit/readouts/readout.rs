//! One reading of a variable.

/// The reading of a variable after a node's operation, or on its way out by `return` or `?`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Readout {
    pub node: usize,
    pub variable: usize,
    pub on_exit: bool,
}
