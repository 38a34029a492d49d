//! Gives a region one entry by sending the edges into its entries through a dispatcher.

use super::Dispatcher;
use super::graph::{Edge, Graph, Kind};
use super::region::{Region, irreducible};

/// The region must not have been split: its vertices serve as the ids of its nodes.
pub(super) fn insert(graph: &mut Graph, region: &Region, dispatcher: Dispatcher) {
    let targets = targets(region);
    let mut is_target = vec![false; graph.vertices.len()];
    let mut arms = Vec::new();
    for &target in &targets {
        let to = region.vertices[target];
        is_target[to] = true;
        arms.push(Edge { to, selected: Some(to) });
    }
    let mut owner = vec![None; graph.vertices.len()];
    for (&v, member) in region.vertices.iter().zip(region.owners(&targets)) {
        owner[v] = Some(region.vertices[member]);
    }

    let hub = graph.add(Kind::Dispatch { dispatcher }, arms);
    for (vertex, owner) in graph.vertices.iter_mut().zip(owner) {
        for edge in &mut vertex.edges {
            // An edge back to the target that dominates it is an ordinary loop inside one arm.
            if is_target[edge.to] && owner != Some(edge.to) {
                *edge = Edge { to: hub, selected: Some(edge.to) };
            }
        }
    }
}

/// The region's entries, and those of the inner regions that would still have several.
fn targets(region: &Region) -> Vec<usize> {
    let mut targets = region.entries.clone();
    // A new target can open a second way into a loop around it, hence the repetition.
    loop {
        let inner = irreducible(region.cycles_within(&targets));
        if inner.is_empty() {
            targets.sort_unstable();
            return targets;
        }
        for inner in inner {
            let entries = inner.entries.iter().map(|&entry| inner.vertices[entry]);
            targets.extend(entries.map(|entry| region.vertices.partition_point(|&v| v < entry)));
        }
    }
}
