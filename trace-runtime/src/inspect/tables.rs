//! The declarations and traces, as text to show.

use super::wire::wire;

#[derive(Clone, Default)]
pub struct Tables {
    pub operations: Vec<Declaration>,
    pub predicates: Vec<Declaration>,
    /// The variables and field paths that rows have values for.
    pub places: Vec<String>,
    pub traces: Vec<Trace>,
}

#[derive(Clone)]
pub struct Declaration {
    pub name: String,
    /// What follows the name: a machine's input and output.
    pub signature: String,
    pub doc: String,
}

#[derive(Clone)]
pub struct Trace {
    pub doc: String,
    pub set_up: Vec<String>,
    /// With its result.
    pub call: String,
    pub columns: Vec<String>,
    /// `start`, the rows, and `end` if the run gets there.
    pub lines: Vec<Line>,
    /// Whether the values are those of a run, and not just the cells.
    pub was_run: bool,
}

#[derive(Clone, Default)]
pub struct Line {
    /// The operation, with its input and output.
    pub head: String,
    pub doc: String,
    pub is_gap: bool,
    pub state: Option<usize>,
    /// The edge into this line.
    pub edge: Option<usize>,
    /// As written, or none at all.
    pub cells: Vec<String>,
    /// The places whose values differ from the line before. `None` is a value that is not known.
    pub changes: Vec<(usize, Option<String>)>,
}

wire!(struct Tables { operations, predicates, places, traces });
wire!(struct Declaration { name, signature, doc });
wire!(struct Trace { doc, set_up, call, columns, lines, was_run });
wire!(struct Line { head, doc, is_gap, state, edge, cells, changes });
