//! What the judge reports.

use super::finding::{Finding, Progress};
use super::search::Exploration;
use super::wire::wire;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ending {
    /// Stopped on purpose, or by a panic.
    #[default]
    Stopped,
    End,
    /// Left by `return` or `?`.
    Return,
    /// Came to this state, whose guard is not known yet, with no row to say where to go.
    Undecided(usize),
    /// Was bound for this state along an edge that the probe lacks.
    Refused(usize),
    /// A machine waits for input, as the trace says.
    Paused,
}

impl Ending {
    /// Whether the run got as far as its trace goes.
    pub fn is_complete(self) -> bool {
        matches!(self, Ending::End | Ending::Return | Ending::Paused)
    }
}

/// The answers of the predicates at a state with no written guard.
#[derive(Clone)]
pub struct Survey {
    /// How many rows came before.
    pub rows: usize,
    /// A predicate that panicked is left out.
    pub answers: Vec<(usize, bool)>,
}

/// A place in source code. Lines and columns count from 1.
#[derive(Clone, Debug)]
pub struct Location {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

/// The run as it was at a row.
#[derive(Clone, Debug)]
pub struct Moment {
    /// 0 for the call, and from 1 on the rows.
    pub line: usize,
    /// How many steps the run has taken, those in gaps included.
    pub steps: usize,
    /// The edge into this row.
    pub edge: (usize, usize),
    /// For each place.
    pub values: Vec<Option<String>>,
}

#[derive(Clone, Default)]
pub struct Outcome {
    pub findings: Vec<Finding>,
    /// Whether the run has left the trace for good, as opposed to a slip in a cell or the result.
    pub astray: bool,
    pub ending: Ending,
    pub surveys: Vec<Survey>,
    /// The edges that the run really took.
    pub edges: Vec<(usize, usize)>,
    /// Whether an inferred guard had a say.
    pub guessed: bool,
    pub panicked_at: Option<Location>,
    /// Whether it has called a traced function that the probe holds without its body.
    pub met_stub: bool,
    /// The one outcome of a job with a search has this.
    pub exploration: Option<Box<Exploration>>,
    /// The call and the rows under one alignment, if the job asks for them.
    pub log: Vec<Moment>,
}

/// What a probe writes while it works through a job.
pub enum Event {
    Done(Outcome),
    /// How far the current script has come, written before anything that may be its last act.
    At(Progress),
    TimedOut,
    /// Out of time too, but the steps of a gap were still going by.
    StillInGap,
}

wire!(enum Event { 0 Done(outcome), 1 At(progress), 2 TimedOut, 3 StillInGap });
wire!(enum Ending { 0 Stopped, 1 End, 2 Return, 3 Undecided(state), 4 Refused(state), 5 Paused });
wire!(struct Location { file, line, column });
wire!(struct Survey { rows, answers });
wire!(struct Moment { line, steps, edge, values });
wire!(struct Outcome { findings, astray, ending, surveys, edges, guessed, panicked_at, met_stub, exploration, log });
