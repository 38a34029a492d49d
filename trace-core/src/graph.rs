//! Paths through a control flow graph, and what holds on all of them.

use std::collections::{BTreeSet, VecDeque};

/// A directed graph over the nodes `0..n`.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    successors: Vec<Vec<usize>>,
}

impl Graph {
    /// Takes the successors of each node.
    pub fn new(successors: Vec<Vec<usize>>) -> Self {
        Self { successors }
    }

    /// The successors of `node`.
    pub fn successors(&self, node: usize) -> &[usize] {
        &self.successors[node]
    }

    /// The graph with every edge turned around.
    pub fn reversed(&self) -> Self {
        let mut successors = vec![Vec::new(); self.successors.len()];
        for (from, targets) in self.successors.iter().enumerate() {
            for &to in targets {
                successors[to].push(from);
            }
        }
        Self { successors }
    }

    /// Finds shortest paths from `sources` that leave only the nodes that are `open`.
    pub fn search(
        &self,
        sources: impl IntoIterator<Item = usize>,
        open: impl Fn(usize) -> bool,
    ) -> Paths {
        let mut previous = vec![None; self.successors.len()];
        let mut queue: VecDeque<usize> = sources.into_iter().collect();
        for &source in &queue {
            previous[source] = Some(source);
        }
        while let Some(node) = queue.pop_front() {
            for &next in if open(node) { self.successors(node) } else { &[] } {
                if previous[next].is_none() {
                    previous[next] = Some(node);
                    queue.push_back(next);
                }
            }
        }
        Paths { previous }
    }

    /// The circles of the graph, one for each group of nodes that lead to one another.
    pub fn circles(&self) -> Vec<Vec<usize>> {
        let reversed = self.reversed();
        let mut seen = BTreeSet::new();
        let mut circles = Vec::new();
        for node in 0..self.successors.len() {
            if seen.contains(&node) {
                continue;
            }
            let onward = self.search(self.successors(node).iter().copied(), |_| true);
            let Some(mut circle) = onward.to(node) else { continue };
            circle.rotate_right(1);
            circles.push(circle);
            let back = reversed.search([node], |_| true);
            seen.extend(
                (0..self.successors.len()).filter(|&it| onward.reaches(it) && back.reaches(it)),
            );
        }
        circles
    }
}

/// The result of [`Graph::search`].
#[derive(Clone, Debug)]
pub struct Paths {
    previous: Vec<Option<usize>>,
}

impl Paths {
    /// Whether a path arrives at `node`.
    pub fn reaches(&self, node: usize) -> bool {
        self.previous[node].is_some()
    }

    /// A shortest path from a source to `node`, both included.
    pub fn to(&self, mut node: usize) -> Option<Vec<usize>> {
        let mut path = vec![node];
        while self.previous[node]? != node {
            node = self.previous[node]?;
            path.push(node);
        }
        path.reverse();
        Some(path)
    }
}
