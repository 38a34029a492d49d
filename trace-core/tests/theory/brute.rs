//! The rules of a coloring, checked pair by pair on every partition.

use std::collections::BTreeSet;

use trace_core::coloring::{Coloring, Run};

pub type Place = (usize, usize);

pub fn alike(runs: &[Run], a: Place, b: Place) -> bool {
    let (a, b) = (&runs[a.0].lines[a.1].word, &runs[b.0].lines[b.1].word);
    (0..a.len().min(b.len())).all(|p| a[p].is_none() || b[p].is_none() || a[p] == b[p])
}

pub fn places(runs: &[Run]) -> Vec<Place> {
    (0..runs.len()).flat_map(|run| (0..runs[run].lines.len()).map(move |at| (run, at))).collect()
}

/// `None` if unknown, `Some(None)` for the end.
fn successor(runs: &[Run], colors: &[Vec<usize>], (run, at): Place) -> Option<Option<usize>> {
    let next = colors[run].get(at + 1).copied();
    (next.is_some() || runs[run].ends).then_some(next)
}

fn may_share(runs: &[Run], a: Place, b: Place, share: bool) -> bool {
    let (x, y) = (&runs[a.0].lines[a.1], &runs[b.0].lines[b.1]);
    match (x.label, y.label) {
        _ if a.1 == 0 || b.1 == 0 => share == (a.1 == b.1),
        _ if x.operation != y.operation => !share,
        (Some(x), Some(y)) => share == (x == y),
        _ => true,
    }
}

pub fn is_valid(runs: &[Run], colors: &[Vec<usize>]) -> bool {
    let places = places(runs);
    let holds = |a: Place, b: Place| {
        let share = colors[a.0][a.1] == colors[b.0][b.1];
        may_share(runs, a, b, share)
            && match (successor(runs, colors, a), successor(runs, colors, b)) {
                (Some(x), Some(y)) if share && x != y => !alike(runs, a, b),
                _ => true,
            }
    };
    places.iter().all(|&a| places.iter().all(|&b| holds(a, b)))
}

pub fn colorings(runs: &[Run]) -> Vec<Coloring> {
    let mut partial: Vec<(Vec<Vec<usize>>, usize)> = vec![(vec![Vec::new(); runs.len()], 1)];
    let places = places(runs);
    for (index, &new) in places.iter().enumerate() {
        let mut longer = Vec::new();
        for (colors, states) in partial {
            for color in if new.1 == 0 { 0..=0 } else { 1..=states } {
                let fits = |&old: &Place| may_share(runs, old, new, colors[old.0][old.1] == color);
                if places[..index].iter().all(fits) {
                    let mut colors = colors.clone();
                    colors[new.0].push(color);
                    longer.push((colors, states.max(color + 1)));
                }
            }
        }
        partial = longer;
    }
    partial.retain(|(colors, _)| is_valid(runs, colors));
    let count = |(colors, states): (Vec<Vec<usize>>, usize)| {
        let edge = |&at: &Place| Some((colors[at.0][at.1], successor(runs, &colors, at)?));
        let edges = places.iter().filter_map(edge).collect::<BTreeSet<_>>().len();
        Coloring { colors, states, edges }
    };
    partial.into_iter().map(count).collect()
}
