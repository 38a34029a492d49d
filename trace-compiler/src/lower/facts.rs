//! What holds along the paths of a graph.

use std::collections::BTreeSet;

use trace_core::graph::{Graph, Paths};

use crate::resolve::Effects;
use crate::resolve::program::{Program, START};

/// What to make of an operation that assigns a variable on some of its own paths only.
#[derive(Clone, Copy, PartialEq)]
pub enum Assume {
    May,
    Must,
    /// The same, in a graph that begins in the middle of a run, with no variable assigned.
    Resumed,
}

/// Where variables are assigned, and where they are still needed.
pub struct Facts {
    /// For each variable, the paths from `start` that do not assign it.
    unassigned: Vec<Paths>,
    assigns: Vec<BTreeSet<usize>>,
    /// For each variable, the nodes before and after whose operation it is needed.
    live: Vec<(Vec<bool>, Vec<bool>)>,
}

impl Facts {
    /// Each node of `graph` has the `effects` of an operation, and then those of its `guards`.
    pub fn over(
        program: &Program<'_>,
        graph: &Graph,
        effects: &[Option<&Effects>],
        guards: &[Vec<&Effects>],
        assume: Assume,
    ) -> Self {
        let nodes = 0..effects.len();
        let assigns = effects.iter().map(|effects| match (effects, assume) {
            (Some(effects), Assume::May) => effects.may_assign.clone(),
            (Some(effects), _) => effects.assigns.clone().unwrap_or_default(),
            (None, _) => BTreeSet::new(),
        });
        let assigns: Vec<_> = assigns.collect();
        let reversed = graph.reversed();
        let (mut unassigned, mut live) = (Vec::new(), Vec::new());
        for (id, variable) in program.variables.iter().enumerate() {
            let source = (!variable.starts_assigned || assume == Assume::Resumed).then_some(START);
            unassigned.push(graph.search(source, |node| !assigns[node].contains(&id)));

            let uses = |effects: &&Effects| effects.uses.contains_key(&id);
            let kills = |node: usize| effects[node].is_some_and(|it| it.surely_assigns(id));
            let used_first = |node: usize| effects[node].iter().any(uses);
            let asked = |node: usize| guards[node].iter().any(uses);
            let sources = nodes.clone().filter(|&node| used_first(node) || asked(node));
            let paths = reversed.search(sources, |node| used_first(node) || !kills(node));
            let before = |node| paths.reaches(node) && (used_first(node) || !kills(node));
            let after =
                |node| asked(node) || graph.successors(node).iter().any(|&next| before(next));
            live.push((nodes.clone().map(before).collect(), nodes.clone().map(after).collect()));
        }
        Facts { unassigned, assigns, live }
    }

    /// A shortest path from `start` to `node` along which nothing before `node` assigns `variable`.
    pub fn path_without(&self, node: usize, variable: usize) -> Option<Vec<usize>> {
        self.unassigned[variable].to(node)
    }

    pub fn is_assigned_before(&self, node: usize, variable: usize) -> bool {
        !self.unassigned[variable].reaches(node)
    }

    pub fn is_assigned_after(&self, node: usize, variable: usize) -> bool {
        self.is_assigned_before(node, variable) || self.assigns[node].contains(&variable)
    }

    pub fn is_live_before(&self, node: usize, variable: usize) -> bool {
        self.live[variable].0[node]
    }

    pub fn is_live_after(&self, node: usize, variable: usize) -> bool {
        self.live[variable].1[node]
    }
}
