//! The part of a program that inference replaces.

use std::collections::BTreeMap;

use trace_runtime::replay::{Names, RowStep};

use super::decision::Decision;
use super::declarations::Operation;
use crate::resolve::effects::Effects;
use crate::syntax::tokens::Extent;
use crate::syntax::{StateName, Trace};

pub const START: usize = Names::START;
pub const END: usize = Names::END;

/// The states, their guards, and the traces as walks over them. Inference gives a new one.
#[derive(Clone, Default)]
pub struct Flow<'a> {
    pub states: Vec<State>,
    /// Named decisions, and those that several states share.
    pub shared: Vec<Decision>,
    pub excuses: Vec<Excuse>,
    pub default: Option<DefaultLine>,
    /// The states whose inferred guard is the first of several that fit equally well.
    pub ties: Vec<usize>,
    pub runs: Vec<ResolvedTrace<'a>>,
    /// Whether every trace is among the runs.
    pub has_all_traces: bool,
}

#[derive(Clone)]
pub struct State {
    /// As a row writes it: the name of its operation, then its label.
    pub name: String,
    pub operation: Option<usize>,
    /// Its entry in the flow, or else where it is first named.
    pub extent: Extent,
    pub guard: Guard,
    /// The line `a | b -> _` that it is on, whose states share one inferred decision.
    pub group: Option<usize>,
    /// Whether `max_states` has put all its rows into labelled states.
    pub is_merged: bool,
}

#[derive(Clone)]
pub enum Guard {
    /// Nothing follows: this is `end`, or the operation always leaves the function.
    Final,
    Written(Decision),
    Inferred(Decision),
    /// Left to the traces.
    Unknown,
    /// An error has been reported, so it is not known what was meant.
    Broken,
}

/// `_ -> target`
#[derive(Clone)]
pub struct DefaultLine {
    /// `None` for `self`.
    pub target: Option<usize>,
    /// For each operation, the predicates that tell its inputs apart.
    pub inputs: Vec<Vec<usize>>,
    pub extent: Extent,
}

/// An `unwitnessed` edge.
#[derive(Clone)]
pub struct Excuse {
    pub edge: (usize, usize),
    pub reason: String,
    pub extent: Extent,
}

/// A trace whose names are all known.
#[derive(Clone)]
pub struct ResolvedTrace<'a> {
    pub trace: &'a Trace,
    /// One for each row.
    pub steps: Vec<RowStep>,
    /// One for each column.
    pub places: Vec<usize>,
    /// The predicates of each `#[by]`, by row.
    pub by: BTreeMap<usize, Vec<usize>>,
    /// Whether it is known to stop short of `end`: by `return` or `?`, or at a pause.
    pub returns: Option<bool>,
}

impl Flow<'_> {
    /// The state of this name, which is added when it is first named.
    pub(in crate::resolve) fn operation_state(
        &mut self,
        operations: &[Operation<'_>],
        name: &StateName,
    ) -> Option<usize> {
        let id = operations.iter().position(|it| it.declaration.name == name.name)?;
        let is_named = |it: &State| it.operation == Some(id) && it.label() == name.label.as_deref();
        Some(self.states.iter().position(is_named).unwrap_or_else(|| {
            self.states.push(State::new(operations, id, name.label.as_deref(), name.extent));
            self.states.len() - 1
        }))
    }
}

impl State {
    /// A state of one of `operations`, whose guard is left to the traces.
    pub fn new(
        operations: &[Operation<'_>],
        operation: usize,
        label: Option<&str>,
        extent: Extent,
    ) -> Self {
        let Operation { declaration, code } = &operations[operation];
        let name = match label {
            Some(label) => format!("{}@{label}", declaration.name),
            None => declaration.name.to_string(),
        };
        let guard = if code.effects.assigns.is_none() { Guard::Final } else { Guard::Unknown };
        State { name, operation: Some(operation), extent, guard, group: None, is_merged: false }
    }

    /// `start` and `end`.
    pub(in crate::resolve) fn terminals(extent: Extent) -> [Self; 2] {
        [("start", Guard::Unknown), ("end", Guard::Final)].map(|(name, guard)| State {
            name: name.to_owned(),
            operation: None,
            extent,
            guard,
            group: None,
            is_merged: false,
        })
    }

    /// What tells it from the other states of its operation.
    pub fn label(&self) -> Option<&str> {
        Some(self.name.split_once('@')?.1)
    }
}

impl Guard {
    pub fn decision(&self) -> Option<&Decision> {
        match self {
            Guard::Written(decision) | Guard::Inferred(decision) => Some(decision),
            _ => None,
        }
    }
}

/// [`ResolvedTrace::returns`], given the effects of the last row's operation if that is known.
pub(in crate::resolve) fn returns(trace: &Trace, last: Option<&Effects>) -> Option<bool> {
    match last {
        _ if trace.pauses => Some(true),
        Some(effects) if effects.assigns.is_none() => Some(true),
        Some(effects) if effects.may_exit() => None,
        _ => Some(false),
    }
}
