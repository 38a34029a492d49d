//! The fewest tests for each group, found by raising lower bounds until a tree meets them.

use std::collections::BTreeMap;

use super::Tree;
use super::table::{Group, Table};
use crate::budget::{Budget, OutOfSteps};

/// The node of all items.
pub(super) const ROOT: usize = 0;

/// The steps charged for looking up or storing a node, so that the budget bounds memory too.
const NODE_COST: usize = 24;

/// A group, shared by all paths that lead to it.
struct Node {
    group: Group,
    /// No tree has fewer tests.
    bound: usize,
    /// The useful tests, by ascending predicate. Empty until the bound is first tried.
    splits: Vec<Split>,
    /// The first split that meets the bound.
    best: Option<usize>,
}

/// Sides are indexed by the answer. Most are ruled out by their first bound and never get a node.
struct Split {
    predicate: usize,
    bounds: [usize; 2],
    nodes: [Option<usize>; 2],
}

pub(super) struct Search<'a> {
    pub table: Table<'a>,
    nodes: Vec<Node>,
    by_hash: BTreeMap<u64, usize>,
}

impl<'a> Search<'a> {
    /// A tree for `all` must exist.
    pub fn new(table: Table<'a>, all: Group) -> Self {
        let mut search = Self { table, nodes: Vec::new(), by_hash: BTreeMap::new() };
        search.node(all);
        search
    }

    /// The first of the smallest trees.
    pub fn solve(&mut self, budget: &mut Budget) -> Result<Tree, OutOfSteps> {
        while !self.is_solved(ROOT) {
            self.raise(ROOT, budget)?;
        }
        self.first_tree(ROOT, budget)
    }

    pub fn bound(&self, node: usize) -> usize {
        self.nodes[node].bound
    }

    pub fn is_solved(&self, node: usize) -> bool {
        let node = &self.nodes[node];
        node.bound == 0 || node.best.is_some()
    }

    /// The target of a node that needs no test.
    pub fn leaf(&self, node: usize) -> Option<usize> {
        let node = &self.nodes[node];
        if node.bound == 0 { Some(self.table.target(&node.group)) } else { None }
    }

    /// The splits of a solved node that might begin a smallest tree.
    pub fn candidates(&self, node: usize) -> std::ops::Range<usize> {
        let node = &self.nodes[node];
        node.best.unwrap_or(0)..node.splits.len()
    }

    pub fn predicate(&self, node: usize, split: usize) -> usize {
        self.nodes[node].splits[split].predicate
    }

    /// The first of the smallest trees of a solved node.
    pub fn first_tree(&mut self, node: usize, budget: &mut Budget) -> Result<Tree, OutOfSteps> {
        budget.spend(4)?;
        let Some(split) = self.nodes[node].best else {
            return Ok(Tree::Leaf(self.table.target(&self.nodes[node].group)));
        };
        let yes = self.child(node, split, true, budget)?;
        let no = self.child(node, split, false, budget)?;
        let (yes, no) = (self.first_tree(yes, budget)?, self.first_tree(no, budget)?);
        Ok(Tree::test(self.predicate(node, split), yes, no))
    }

    /// Whether a tree that begins with `split` meets the node's bound. If so, its sides are solved.
    pub fn fits(
        &mut self,
        node: usize,
        split: usize,
        budget: &mut Budget,
    ) -> Result<bool, OutOfSteps> {
        let size = self.nodes[node].bound;
        loop {
            budget.spend(2)?;
            let (no, no_is_open) = self.progress(node, split, false);
            let (yes, yes_is_open) = self.progress(node, split, true);
            if 1 + no + yes > size {
                return Ok(false);
            }
            if !no_is_open && !yes_is_open {
                return Ok(true);
            }
            // Work grows exponentially with a bound, so two half proofs are far cheaper than one.
            let value = yes_is_open && (!no_is_open || yes <= no);
            let child = self.child(node, split, value, budget)?;
            if !self.is_solved(child) && self.bound(child) == if value { yes } else { no } {
                self.raise(child, budget)?;
            }
        }
    }

    pub fn child(
        &mut self,
        node: usize,
        split: usize,
        value: bool,
        budget: &mut Budget,
    ) -> Result<usize, OutOfSteps> {
        let Node { group, splits, .. } = &self.nodes[node];
        let Split { predicate, nodes, .. } = splits[split];
        if let Some(child) = nodes[value as usize] {
            return Ok(child);
        }
        budget.spend(NODE_COST)?;
        let side = self.table.side(group, predicate, value, budget)?;
        let child = self.node(side);
        self.nodes[node].splits[split].nodes[value as usize] = Some(child);
        Ok(child)
    }

    /// Solves the node at its bound, or raises the bound.
    fn raise(&mut self, node: usize, budget: &mut Budget) -> Result<(), OutOfSteps> {
        if self.nodes[node].splits.is_empty() {
            self.expand(node, budget)?;
        }
        let mut least = usize::MAX;
        for split in 0..self.nodes[node].splits.len() {
            if self.fits(node, split, budget)? {
                self.nodes[node].best = Some(split);
                return Ok(());
            }
            let (no, yes) = (self.progress(node, split, false), self.progress(node, split, true));
            least = least.min(1 + no.0 + yes.0);
        }
        self.nodes[node].bound = least;
        Ok(())
    }

    fn expand(&mut self, node: usize, budget: &mut Budget) -> Result<(), OutOfSteps> {
        let mut splits = Vec::new();
        let group = &self.nodes[node].group;
        for predicate in 0..self.table.predicates {
            if let Some([no, yes]) = &self.table.split(group, predicate, budget)? {
                let bounds = [self.table.bound(no), self.table.bound(yes)];
                splits.push(Split { predicate, bounds, nodes: [None; 2] });
            }
        }
        splits.shrink_to_fit();
        self.nodes[node].splits = splits;
        Ok(())
    }

    /// The bound of one side, and whether it may still rise.
    fn progress(&self, node: usize, split: usize, value: bool) -> (usize, bool) {
        let nodes = self.nodes.as_slice();
        let split = &nodes[node].splits.as_slice()[split];
        match split.nodes[value as usize] {
            Some(child) => (nodes[child].bound, !self.is_solved(child)),
            None => (split.bounds[value as usize], split.bounds[value as usize] > 0),
        }
    }

    fn node(&mut self, group: Group) -> usize {
        let mut hash = group.hash();
        loop {
            let node = *self.by_hash.entry(hash).or_insert(self.nodes.len());
            if node == self.nodes.len() {
                let bound = self.table.bound(&group);
                self.nodes.push(Node { group, bound, splits: Vec::new(), best: None });
                return node;
            }
            if self.nodes[node].group == group {
                return node;
            }
            hash = hash.wrapping_add(1);
        }
    }
}
