//! What the judge reports.

use super::wire::wire;

/// Where in a trace a finding belongs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Site {
    #[default]
    Call,
    Row(usize),
    /// A row and a place.
    Cell(usize, usize),
    Result,
}

/// Whose code is running.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Activity {
    #[default]
    SetUp,
    Lets,
    Operation(usize),
    /// The guards out of this state.
    Guard(usize),
    Predicate(usize),
    Cell,
    Result,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub activity: Activity,
    pub site: Site,
    /// Whether the site is a gap.
    pub in_gap: bool,
}

/// What is wrong. Findings with equal causes in several traces may be one mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A value differs after this state, in this place.
    Value(usize, usize),
    /// From the first state the run went to the second, not to the row's.
    Way(usize, usize),
    Gap,
    Result,
    Panic(Activity),
    Endless,
    NeedsCrate(String),
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub site: Site,
    pub cause: Cause,
    /// What happened, and the values around it.
    pub message: String,
    pub help: String,
}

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
#[derive(Clone, Debug)]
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

#[derive(Clone, Debug, Default)]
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
    /// The call and the rows under one alignment, if the job asks for them.
    pub log: Vec<Moment>,
}

/// What a probe writes while it works through a job.
#[derive(Clone, Debug)]
pub enum Event {
    Done(Outcome),
    /// How far the current script has come, written before anything that may be its last act.
    At(Progress),
    TimedOut,
    /// Out of time too, but the steps of a gap were still going by.
    StillInGap,
}

wire!(enum Event { 0 Done(outcome), 1 At(progress), 2 TimedOut, 3 StillInGap });
wire!(enum Site { 0 Call, 1 Row(row), 2 Cell(row, place), 3 Result });
wire!(enum Activity {
    0 SetUp, 1 Lets, 2 Operation(state), 3 Guard(state), 4 Predicate(id), 5 Cell, 6 Result
});
wire!(struct Progress { activity, site, in_gap });
wire!(enum Cause {
    0 Value(state, place), 1 Way(from, to), 2 Gap, 3 Result, 4 Panic(activity), 5 Endless,
    6 NeedsCrate(name)
});
wire!(struct Finding { site, cause, message, help });
wire!(enum Ending { 0 Stopped, 1 End, 2 Return, 3 Undecided(state), 4 Refused(state), 5 Paused });
wire!(struct Location { file, line, column });
wire!(struct Survey { rows, answers });
wire!(struct Moment { line, steps, edge, values });
wire!(struct Outcome { findings, astray, ending, surveys, edges, guessed, panicked_at, log });
