//! The graph G(T): a vertex for each line, and an edge between lines that no state can share.
//!
//! This is the definition, pair by pair. [`coloring`](crate::coloring) finds colorings without it.

use crate::coloring::{Line, Run, look_alike};

/// A line, as `(run, line)`.
pub type Vertex = (usize, usize);

/// G(T) for some runs. Edges are worked out on demand.
///
/// ```
/// use trace_core::model::{CounterMachine, ExtendedTrace};
/// use trace_core::trace_graph::TraceGraph;
///
/// // Both increments leave a positive register, but only the second ends the trace.
/// let machine = CounterMachine { registers: 1 };
/// let trace = ExtendedTrace::new(&machine, vec![0], [CounterMachine::increment(0); 2]);
/// let runs = [trace.to_run(&machine)];
/// let graph = TraceGraph::new(&runs);
/// assert!(graph.unmergeable((0, 1), (0, 2)));
/// assert!(graph.is_restricted_coloring(&[vec![0, 1, 2]]));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct TraceGraph<'a> {
    runs: &'a [Run],
}

impl<'a> TraceGraph<'a> {
    /// The graph of these runs.
    pub fn new(runs: &'a [Run]) -> Self {
        Self { runs }
    }

    /// All vertices, in order.
    pub fn vertices(self) -> impl Iterator<Item = Vertex> + use<'a> {
        let runs = self.runs.iter().enumerate();
        runs.flat_map(|(run, it)| (0..it.lines.len()).map(move |line| (run, line)))
    }

    /// All edges, each once, with the earlier vertex first.
    pub fn edges(self) -> impl Iterator<Item = (Vertex, Vertex)> + use<'a> {
        self.pairs().filter(move |&(a, b)| self.unmergeable(a, b))
    }

    /// Whether two lines differ in operation or label, or look alike and are followed by lines
    /// that are unmergeable, or by a line and the end. A start line merges only with start lines.
    pub fn unmergeable(self, mut a: Vertex, mut b: Vertex) -> bool {
        loop {
            let (x, y) = (self.line(a), self.line(b));
            let differ = match (a.1, b.1) {
                (0, 0) => false,
                (0, _) | (_, 0) => true,
                _ => {
                    x.operation != y.operation || x.label.zip(y.label).is_some_and(|(x, y)| x != y)
                }
            };
            if differ || !self.bound_together(a, b) {
                return differ;
            }
            match (self.next(a), self.next(b)) {
                (Some(x), Some(y)) => (a, b) = (x, y),
                (x, y) => return x != y,
            }
        }
    }

    /// Whether `colors`, by run and line, keeps adjacent vertices apart, and sends lines of one
    /// color that look alike to one color, or all to the end.
    ///
    /// It does not ask that start lines, or lines with the same label, share a color.
    pub fn is_restricted_coloring(self, colors: &[Vec<usize>]) -> bool {
        let color = |(run, line): Vertex| colors[run][line];
        let allowed = |(a, b)| {
            !self.unmergeable(a, b)
                && (!self.bound_together(a, b)
                    || self.next(a).map(color) == self.next(b).map(color))
        };
        colors.iter().map(Vec::len).eq(self.runs.iter().map(|run| run.lines.len()))
            && self.pairs().filter(|&(a, b)| color(a) == color(b)).all(allowed)
    }

    fn pairs(self) -> impl Iterator<Item = (Vertex, Vertex)> + use<'a> {
        let before = move |b| self.vertices().take_while(move |&a| a < b).map(move |a| (a, b));
        self.vertices().flat_map(before)
    }

    fn line(self, (run, line): Vertex) -> &'a Line {
        &self.runs[run].lines[line]
    }

    fn next(self, (run, line): Vertex) -> Option<Vertex> {
        (line + 1 < self.runs[run].lines.len()).then_some((run, line + 1))
    }

    /// Whether one state would have to continue both lines in the same way.
    fn bound_together(self, a: Vertex, b: Vertex) -> bool {
        let known = |it: Vertex| self.runs[it.0].ends || self.next(it).is_some();
        known(a) && known(b) && look_alike(&self.line(a).word, &self.line(b).word)
    }
}
