//! The ways in which a run and a trace can disagree.

use super::script::RowStep;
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

#[derive(Clone)]
pub struct Finding {
    pub site: Site,
    pub cause: Cause,
    pub scene: Scene,
}

/// Values are given in their `Debug` form, which is cut off where it is long.
#[derive(Clone)]
pub enum Cause {
    WrongValue(Mismatch),
    /// The run goes to a state, where the trace has another row or no more rows.
    WrongWay {
        to: usize,
        row: Option<RowStep>,
    },
    /// A machine waits in this state, and the trace has no more rows.
    WaitsAfterLastRow(usize),
    /// The run is over, by `return` or by its guards, and the trace goes on with this row.
    EndsEarly {
        row: RowStep,
        returns: bool,
    },
    /// After the gap begins, the run never comes to the state of this row.
    GapNeverCloses(RowStep),
    /// It does, but with other values. The scene is the step that comes nearest.
    WrongValuesAfterGap(Vec<Mismatch>),
    /// A machine waits in this state while a gap is open. If a step has come near to the row after
    /// the gap, these are its wrong cells, and the scene is that step.
    GapMeetsInput {
        state: usize,
        nearest: Vec<Mismatch>,
    },
    InMessage(Departure),
    WrongResult {
        expected: String,
        actual: String,
    },
    /// A gap has taken more steps than this limit.
    TooManySteps(usize),
    /// With the panic's message.
    Panic(String),
    NeedsCrate(String),
    Crash(Crash),
    /// The call does not meet `requires`.
    NotAllowed,
}

/// How a run departs from a message. The scene says how far it had come. Inputs and expected
/// outputs are given as they are written.
#[derive(Clone)]
pub enum Departure {
    WrongOutput {
        expected: String,
        actual: String,
    },
    ExtraOutput {
        actual: String,
    },
    /// `next` is the first of those that are `missing`.
    MissingOutput {
        next: String,
        missing: usize,
    },
    /// The machine has finished.
    InputsLeft {
        next: String,
    },
    /// It waits in a state that takes another type of input.
    WrongInput {
        state: usize,
        next: String,
    },
    /// It waits in this state after the last row, but the trace has a result.
    StillWaits(usize),
    /// It finishes after the last row, but the trace has no result.
    Finishes,
}

/// How far a run has come in a message.
#[derive(Clone)]
pub struct Fed {
    /// How many inputs it has taken, and of how many.
    pub inputs: usize,
    pub length: usize,
    /// The last few of those, as they are written.
    pub latest: Vec<String>,
    /// How many outputs have been as expected.
    pub outputs: usize,
}

/// A cell that does not hold.
#[derive(Clone)]
pub struct Mismatch {
    pub place: usize,
    pub difference: Difference,
}

#[derive(Clone)]
pub enum Difference {
    Unequal {
        expected: String,
        actual: String,
    },
    /// The cell is blank, but the value has changed.
    Changed {
        before: Option<String>,
        actual: String,
    },
    Unassigned,
    /// The value may be moved or borrowed.
    Unreadable,
}

/// Why a run did not come back. Only the process that started the probe can tell.
#[derive(Clone, Copy)]
pub enum Crash {
    TimedOut {
        seconds: usize,
    },
    /// Out of time too, but the steps of a gap were still going by.
    StillInGap {
        seconds: usize,
    },
    Exit {
        code: usize,
    },
    StackOverflow,
    /// Without a word from `std`, a stack overflow cannot be told from a stray pointer.
    MemoryFault,
    OutOfMemory {
        megabytes: usize,
    },
    Abort,
}

/// The run at the moment of a finding. Of a crash, only the `progress` is known.
#[derive(Clone, Default)]
pub struct Scene {
    pub progress: Progress,
    pub state: usize,
    pub steps: usize,
    /// What the predicates have said since the last step.
    pub answers: Vec<(usize, bool)>,
    /// The values that a `match` in a guard has looked at.
    pub matched: Vec<(usize, String)>,
    /// For each place, its value before the step.
    pub before: Vec<Option<String>>,
    pub now: Vec<Option<String>>,
    /// `Some` inside a message.
    pub fed: Option<Fed>,
}

wire!(enum Site { 0 Call, 1 Row(row), 2 Cell(row, place), 3 Result });
wire!(enum Activity {
    0 SetUp, 1 Lets, 2 Operation(state), 3 Guard(state), 4 Predicate(id), 5 Cell, 6 Result
});
wire!(struct Progress { activity, site, in_gap });
wire!(struct Finding { site, cause, scene });
wire!(enum Cause {
    0 WrongValue(mismatch), 1 WrongWay { to, row }, 2 WaitsAfterLastRow(state),
    3 EndsEarly { row, returns }, 4 GapNeverCloses(row), 5 WrongValuesAfterGap(mismatches),
    6 WrongResult { expected, actual }, 7 TooManySteps(limit), 8 Panic(message),
    9 NeedsCrate(name), 10 Crash(crash), 11 NotAllowed,
    12 GapMeetsInput { state, nearest }, 13 InMessage(departure)
});
wire!(enum Departure {
    0 WrongOutput { expected, actual }, 1 ExtraOutput { actual }, 2 MissingOutput { next, missing },
    3 InputsLeft { next }, 4 WrongInput { state, next }, 5 StillWaits(state), 6 Finishes
});
wire!(struct Fed { inputs, length, latest, outputs });
wire!(struct Mismatch { place, difference });
wire!(enum Difference {
    0 Unequal { expected, actual }, 1 Changed { before, actual }, 2 Unassigned, 3 Unreadable
});
wire!(enum Crash {
    0 TimedOut { seconds }, 1 StillInGap { seconds }, 2 Exit { code }, 3 StackOverflow,
    4 MemoryFault, 5 OutOfMemory { megabytes }, 6 Abort
});
wire!(struct Scene { progress, state, steps, answers, matched, before, now, fed });
