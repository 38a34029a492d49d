//! The program as data.

use std::fmt;

use super::diagram::Diagram;
use super::tables::Tables;
use super::wire::{decode, wire};

/// The states and edges of a traced function, as its `<name>_program()` returns them.
#[derive(Clone)]
pub struct Program {
    name: String,
    states: Vec<State>,
    edges: Vec<Edge>,
    pub(super) diagram: Diagram,
    pub(super) tables: Tables,
}

/// `start`, `end`, or an operation with its label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    name: String,
    waits: bool,
}

/// A possible move from one state to another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    from: String,
    to: String,
    guard: String,
    is_inferred: bool,
    unwitnessed: Option<String>,
    witnesses: Vec<Witness>,
}

/// A place in a trace where an edge is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Witness {
    trace: usize,
    row: usize,
}

impl Program {
    #[doc(hidden)]
    pub fn new(
        name: String,
        states: Vec<State>,
        edges: Vec<Edge>,
        diagram: Diagram,
        tables: Tables,
    ) -> Self {
        Program { name, states, edges, diagram, tables }
    }

    #[doc(hidden)]
    pub fn decode(text: &str) -> Self {
        decode(text).expect("the macro and its run-time library are one release")
    }

    /// The name of the function.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// All states: first `start`, then `end`, then the operations.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// All edges, in the order of the states that they leave.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The edge between the states with these names, if there is one.
    pub fn edge(&self, from: &str, to: &str) -> Option<&Edge> {
        self.edges.iter().find(|edge| edge.from == from && edge.to == to)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program")
            .field("name", &self.name)
            .field("states", &self.states)
            .field("edges", &self.edges)
            .finish_non_exhaustive()
    }
}

impl State {
    #[doc(hidden)]
    pub fn new(name: String, waits: bool) -> Self {
        State { name, waits }
    }

    /// Its name as in a row, such as `raise` or `raise@2`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether a machine waits for input before this state.
    pub fn waits(&self) -> bool {
        self.waits
    }
}

impl Edge {
    #[doc(hidden)]
    pub fn new(
        [from, to]: [String; 2],
        guard: String,
        is_inferred: bool,
        unwitnessed: Option<String>,
        witnesses: &[(usize, usize)],
    ) -> Self {
        let witnesses = witnesses.iter().map(|&(trace, row)| Witness { trace, row }).collect();
        Edge { from, to, guard, is_inferred, unwitnessed, witnesses }
    }

    /// The name of the state that it leaves.
    pub fn from(&self) -> &str {
        &self.from
    }

    /// The name of the state that it leads to.
    pub fn to(&self) -> &str {
        &self.to
    }

    /// The whole condition for taking it, or `"true"`. The text is for reading: its form may
    /// change, and a very long one is cut.
    pub fn guard(&self) -> &str {
        &self.guard
    }

    /// Whether the guard comes from the traces and not from `flow!`.
    pub fn is_inferred(&self) -> bool {
        self.is_inferred
    }

    /// The reason on its `unwitnessed` line, if it has one.
    pub fn unwitnessed(&self) -> Option<&str> {
        self.unwitnessed.as_deref()
    }

    /// Where the traces take it.
    pub fn witnesses(&self) -> &[Witness] {
        &self.witnesses
    }
}

/// `from -> to`
impl fmt::Display for Edge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} -> {}", self.from, self.to)
    }
}

impl Witness {
    /// The trace, counted from 0 in the order written.
    pub fn trace(&self) -> usize {
        self.trace
    }

    /// The row that the edge leads into, counted from 0 with gaps as rows. For an edge to `end`, it
    /// is the number of rows.
    pub fn row(&self) -> usize {
        self.row
    }
}

wire!(struct Program { name, states, edges, diagram, tables });
wire!(struct State { name, waits });
wire!(struct Edge { from, to, guard, is_inferred, unwitnessed, witnesses });
wire!(struct Witness { trace, row });
