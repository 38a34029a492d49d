//! The working graph: the input's nodes, and the vertices that structuring adds.

use super::{Dispatcher, Node};

#[derive(Clone, Copy)]
pub(super) enum Kind {
    /// An input node, or a copy of one.
    Code { node: usize, sealed: bool },
    /// Has one edge for each of the nodes that can be selected.
    Dispatch { dispatcher: Dispatcher },
    /// Has no code and one edge.
    Empty,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub to: usize,
    /// On an edge into or out of a dispatcher, the node that is selected.
    pub selected: Option<usize>,
}

impl Edge {
    pub fn to(to: usize) -> Self {
        Self { to, selected: None }
    }
}

#[derive(Clone)]
pub(super) struct Vertex {
    pub kind: Kind,
    pub size: usize,
    pub edges: Vec<Edge>,
}

/// The input's nodes keep their indices. Unreachable vertices stay, and are never visited.
pub(super) struct Graph {
    pub vertices: Vec<Vertex>,
    /// An empty vertex before the entry, so that every loop is entered by an edge.
    pub root: usize,
}

impl Graph {
    pub fn new(nodes: &[Node], entry: usize, exit: Option<usize>) -> Self {
        let vertex = |(node, input): (usize, &Node)| Vertex {
            kind: Kind::Code { node, sealed: input.sealed },
            // Free copies would escape the budget.
            size: input.size.max(1),
            edges: input.successors.iter().copied().map(Edge::to).collect(),
        };
        let mut vertices: Vec<_> = nodes.iter().enumerate().map(vertex).collect();
        assert!(entry < nodes.len(), "the entry is not a node");
        if let Some(exit) = exit {
            vertices[exit].edges.clear();
        }
        let mut graph = Self { vertices, root: nodes.len() };
        graph.add(Kind::Empty, vec![Edge::to(entry)]);
        graph
    }

    /// Adds a vertex that the budget does not count.
    pub fn add(&mut self, kind: Kind, edges: Vec<Edge>) -> usize {
        self.vertices.push(Vertex { kind, size: 0, edges });
        self.vertices.len() - 1
    }

    pub fn successors(&self) -> Vec<Vec<usize>> {
        let targets = |vertex: &Vertex| vertex.edges.iter().map(|edge| edge.to).collect();
        self.vertices.iter().map(targets).collect()
    }

    /// Puts an empty vertex before each self-loop, to head any longer loops through it.
    pub fn isolate_self_loops(&mut self) {
        let mut way_in: Vec<usize> = (0..self.vertices.len()).collect();
        for (v, way_in) in way_in.iter_mut().enumerate() {
            if self.vertices[v].edges.iter().any(|edge| edge.to == v) {
                *way_in = self.add(Kind::Empty, vec![Edge::to(v)]);
            }
        }
        for (v, vertex) in self.vertices[..way_in.len()].iter_mut().enumerate() {
            for edge in vertex.edges.iter_mut().filter(|edge| edge.to != v) {
                edge.to = way_in[edge.to];
            }
        }
    }
}
