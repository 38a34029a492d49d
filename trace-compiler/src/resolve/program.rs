//! The program with its names looked up. States, predicates and variables are known by index.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use syn::Pat;
use trace_core::logic::{Definitions, Formula};
use trace_runtime::replay::{Names, RowStep};

use crate::resolve::Effects;
use crate::syntax::tokens::{Extent, name_of, text};
use crate::syntax::{Column, Declaration, Source, Trace, Variable};

pub const START: usize = Names::START;
pub const END: usize = Names::END;

#[derive(Clone)]
pub struct Program<'a> {
    pub source: &'a Source,
    pub variables: Vec<Variable>,
    pub operations: Vec<Operation<'a>>,
    /// The declared ones first.
    pub predicates: Vec<Predicate<'a>>,
    pub definitions: Definitions,
    pub result: Option<Code>,
    /// The effects of the `let`s' initial values.
    pub lets: Effects,
    pub flow: Flow<'a>,
    /// What cells describe: each variable, then the field paths.
    pub places: Vec<Place>,
}

/// The states, their guards, and the traces as walks over them. Inference gives a new one.
#[derive(Clone, Default)]
pub struct Flow<'a> {
    pub states: Vec<State>,
    /// Named decisions, and those that several states share.
    pub shared: Vec<Decision>,
    pub excuses: Vec<Excuse>,
    pub runs: Vec<ResolvedTrace<'a>>,
    /// Whether every trace is among the runs.
    pub has_all_traces: bool,
}

/// A piece of the user's code.
#[derive(Clone)]
pub struct Code {
    pub tokens: TokenStream,
    pub effects: Effects,
    /// Whether it names a place, which must not be moved out of.
    pub is_place: bool,
}

#[derive(Clone)]
pub struct Operation<'a> {
    pub declaration: &'a Declaration,
    pub code: Code,
}

#[derive(Clone)]
pub struct Predicate<'a> {
    pub kind: Kind<'a>,
    /// As it stands in a guard.
    pub text: String,
    pub code: Code,
    /// Whether it reads a name that a pattern around it binds.
    pub is_local: bool,
}

#[derive(Clone)]
pub enum Kind<'a> {
    Declared(&'a Declaration),
    /// A condition in a guard.
    Unnamed,
    /// A part of a declared predicate, known only to reason about it.
    Part,
    /// `let pattern = code` in a guard.
    Let(Box<Pat>),
    /// What a `match` in a guard looks at.
    Scrutinee,
}

#[derive(Clone)]
pub struct State {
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

#[derive(Clone)]
pub enum Decision {
    Go(usize, Extent),
    Shared(usize),
    If(Condition, Box<Decision>, Box<Decision>),
    Match(usize, Vec<Arm>),
    /// In the probe: one of these, as the trace or a guard inferred later says.
    Open(Vec<usize>),
}

#[derive(Clone)]
pub struct Arm {
    pub pat: Pat,
    pub guard: Option<Condition>,
    pub then: Decision,
}

#[derive(Clone, Debug)]
pub enum Condition {
    Ask(usize),
    Constant(bool),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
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

#[derive(Clone)]
pub struct Place {
    pub variable: usize,
    pub column: Column,
}

impl<'a> Program<'a> {
    /// The same declarations under another flow.
    pub fn with_flow(&self, flow: Flow<'a>) -> Self {
        Program { flow, ..self.clone() }
    }

    pub fn variable_name(&self, variable: usize) -> String {
        name_of(&self.variables[variable].name)
    }

    pub fn declaration(&self, state: usize) -> Option<&Declaration> {
        Some(self.operations[self.flow.states[state].operation?].declaration)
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

    /// Whether the state is in use and its guard is still to be inferred.
    pub fn is_open(&self, state: usize) -> bool {
        matches!(self.flow.states[state].guard, Guard::Unknown) && self.is_shown(state)
    }

    pub fn edge_name(&self, (from, to): (usize, usize)) -> String {
        format!("{} -> {}", self.flow.states[from].name, self.flow.states[to].name)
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

impl Decision {
    pub fn branches(&self) -> Vec<&Decision> {
        match self {
            Decision::If(_, yes, no) => vec![yes, no],
            Decision::Match(_, arms) => arms.iter().map(|arm| &arm.then).collect(),
            _ => Vec::new(),
        }
    }

    /// The predicates that this node itself may evaluate, in order.
    pub fn asks(&self) -> Vec<usize> {
        match self {
            Decision::If(condition, ..) => condition.asks(),
            Decision::Match(scrutinee, arms) => {
                let guards = arms.iter().flat_map(|arm| &arm.guard).flat_map(Condition::asks);
                [*scrutinee].into_iter().chain(guards).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Every node of the tree and of the shared decisions below it, once.
    pub fn nodes<'a>(&'a self, shared: &'a [Decision]) -> Vec<&'a Decision> {
        let (mut nodes, mut stack, mut seen) = (Vec::new(), vec![self], BTreeSet::new());
        while let Some(node) = stack.pop() {
            nodes.push(node);
            match node {
                Decision::Shared(id) if seen.insert(*id) => stack.extend(shared.get(*id)),
                _ => stack.extend(node.branches().into_iter().rev()),
            }
        }
        nodes
    }

    /// A copy that shares nothing, with each target replaced.
    pub fn redirected(
        &self,
        shared: &[Decision],
        target: &mut dyn FnMut(usize) -> usize,
    ) -> Decision {
        match self {
            Decision::Go(old, at) => Decision::Go(target(*old), *at),
            Decision::Shared(id) => shared[*id].redirected(shared, target),
            Decision::If(condition, yes, no) => Decision::If(
                condition.clone(),
                yes.redirected(shared, target).into(),
                no.redirected(shared, target).into(),
            ),
            Decision::Match(scrutinee, arms) => {
                let arms = arms
                    .iter()
                    .map(|arm| Arm { then: arm.then.redirected(shared, target), ..arm.clone() });
                Decision::Match(*scrutinee, arms.collect())
            }
            Decision::Open(choices) => {
                Decision::Open(choices.iter().map(|&it| target(it)).collect())
            }
        }
    }

    /// A text that two decisions share just if they differ in nothing but their leaves.
    pub fn shape(&self) -> String {
        let nodes = self.nodes(&[]).into_iter().map(|node| match node {
            Decision::If(condition, ..) => format!("if {condition:?}"),
            Decision::Match(scrutinee, arms) => {
                let arms: Vec<_> = arms.iter().map(|arm| (text(&arm.pat), &arm.guard)).collect();
                format!("match {scrutinee} {arms:?}")
            }
            _ => ";".to_owned(),
        });
        nodes.collect()
    }

    /// Where it can lead, each once.
    pub fn targets(&self, shared: &[Decision]) -> Vec<usize> {
        let (mut targets, mut seen) = (Vec::new(), BTreeSet::new());
        for node in self.nodes(shared) {
            match node {
                Decision::Go(target, _) => targets.push(*target),
                Decision::Open(choices) => targets.extend(choices),
                _ => {}
            }
        }
        targets.retain(|&target| seen.insert(target));
        targets
    }
}

impl Condition {
    pub fn asks(&self) -> Vec<usize> {
        match self {
            Condition::Ask(predicate) => vec![*predicate],
            Condition::Constant(_) => Vec::new(),
            Condition::Not(inner) => inner.asks(),
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().flat_map(Self::asks).collect()
            }
        }
    }

    pub fn formula(&self) -> Formula {
        match self {
            Condition::Ask(predicate) => Formula::Atom(*predicate),
            Condition::Constant(true) => Formula::All(Vec::new()),
            Condition::Constant(false) => Formula::Any(Vec::new()),
            Condition::Not(inner) => !inner.formula(),
            Condition::All(parts) => Formula::All(parts.iter().map(Self::formula).collect()),
            Condition::Any(parts) => Formula::Any(parts.iter().map(Self::formula).collect()),
        }
    }
}
