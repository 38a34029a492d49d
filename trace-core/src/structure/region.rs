//! Finds strongly connected regions and their entries.

use super::order::{Dominators, predecessors, reverse_postorder_until};

/// A part of the graph. Its members are numbered from zero, in the order of their vertices.
#[derive(Default)]
pub(super) struct Region {
    /// The vertex of each member.
    pub vertices: Vec<usize>,
    /// The edges between members.
    pub successors: Vec<Vec<usize>>,
    /// The members with an edge from outside.
    pub entries: Vec<usize>,
}

impl Region {
    pub fn whole(successors: Vec<Vec<usize>>, root: usize) -> Self {
        Self { vertices: (0..successors.len()).collect(), successors, entries: vec![root] }
    }

    /// The strongly connected regions of two or more members that `starts` reach, avoiding `stops`.
    pub fn cycles(&self, starts: &[usize], stops: &[usize]) -> Vec<Region> {
        let order = reverse_postorder_until(&self.successors, starts, stops);
        let predecessors = predecessors(&self.successors, &order);
        let mut is_start = vec![false; self.vertices.len()];
        for &start in starts {
            is_start[start] = true;
        }

        // Kosaraju's second pass. A component is named after its first member in `order`.
        let mut component = vec![None; self.vertices.len()];
        let mut renumbered = vec![0; self.vertices.len()];
        let mut regions = Vec::new();
        for &first in &order {
            let mut members = Vec::new();
            let mut stack = vec![first];
            while let Some(member) = stack.pop() {
                if component[member].is_none() {
                    component[member] = Some(first);
                    members.push(member);
                    stack.extend(&predecessors[member]);
                }
            }
            if members.len() < 2 {
                continue;
            }
            members.sort_unstable();
            for (number, &member) in members.iter().enumerate() {
                renumbered[member] = number;
            }
            let inside = |member: &usize| component[*member] == Some(first);
            let mut region = Region::default();
            for &member in &members {
                let within = self.successors[member].iter().filter(|to| inside(to));
                region.vertices.push(self.vertices[member]);
                region.successors.push(within.map(|&to| renumbered[to]).collect());
                if is_start[member] || !predecessors[member].iter().all(inside) {
                    region.entries.push(renumbered[member]);
                }
            }
            regions.push(region);
        }
        regions
    }

    /// The cycles that remain when every edge into `headers` is taken out.
    pub fn cycles_within(&self, headers: &[usize]) -> Vec<Region> {
        let starts: Vec<_> = headers.iter().flat_map(|&h| &self.successors[h]).copied().collect();
        self.cycles(&starts, headers)
    }

    /// For each member, the first member that every path to it from `starts` goes through.
    pub fn owners(&self, starts: &[usize]) -> Vec<usize> {
        let outside = self.vertices.len();
        let mut successors = self.successors.clone();
        successors.push(starts.to_vec());
        let tree = Dominators::new(&successors, outside);
        let mut owners: Vec<usize> = (0..outside).collect();
        for &member in &tree.order[1..] {
            if tree.parent[member] != outside {
                owners[member] = owners[tree.parent[member]];
            }
        }
        owners
    }
}

/// The outermost regions with several entries, among `regions` and the loops nested in them.
pub(super) fn irreducible(mut regions: Vec<Region>) -> Vec<Region> {
    let mut found = Vec::new();
    while let Some(region) = regions.pop() {
        if region.entries.len() > 1 {
            found.push(region);
        } else {
            regions.extend(region.cycles_within(&region.entries));
        }
    }
    found.reverse();
    found
}
