//! How the next state is chosen.

use std::collections::BTreeSet;

use syn::Pat;
use trace_core::logic::Formula;

use crate::syntax::tokens::{Extent, text};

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

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Condition {
    Ask(usize),
    Constant(bool),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

/// Equal for two decisions just if they differ in nothing but their leaves.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape(Vec<NodeShape>);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum NodeShape {
    If(Condition),
    /// The scrutinee, and each arm's pattern as written with its guard.
    Match(usize, Vec<(String, Option<Condition>)>),
    Leaf,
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

    pub fn shape(&self) -> Shape {
        let nodes = self.nodes(&[]).into_iter().map(|node| match node {
            Decision::If(condition, ..) => NodeShape::If(condition.clone()),
            Decision::Match(scrutinee, arms) => {
                let arms = arms.iter().map(|arm| (text(&arm.pat), arm.guard.clone()));
                NodeShape::Match(*scrutinee, arms.collect())
            }
            _ => NodeShape::Leaf,
        });
        Shape(nodes.collect())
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
