//! Gives each node a row. Only a link that closes a loop points upwards.
//!
//! Which links those are depends on the order in which branches are followed, so many are tried.

use std::collections::BTreeSet;

use trace_runtime::inspect::diagram::Diagram;

use super::order::Shuffler;

const TRIALS: usize = 100;
const KEPT: usize = 4;

/// How many rows of length it is worth to have one link fewer point upwards. One with a guard
/// counts twice.
const UPWARD: usize = 12;

/// A link's ends, and how many rows they must be apart.
type Span = (usize, usize, usize);

/// The most promising ways to do it.
pub fn rankings(diagram: &Diagram) -> Vec<Vec<usize>> {
    let links = diagram.links.iter().filter(|link| link.from != link.to);
    let mut spans: Vec<Span> =
        links.map(|link| (link.from, link.to, 1 + usize::from(link.size() != (0, 0)))).collect();
    let (mut found, mut random) = (BTreeSet::new(), Shuffler::default());
    for _ in 0..TRIALS {
        let rows = rows(diagram.nodes.len(), &spans);
        let cost = spans.iter().map(|&(from, to, apart)| {
            rows[from].abs_diff(rows[to]) + if rows[from] > rows[to] { UPWARD * apart } else { 0 }
        });
        found.insert((cost.sum::<usize>(), rows));
        random.shuffle(&mut spans);
    }
    found.into_iter().take(KEPT).map(|found| found.1).collect()
}

fn rows(nodes: usize, spans: &[Span]) -> Vec<usize> {
    let mut finished = Vec::new();
    visit(0, spans, &mut vec![false; nodes], &mut finished);
    let mut depth = vec![0; nodes];
    finished.iter().rev().enumerate().for_each(|(at, &node)| depth[node] = at);
    let (mut above, mut below) = (vec![Vec::new(); nodes], vec![Vec::new(); nodes]);
    for &(from, to, apart) in spans {
        let (upper, lower) = if depth[from] < depth[to] { (from, to) } else { (to, from) };
        above[lower].push((upper, apart));
        below[upper].push((lower, apart));
    }

    let mut rows = vec![0; nodes];
    for &node in finished.iter().rev() {
        rows[node] = above[node].iter().map(|&(it, apart)| rows[it] + apart).max().unwrap_or(0);
    }
    // A node sinks as far as it can if that shortens more links than it stretches.
    for &node in finished.iter().filter(|&&node| below[node].len() > above[node].len()) {
        rows[node] = below[node].iter().map(|&(it, apart)| rows[it] - apart).min().unwrap_or(0);
    }
    rows
}

fn visit(node: usize, spans: &[Span], seen: &mut [bool], finished: &mut Vec<usize>) {
    if !std::mem::replace(&mut seen[node], true) {
        for span in spans.iter().filter(|span| span.0 == node) {
            visit(span.1, spans, seen, finished);
        }
        finished.push(node);
    }
}
