//! What can be wrong with the graph.

use proc_macro2::Span;

use crate::syntax::tokens::Extent;

pub enum CheckFault {
    UnusedOperation {
        operation: usize,
    },
    /// No row has this state, but rows have others of the same operation.
    UnusedState {
        state: usize,
        used: Vec<usize>,
    },
    Unreachable {
        state: usize,
    },
    NeverFinishes {
        state: usize,
        leads_to: Vec<usize>,
    },
    /// `end` is reached, and the function returns a value, but its body has no result.
    NoResult,
    /// `at` is the part of the flow that asks for the edge.
    Unwitnessed {
        edge: (usize, usize),
        at: Extent,
    },
    StaleExcuse {
        excuse: usize,
        why: Staleness,
    },
    /// The last state of `path` reads it, in its guards or else in its own code.
    UnassignedRead {
        variable: usize,
        path: Vec<usize>,
        in_guard: bool,
        at: Span,
    },
    /// A machine holds it while it waits in `state`.
    UntypedHeld {
        variable: usize,
        state: usize,
    },
}

/// Why an `unwitnessed` line is not needed.
pub enum Staleness {
    Witnessed,
    NoSuchEdge,
    Repeated,
}
