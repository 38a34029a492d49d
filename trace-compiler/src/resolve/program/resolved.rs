//! Declarations under a flow, and the questions that later stages ask of both.

use std::ops::Deref;
use std::rc::Rc;

use proc_macro2::Span;
use trace_runtime::replay::{Names, RowStep};

use super::declarations::{Declarations, Operation};
use super::flow::{END, Flow, Guard, START, State, returns};
use crate::resolve::effects::Effects;
use crate::syntax::{Declaration, Trace};

/// It dereferences to its declarations, which it shares with the programs inferred from it.
#[derive(Clone)]
pub struct Program<'a> {
    declarations: Rc<Declarations<'a>>,
    pub flow: Flow<'a>,
}

impl<'a> Deref for Program<'a> {
    type Target = Declarations<'a>;

    fn deref(&self) -> &Self::Target {
        &self.declarations
    }
}

impl<'a> Program<'a> {
    pub(in crate::resolve) fn new(declarations: Declarations<'a>, flow: Flow<'a>) -> Self {
        Program { declarations: Rc::new(declarations), flow }
    }

    /// The same declarations under another flow.
    pub fn with_flow(&self, flow: Flow<'a>) -> Self {
        Program { declarations: Rc::clone(&self.declarations), flow }
    }

    /// `None` for `start` and `end`.
    pub fn operation(&self, state: usize) -> Option<&Operation<'a>> {
        Some(&self.operations[self.flow.states[state].operation?])
    }

    pub fn declaration(&self, state: usize) -> Option<&'a Declaration> {
        Some(self.operation(state)?.declaration)
    }

    pub fn operation_span(&self, state: usize) -> Span {
        self.declaration(state).map_or(self.flow.states[state].extent.first, |it| it.name.span())
    }

    /// Whether a run with these steps leaves by `return` or `?`, if that is plain to see.
    pub fn returns_after(&self, trace: &Trace, steps: &[RowStep]) -> Option<bool> {
        match steps.last() {
            Some(&RowStep::State(last)) => returns(trace, self.effects(last)),
            _ => returns(trace, None),
        }
    }

    /// Whether a row names the state, or the default or an `unwitnessed` line leads into it.
    pub fn is_shown(&self, state: usize) -> bool {
        state == START
            || state == END
            || self.flow.default.as_ref().is_some_and(|it| it.target == Some(state))
            || self.flow.excuses.iter().any(|excuse| excuse.edge.1 == state)
            || self.flow.runs.iter().any(|run| run.steps.contains(&RowStep::State(state)))
    }

    pub fn effects(&self, state: usize) -> Option<&Effects> {
        match self.flow.states[state].operation {
            Some(operation) => Some(&self.operations[operation].code.effects),
            None if state == END => self.result.as_ref().map(|result| &result.effects),
            None => None,
        }
    }

    /// The states that share their inferred decision with `state`, itself included.
    pub fn group(&self, state: usize) -> Vec<usize> {
        let group = self.flow.states[state].group;
        (0..self.flow.states.len())
            .filter(|&it| it == state || group.is_some() && self.flow.states[it].group == group)
            .collect()
    }

    /// If the state waits and has no line of its own: the default's target, and the predicates
    /// that tell its inputs apart.
    pub fn default_after(&self, state: usize) -> Option<(usize, &[usize])> {
        let (default, it) = (self.flow.default.as_ref()?, &self.flow.states[state]);
        let is_inferred = matches!(it.guard, Guard::Unknown | Guard::Inferred(_));
        let applies = is_inferred && it.group.is_none() && self.declaration(state)?.input.is_some();
        applies.then_some((default.target.unwrap_or(state), &default.inputs[it.operation?]))
    }

    pub fn is_default_edge(&self, (from, to): (usize, usize)) -> bool {
        self.default_after(from).is_some_and(|it| it.0 == to)
    }

    /// Whether the state is in use and its guard is still to be inferred.
    pub fn is_open(&self, state: usize) -> bool {
        matches!(self.flow.states[state].guard, Guard::Unknown) && self.is_shown(state)
    }

    /// What findings are worded with.
    pub fn names(&self) -> Names {
        let states = self.flow.states.iter().enumerate();
        let operation = |(id, state): (usize, &State)| {
            self.declaration(id).map_or(state.name.clone(), |it| it.name.to_string())
        };
        let is_output = |&place: &usize| self.variables[self.places[place].variable].is_output();
        Names {
            states: self.flow.states.iter().map(|state| state.name.clone()).collect(),
            operations: states.map(operation).collect(),
            predicates: self.predicates.iter().map(|it| it.text.clone()).collect(),
            places: self.places.iter().map(|place| place.column.text.clone()).collect(),
            outputs: (0..self.places.len()).filter(is_output).collect(),
        }
    }

    pub fn edge_name(&self, (from, to): (usize, usize)) -> String {
        format!("{} -> {}", self.flow.states[from].name, self.flow.states[to].name)
    }
}
