//! Writes the statements for a layout.
//!
//! Throughout, `next` is the vertex that control reaches by running off the end of what is being
//! written. An edge to it needs no jump, and a label exists only once a jump has asked for it.

use super::graph::{Edge, Graph, Kind};
use super::layout::{Layout, Place};
use super::{Label, Stmt};

pub(super) fn emit(graph: &Graph, layout: &Layout) -> Vec<Stmt> {
    let mut emitter = Emitter {
        graph,
        places: &layout.places,
        loops: Vec::new(),
        blocks: vec![None; graph.vertices.len()],
        labels: 0,
    };
    let mut out = Vec::new();
    emitter.sequence(Some(graph.root), None, &mut out);
    out
}

struct OpenLoop {
    header: usize,
    next: Option<usize>,
    label: Option<Label>,
}

struct Emitter<'a> {
    graph: &'a Graph,
    places: &'a [Place],
    /// The loops around the current statement, innermost last.
    loops: Vec<OpenLoop>,
    /// For each vertex, the label of the block that ends just before it.
    blocks: Vec<Option<Label>>,
    labels: usize,
}

impl Emitter<'_> {
    /// Writes `first` and all that is placed under it.
    ///
    /// The methods it calls return the vertex to write after theirs, so only nesting recurses.
    fn sequence(&mut self, first: Option<usize>, next: Option<usize>, out: &mut Vec<Stmt>) {
        let mut current = first;
        while let Some(v) = current {
            current = if self.places[v].heads_loop {
                self.looped(v, next, out)
            } else {
                self.unlooped(v, next, out)
            };
        }
    }

    fn looped(&mut self, header: usize, next: Option<usize>, out: &mut Vec<Stmt>) -> Option<usize> {
        let followers = &self.places[header].after_loop;
        let next = followers.first().copied().or(next);
        self.loops.push(OpenLoop { header, next, label: None });
        let mut body = Vec::new();
        let rest = self.unlooped(header, Some(header), &mut body);
        self.sequence(rest, Some(header), &mut body);
        let label = self.loops.pop().and_then(|open| open.label);
        out.push(Stmt::Loop { label, body });
        self.follow(followers, out.len() - 1, out)
    }

    fn unlooped(&mut self, v: usize, next: Option<usize>, out: &mut Vec<Stmt>) -> Option<usize> {
        let followers = &self.places[v].after_code;
        let Some(&first) = followers.first() else {
            return self.code(v, next, out);
        };
        let start = out.len();
        let rest = self.code(v, Some(first), out);
        self.sequence(rest, Some(first), out);
        self.follow(followers, start, out)
    }

    /// Writes all followers but the last, which it returns. Jumps to them lie in `out[start..]`.
    fn follow(&mut self, followers: &[usize], start: usize, out: &mut Vec<Stmt>) -> Option<usize> {
        for (index, &follower) in followers.iter().enumerate() {
            if let Some(label) = self.blocks[follower] {
                let before = out[start..].iter().take_while(|s| !breaks(s, label)).count();
                let body = out.split_off(start + before);
                out.push(Stmt::Block { label, body });
            }
            if let Some(&next) = followers.get(index + 1) {
                self.sequence(Some(follower), Some(next), out);
            }
        }
        followers.last().copied()
    }

    /// Writes the vertex's own statement.
    fn code(&mut self, v: usize, next: Option<usize>, out: &mut Vec<Stmt>) -> Option<usize> {
        let vertex = &self.graph.vertices[v];
        match (vertex.kind, &vertex.edges[..]) {
            (Kind::Dispatch { dispatcher }, edges) => {
                let arm = |&edge: &Edge| {
                    let node = edge.selected.expect("a dispatcher's edges name their nodes");
                    (node, self.branch(Edge::to(edge.to), next))
                };
                out.push(Stmt::Dispatch { dispatcher, arms: edges.iter().map(arm).collect() });
                None
            }
            (Kind::Code { node, .. }, edges @ [_, _, ..]) => self.fork(node, edges, next, out),
            (kind, edges) => {
                if let Kind::Code { node, .. } = kind {
                    out.push(Stmt::Run(node));
                }
                self.edge(*edges.first()?, next, out)
            }
        }
    }

    fn fork(
        &mut self,
        node: usize,
        edges: &[Edge],
        next: Option<usize>,
        out: &mut Vec<Stmt>,
    ) -> Option<usize> {
        // Where all branches but one jump away, that one goes on below: `if done { break }`.
        let staying: Vec<_> =
            edges.iter().filter(|e| self.is_inline(e.to) || Some(e.to) == next).collect();
        let below = match staying[..] {
            [edge] if self.is_inline(edge.to) => Some(edge.to),
            _ => None,
        };
        let mut branches = Vec::new();
        for &edge in edges {
            branches.push(if Some(edge.to) == below {
                self.select(edge).into_iter().collect()
            } else {
                self.branch(edge, next)
            });
        }
        out.push(Stmt::Branch { node, branches });
        below
    }

    fn branch(&mut self, edge: Edge, next: Option<usize>) -> Vec<Stmt> {
        let mut out = Vec::new();
        let rest = self.edge(edge, next, &mut out);
        self.sequence(rest, next, &mut out);
        out
    }

    fn edge(&mut self, edge: Edge, next: Option<usize>, out: &mut Vec<Stmt>) -> Option<usize> {
        out.extend(self.select(edge));
        if self.is_inline(edge.to) {
            return Some(edge.to);
        }
        if Some(edge.to) != next {
            out.push(self.jump(edge.to));
        }
        None
    }

    fn select(&self, edge: Edge) -> Option<Stmt> {
        let Kind::Dispatch { dispatcher } = self.graph.vertices[edge.to].kind else {
            return None;
        };
        edge.selected.map(|node| Stmt::Select { dispatcher, node })
    }

    /// Whether an edge from here to `v` is followed by its code, rather than by a jump.
    fn is_inline(&self, v: usize) -> bool {
        self.places[v].inline && !self.loops.iter().any(|open| open.header == v)
    }

    fn jump(&mut self, to: usize) -> Stmt {
        let mut loops = self.loops.iter_mut().rev();
        let (stmt, label): (fn(Label) -> Stmt, _) =
            match loops.find(|open| open.header == to || open.next == Some(to)) {
                Some(open) if open.header == to => (Stmt::Continue, &mut open.label),
                Some(open) => (Stmt::Break, &mut open.label),
                None => (Stmt::Break, &mut self.blocks[to]),
            };
        stmt(*label.get_or_insert_with(|| {
            self.labels += 1;
            Label(self.labels - 1)
        }))
    }
}

/// Whether `stmt` holds a `Break` to `label`.
fn breaks(stmt: &Stmt, label: Label) -> bool {
    let any = |body: &Vec<Stmt>| body.iter().any(|stmt| breaks(stmt, label));
    match stmt {
        Stmt::Break(target) => *target == label,
        Stmt::Block { body, .. } | Stmt::Loop { body, .. } => any(body),
        Stmt::Branch { branches, .. } => branches.iter().any(any),
        Stmt::Dispatch { arms, .. } => arms.iter().any(|(_, arm)| any(arm)),
        Stmt::Run(_) | Stmt::Continue(_) | Stmt::Select { .. } => false,
    }
}
