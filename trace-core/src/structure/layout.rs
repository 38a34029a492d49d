//! Decides where each vertex of a reducible graph stands.

use super::graph::{Graph, Kind};
use super::order::Dominators;

/// What stands around one vertex. The lists are in reverse postorder, so jumps lead forwards.
#[derive(Clone, Default)]
pub(super) struct Place {
    /// It stands where the only edge into it is taken.
    pub inline: bool,
    pub heads_loop: bool,
    /// The vertices that stand after its own statement, inside its loop if it heads one.
    pub after_code: Vec<usize>,
    /// The vertices that stand after its loop.
    pub after_loop: Vec<usize>,
}

pub(super) struct Layout {
    pub places: Vec<Place>,
}

impl Layout {
    pub fn new(graph: &Graph, exit: Option<usize>) -> Self {
        let tree = Dominators::new(&graph.successors(), graph.root);
        let mut places = vec![Place::default(); graph.vertices.len()];
        // For each vertex, the header of the last loop seen to hold it.
        let mut held_by = vec![None; places.len()];
        let mut children = vec![Vec::new(); places.len()];
        for &v in &tree.order[1..] {
            children[tree.parent[v]].push(v);
        }
        // For each vertex, the header of the outermost loop that holds its dominator but not it.
        let mut leaves = vec![None; places.len()];

        for &v in &tree.order[1..] {
            let (forward, back): (Vec<usize>, Vec<usize>) =
                tree.predecessors[v].iter().partition(|&&p| tree.rank[p] < tree.rank[v]);
            if !back.is_empty() {
                places[v].heads_loop = true;
                for member in natural_loop(&tree, v, back, &mut held_by) {
                    for &child in children[member].iter().filter(|&&c| held_by[c] != Some(v)) {
                        leaves[child].get_or_insert(v);
                    }
                }
            }

            let parent = &graph.vertices[tree.parent[v]];
            let sealed =
                matches!(parent.kind, Kind::Code { sealed: true, .. }) && parent.edges.len() > 1;
            if Some(v) == exit {
                places[graph.root].after_code.push(v);
            } else if let Some(header) = leaves[v] {
                places[header].after_loop.push(v);
            } else if forward.len() > 1 || sealed {
                places[tree.parent[v]].after_code.push(v);
            } else {
                places[v].inline = true;
            }
        }
        Self { places }
    }
}

/// Marks and returns the vertices that reach `latches` without passing `header`, and the header.
fn natural_loop(
    tree: &Dominators,
    header: usize,
    mut latches: Vec<usize>,
    held_by: &mut [Option<usize>],
) -> Vec<usize> {
    held_by[header] = Some(header);
    let mut members = vec![header];
    while let Some(v) = latches.pop() {
        if held_by[v].replace(header) != Some(header) {
            members.push(v);
            latches.extend(&tree.predecessors[v]);
        }
    }
    members
}
