//! Programs: control flow graphs with an operation on each state and a guard on each edge.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::budget::{Budget, OutOfSteps};
use crate::coloring::{Coloring, Run};
use crate::logic::Formula;
use crate::model::{ExtendedTrace, Model};

/// A program over numbered operations and predicates. It ends where no guard holds.
///
/// ```
/// use trace_core::model::CounterMachine;
/// use trace_core::{budget::Budget, logic::Formula::Atom, program::Program};
///
/// let mut clear = Program::new();
/// let decrement = clear.add_state(CounterMachine::decrement(0));
/// clear.add_edge(Program::START, decrement, !Atom(0));
/// clear.add_edge(decrement, decrement, !Atom(0));
///
/// let trace = clear.run(&CounterMachine { registers: 1 }, vec![2], &mut Budget::new(100))?;
/// assert_eq!(trace.states(), [[2], [1], [0]]);
/// # Ok::<(), trace_core::program::RunError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    operations: Vec<Option<usize>>,
    guards: Vec<BTreeMap<usize, Formula>>,
}

impl Program {
    /// The start state. It has no operation, and no edge leads to it.
    pub const START: usize = 0;

    /// The program that ends at once.
    pub fn new() -> Self {
        Self { operations: vec![None], guards: vec![BTreeMap::new()] }
    }

    /// The program whose states are the colors. An edge's guard holds on just the words that
    /// witness it, so the program ends on any other word.
    ///
    /// `coloring` must be a restricted coloring of `runs`. A predicate that is undefined in a word
    /// is left out of the guard.
    pub fn from_coloring(runs: &[Run], coloring: &Coloring) -> Self {
        let mut program = Self {
            operations: vec![None; coloring.states],
            guards: vec![BTreeMap::new(); coloring.states],
        };
        let mut witnesses = BTreeSet::new();
        for (run, colors) in runs.iter().zip(&coloring.colors) {
            for (lines, colors) in run.lines.windows(2).zip(colors.windows(2)) {
                program.operations[colors[1]] = Some(lines[1].operation);
                witnesses.insert((colors[0], colors[1], &lines[0].word));
            }
        }
        for (from, to, word) in witnesses {
            program.add_edge(from, to, cube(word.iter().copied()));
        }
        program
    }

    /// Adds a state and returns its number.
    pub fn add_state(&mut self, operation: usize) -> usize {
        self.operations.push(Some(operation));
        self.guards.push(BTreeMap::new());
        self.states() - 1
    }

    /// Adds an edge. If it is there already, it is taken where either guard holds.
    ///
    /// # Panics
    /// If either state does not exist, or `to` is the start.
    pub fn add_edge(&mut self, from: usize, to: usize, guard: Formula) {
        assert!((1..self.states()).contains(&to), "no edge can lead to state {to}");
        let guard = match self.guards[from].remove(&to) {
            None => guard,
            Some(Formula::Any(mut parts)) => {
                parts.push(guard);
                Formula::Any(parts)
            }
            Some(other) => Formula::Any(vec![other, guard]),
        };
        self.guards[from].insert(to, guard);
    }

    /// The number of states, with the start.
    pub fn states(&self) -> usize {
        self.operations.len()
    }

    /// The operation of `state`; `None` for the start.
    pub fn operation(&self, state: usize) -> Option<usize> {
        self.operations[state]
    }

    /// The edges out of `state`, as target and guard, in order of target.
    pub fn edges(&self, state: usize) -> impl Iterator<Item = (usize, &Formula)> {
        self.guards[state].iter().map(|(&to, guard)| (to, guard))
    }

    /// The state that follows `state` on `word`, or `None` if the program ends there.
    ///
    /// # Panics
    /// If a guard asks for a predicate that `word` lacks.
    pub fn next(&self, state: usize, word: &[bool]) -> Result<Option<usize>, RunError> {
        let mut open = self.edges(state).filter(|(_, guard)| holds(guard, word)).map(|(to, _)| to);
        match (open.next(), open.next()) {
            (Some(a), Some(b)) => Err(RunError::Ambiguous { state, targets: [a, b] }),
            (next, _) => Ok(next),
        }
    }

    /// Runs from the start until the program ends. Each operation costs one step.
    pub fn run<M: Model>(
        &self,
        model: &M,
        input: M::State,
        budget: &mut Budget,
    ) -> Result<ExtendedTrace<M::State>, RunError> {
        self.run_from(Self::START, model, input, budget)
    }

    /// Runs as if `state` had just done its operation and left `input`.
    pub fn run_from<M: Model>(
        &self,
        mut state: usize,
        model: &M,
        input: M::State,
        budget: &mut Budget,
    ) -> Result<ExtendedTrace<M::State>, RunError> {
        let mut trace = ExtendedTrace::new(model, input, []);
        while let Some(next) = self.next(state, &model.word(trace.output()))? {
            budget.spend(1)?;
            trace.push(model, self.operations[next].expect("no edge leads to the start"));
            state = next;
        }
        Ok(trace)
    }
}

impl Default for Program {
    fn default() -> Self {
        Self::new()
    }
}

/// Why a program gave no trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunError {
    /// Two guards held at once.
    Ambiguous {
        /// The state that they leave.
        state: usize,
        /// The states that they lead to.
        targets: [usize; 2],
    },
    /// The budget ran out.
    OutOfSteps,
}

impl From<OutOfSteps> for RunError {
    fn from(_: OutOfSteps) -> Self {
        Self::OutOfSteps
    }
}

impl fmt::Display for RunError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ambiguous { state, targets: [a, b] } => {
                write!(f, "the guards from state {state} to {a} and to {b} both hold")
            }
            Self::OutOfSteps => f.write_str("the budget of steps ran out"),
        }
    }
}

impl std::error::Error for RunError {}

/// The guard that holds where each defined predicate has its value.
pub(crate) fn cube(word: impl Iterator<Item = Option<bool>>) -> Formula {
    let literal = |(atom, value): (usize, Option<bool>)| Some(Formula::literal(atom, value?));
    Formula::All(word.enumerate().filter_map(literal).collect())
}

fn holds(guard: &Formula, word: &[bool]) -> bool {
    match guard {
        Formula::Atom(atom) => word[*atom],
        Formula::Not(inner) => !holds(inner, word),
        Formula::All(parts) => parts.iter().all(|part| holds(part, word)),
        Formula::Any(parts) => parts.iter().any(|part| holds(part, word)),
    }
}
