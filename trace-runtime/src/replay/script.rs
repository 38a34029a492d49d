//! What the judge is told: traces as numbers, and the names to word findings with.

use super::search::Search;
use super::wire::wire;

/// The names behind the numbers. State 0 is `start` and state 1 is `end`.
#[derive(Clone, Debug, Default)]
pub struct Names {
    pub states: Vec<String>,
    /// For each state, its name without the label.
    pub operations: Vec<String>,
    /// Predicates as they are called, then the unnamed conditions.
    pub predicates: Vec<String>,
    /// What a cell can describe: variables, then field paths.
    pub places: Vec<String>,
    /// The places that stand for what an operation hands out.
    pub outputs: Vec<usize>,
}

impl Names {
    pub const START: usize = 0;
    pub const END: usize = 1;

    pub fn operation(&self, state: usize) -> &str {
        &self.operations[state]
    }

    pub fn is_output(&self, place: usize) -> bool {
        self.outputs.contains(&place)
    }

    pub fn admits(&self, step: RowStep, state: usize) -> bool {
        match step {
            RowStep::Gap | RowStep::Any => true,
            RowStep::State(named) => named == state,
            RowStep::Like(named) => self.operation(named) == self.operation(state),
        }
    }
}

/// What a row says about one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expect {
    Unchanged,
    /// Equal to the cell with this number.
    Cell(usize),
    /// The row's [`List`].
    List,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowStep {
    Gap,
    Any,
    State(usize),
    /// Any state with the operation of this one.
    Like(usize),
}

#[derive(Clone, Debug)]
pub struct Row {
    pub step: RowStep,
    /// Whether a machine waits before this step.
    pub has_input: bool,
    pub cells: Vec<(usize, Expect)>,
    /// For the cell that is an [`Expect::List`].
    pub list: Option<List>,
    /// Only a gap can have one.
    pub message: Option<Message>,
}

/// What a row expects of an operation that hands out any number of values.
#[derive(Clone, Debug)]
pub struct List {
    /// `None` is `_`.
    pub cells: Vec<Option<usize>>,
    pub written: String,
}

/// What `..(inputs) -> outputs` gives a machine, and expects of it.
#[derive(Clone, Debug)]
pub struct Message {
    pub inputs: Vec<MessageInput>,
    /// `None` for any outputs.
    pub outputs: Option<Vec<MessageOutput>>,
    /// Whether the outputs are written as bytes.
    pub expects_bytes: bool,
}

#[derive(Clone, Debug)]
pub struct MessageInput {
    pub written: String,
    /// Those that may take it.
    pub operations: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct MessageOutput {
    pub written: String,
    /// The place of each operation that may hand it out, with its cell there. `None` is `_`.
    pub cells: Vec<(usize, Option<usize>)>,
}

/// What follows the last row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    End,
    /// The rows are only the beginning of a trace.
    Open,
    /// A machine is left waiting: in the last row, or after it if that is a message.
    Pause,
}

/// One run to make, and what it must look like.
#[derive(Clone, Debug)]
pub struct Script {
    /// Whose set-up, call and cells to use.
    pub trace: usize,
    pub rows: Vec<Row>,
    /// Places and cells to compare whenever the place can be read, as it cannot at their own row.
    pub ahead: Vec<(usize, usize)>,
    pub finish: Finish,
}

/// A node of an inferred guard. The root is the last of its list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GuardNode {
    Go(usize),
    /// A predicate, and the nodes for true and for false.
    Test(usize, usize, usize),
}

/// Everything that one start of a probe does.
#[derive(Clone, Debug, Default)]
pub struct Job {
    pub names: Names,
    pub scripts: Vec<Script>,
    /// The guards inferred so far, by state. Empty where there is none.
    pub guards: Vec<Vec<GuardNode>>,
    pub max_steps: usize,
    /// Whether outcomes are to have the values at each row.
    pub keeps_log: bool,
    /// If there is one, the probe explores instead of playing the scripts.
    pub search: Option<Search>,
}

wire!(struct Names { states, operations, predicates, places, outputs });
wire!(enum Expect { 0 Unchanged, 1 Cell(cell), 2 List });
wire!(enum RowStep { 0 Gap, 1 Any, 2 State(state), 3 Like(state) });
wire!(struct Row { step, has_input, cells, list, message });
wire!(struct List { cells, written });
wire!(struct Message { inputs, outputs, expects_bytes });
wire!(struct MessageInput { written, operations });
wire!(struct MessageOutput { written, cells });
wire!(enum Finish { 0 End, 1 Open, 2 Pause });
wire!(struct Script { trace, rows, ahead, finish });
wire!(enum GuardNode { 0 Go(state), 1 Test(predicate, yes, no) });
wire!(struct Job { names, scripts, guards, max_steps, keeps_log, search });
