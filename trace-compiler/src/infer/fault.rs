//! What the traces disagree with, or leave open.
//!
//! A `trace` is an index into the source's traces. States and runs are those of the inferred program.

use trace_core::decision::Tree;
use trace_runtime::replay::{Finding, Location};

use super::request::{NotExplored, Obstacle};
use super::rows::TraceRow;
use super::samples::RowSample;
use crate::check::CheckFault;

pub enum InferFault {
    Check(CheckFault),
    Naming(NamingFault),
    Split(SplitFault),
    Guard(GuardFault),
    Disagreement {
        trace: usize,
        finding: Finding,
        panicked_at: Option<Location>,
    },
    /// So many results are wrong that the first stands for the others.
    WrongResults {
        trace: usize,
        finding: Finding,
        others: usize,
    },
    /// The flow lacks the edge into a row. `finding` says where the run went instead.
    MissingEdge {
        at: TraceRow,
        edge: (usize, usize),
        finding: Option<Finding>,
    },
    /// A run stopped short of the end of its trace, and nothing else says why.
    Unfinished {
        trace: usize,
    },
}

/// Why a `_` row has no operation.
pub enum NamingFault {
    NoProbe {
        at: TraceRow,
        obstacle: Obstacle,
    },
    /// With what went wrong for each operation that was tried.
    NoneFits {
        at: TraceRow,
        findings: Vec<Finding>,
    },
    TooManyWays {
        at: TraceRow,
        limit: usize,
    },
    Ambiguous {
        at: TraceRow,
        states: Vec<usize>,
    },
    OutOfSteps {
        at: TraceRow,
        states: Vec<usize>,
    },
}

/// Why `max_states` gives no states. The numbers of states count all of the program's.
pub enum SplitFault {
    NoProbe(Obstacle),
    /// Two rows look alike and go to different states, however the states are chosen.
    Conflict([RowSample; 2]),
    /// Two lines, each as a run and a line, must be in one state, and differ only further on.
    LaterConflict([(usize, usize); 2]),
    NoneHasGuards,
    LimitTooSmall {
        needed: usize,
    },
    /// Each rival has a state for each row, by run.
    Ambiguous {
        states: usize,
        edges: usize,
        rivals: [Vec<Vec<StateCopy>>; 2],
    },
    OutOfSteps {
        at_least: usize,
        at_most: Option<usize>,
    },
}

/// A state, or with a label one of those into which it is split.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct StateCopy {
    pub origin: usize,
    pub label: Option<usize>,
}

/// Why `states`, which share a decision, have no guard.
pub enum GuardFault {
    NoProbe {
        states: Vec<usize>,
        targets: Vec<usize>,
        obstacle: Obstacle,
    },
    NoSuccessor {
        state: usize,
    },
    EdgeOnlyAfterGap {
        states: Vec<usize>,
        edge: (usize, usize),
        at: TraceRow,
    },
    /// The same after messages, which would be no obstacle if they could be played.
    EdgeOnlyAfterMessage {
        states: Vec<usize>,
        edge: (usize, usize),
        at: TraceRow,
    },
    /// The `#[by]` of a row names a predicate that has no answer there.
    UnansweredBy {
        at: TraceRow,
        predicate: usize,
    },
    /// Two rows look alike and go to different states.
    Conflict([RowSample; 2]),
    /// The first two rivals differ in `situation`, which has an entry for each predicate.
    Ambiguous {
        states: Vec<usize>,
        rivals: Vec<Tree>,
        situation: Vec<Option<bool>>,
        unexplored: NotExplored,
    },
    OutOfSteps {
        states: Vec<usize>,
        at_least: usize,
        at_most: Option<usize>,
    },
    /// Nothing else says why.
    Missing {
        state: usize,
    },
}
