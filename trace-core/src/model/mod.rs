//! Models of computation and their traces.
//!
//! A model says what can be done to a machine and what can be asked of it. The order of those
//! steps is left to a [`Program`](crate::program::Program).

mod counter;

pub use counter::CounterMachine;

use crate::coloring::{Line, Run};

/// The value of each predicate in one machine state.
pub type Word = Vec<bool>;

/// Machine states, with operations and predicates on them, each numbered from 0.
pub trait Model {
    /// A machine state: the values of all variables.
    type State: Clone + PartialEq;

    /// The number of operations.
    fn operations(&self) -> usize;

    /// The number of predicates.
    fn predicates(&self) -> usize;

    /// The machine state after `operation`.
    fn apply(&self, operation: usize, state: &Self::State) -> Self::State;

    /// Whether `predicate` holds.
    fn test(&self, predicate: usize, state: &Self::State) -> bool;

    /// The predicate word. No program can tell two machine states with the same word apart.
    fn word(&self, state: &Self::State) -> Word {
        (0..self.predicates()).map(|predicate| self.test(predicate, state)).collect()
    }

    /// Whether `states` is a trace: not empty, and some operation explains each step.
    fn is_trace(&self, states: &[Self::State]) -> bool {
        let explained = |step: &[Self::State]| {
            (0..self.operations()).any(|operation| self.apply(operation, &step[0]) == step[1])
        };
        !states.is_empty() && states.windows(2).all(explained)
    }
}

/// A trace together with the operation of each step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExtendedTrace<S> {
    states: Vec<S>,
    operations: Vec<usize>,
}

impl<S> ExtendedTrace<S> {
    /// Applies `operations` in turn, beginning in `input`.
    pub fn new<M: Model<State = S>>(
        model: &M,
        input: S,
        operations: impl IntoIterator<Item = usize>,
    ) -> Self {
        let mut trace = Self { states: vec![input], operations: Vec::new() };
        for operation in operations {
            trace.push(model, operation);
        }
        trace
    }

    pub(crate) fn push<M: Model<State = S>>(&mut self, model: &M, operation: usize) {
        self.states.push(model.apply(operation, self.output()));
        self.operations.push(operation);
    }

    /// The plain trace: the input, then the machine state after each step.
    pub fn states(&self) -> &[S] {
        &self.states
    }

    /// The operation of each step.
    pub fn operations(&self) -> &[usize] {
        &self.operations
    }

    /// The last machine state.
    pub fn output(&self) -> &S {
        &self.states[self.operations.len()]
    }

    /// The lines of this trace, with each machine state reduced to its predicate word.
    pub fn to_run<M: Model<State = S>>(&self, model: &M) -> Run {
        let operations = std::iter::once(&0).chain(&self.operations);
        let line = |(&operation, state)| {
            let word = model.word(state).into_iter().map(Some).collect();
            Line { operation, label: None, word }
        };
        Run { lines: operations.zip(&self.states).map(line).collect(), ends: true }
    }
}
