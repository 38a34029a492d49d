//! Spaces the rows of a layout, and leads the links through them.
//!
//! A link goes straight through each row and bends only between rows, so it meets no node or label.

use std::collections::BTreeMap;

use trace_runtime::inspect::diagram::{Diagram, LOOP_WIDTH, Layout, Point, Route};

const MARGIN: isize = 8;

/// A place across, and a number that is the same for all things in one row.
type Spot = (isize, isize);

pub struct Draft {
    pub nodes: Vec<Spot>,
    pub rooms: Vec<Point>,
    /// Where each link crosses the rows between its ends, and where its label is.
    pub links: Vec<(Vec<Spot>, Option<Spot>)>,
}

#[derive(Clone, Copy, Default)]
struct Row {
    middle: isize,
    half_height: isize,
    /// The furthest that a link moves across on its way to the next row.
    shift: isize,
}

pub fn route(diagram: &Diagram, draft: &Draft) -> Layout {
    let paths = paths(diagram, draft);
    let mut boxes: Vec<_> = draft.nodes.iter().copied().zip(draft.rooms.iter().copied()).collect();
    for (link, (bends, label)) in diagram.links.iter().zip(&draft.links) {
        boxes.extend(bends.iter().map(|&bend| (bend, (0, 0))));
        boxes.extend(label.map(|label| (label, link.size())));
    }
    let (rows, height) = rows(&boxes, &paths);
    let sides = |sign: isize| boxes.iter().map(move |(at, size)| at.0 + sign * size.0 as isize / 2);
    let left = sides(-1).min().unwrap_or(0) - MARGIN;
    let width = sides(1).max().unwrap_or(0) + MARGIN - left;
    let point = |x: isize, y: isize| ((x - left) as usize, y as usize);
    let place = |(x, row): Spot| point(x, rows[&row].middle);

    let links =
        diagram.links.iter().zip(&draft.links).zip(&paths).map(|((link, drafted), path)| {
            let (x, y) = place(draft.nodes[link.from]);
            if link.from == link.to {
                let side = x + diagram.nodes[link.from].size().0 / 2;
                return Route {
                    points: vec![(side, y)],
                    label: (side + LOOP_WIDTH + link.size().0 / 2, y),
                };
            }
            let sign = (path[1].1 - path[0].1).signum();
            let half = |node: usize| diagram.nodes[node].size().1 as isize / 2;
            let mut points = Vec::new();
            for (at, (x, row)) in path.iter().map(|(x, row)| (*x, rows[row])).enumerate() {
                let (before, after) = match at {
                    0 => (half(link.from), row.half_height),
                    _ if at + 1 == path.len() => (-row.half_height, -half(link.to)),
                    _ => (-row.half_height, row.half_height),
                };
                points.extend([before, after].map(|offset| point(x, row.middle + sign * offset)));
            }
            Route { points: straightened(points), label: drafted.1.map_or((x, y), place) }
        });
    Layout {
        size: (width as usize, height as usize),
        nodes: draft.nodes.iter().copied().map(place).collect(),
        links: links.collect(),
    }
}

/// Each link from end to end. The ends that meet one side of a node are spread along it.
fn paths(diagram: &Diagram, draft: &Draft) -> Vec<Vec<Spot>> {
    let mut paths = Vec::new();
    let mut sides: BTreeMap<_, BTreeMap<_, Vec<_>>> = BTreeMap::new();
    for (id, (link, (bends, _))) in diagram.links.iter().zip(&draft.links).enumerate() {
        let path = [&[draft.nodes[link.from]], &bends[..], &[draft.nodes[link.to]]].concat();
        let last = path.len() - 1;
        for (node, end, next) in [(link.from, 0, path[1]), (link.to, last, path[last - 1])] {
            let side = sides.entry((node, next.1.cmp(&path[end].1))).or_default();
            // Links that run together arrive together.
            side.entry((next.0, path[0].1 < path[last].1)).or_default().push((id, end));
        }
        paths.push(path);
    }
    for ((node, _), ports) in sides {
        let (count, width) = (ports.len() as isize, diagram.nodes[node].size().0 as isize);
        let step = ((width - 16) / (count - 1).max(1)).min(16);
        for (at, ends) in (0..).zip(ports.into_values()) {
            ends.into_iter()
                .for_each(|(id, end)| paths[id][end].0 += (2 * at + 1 - count) * step / 2);
        }
    }
    paths
}

/// The rows and their total height. A link that moves far across gets more room to bend in.
fn rows(boxes: &[(Spot, Point)], paths: &[Vec<Spot>]) -> (BTreeMap<isize, Row>, isize) {
    let mut rows: BTreeMap<isize, Row> = BTreeMap::new();
    for &((_, row), (_, height)) in boxes {
        let row = rows.entry(row).or_default();
        row.half_height = row.half_height.max(height.div_ceil(2) as isize);
    }
    for pair in paths.iter().flat_map(|path| path.windows(2)) {
        let row = rows.entry(pair[0].1.min(pair[1].1)).or_default();
        row.shift = row.shift.max((pair[0].0 - pair[1].0).abs());
    }
    let (mut top, mut bottom) = (MARGIN, 0);
    for row in rows.values_mut() {
        row.middle = top + row.half_height;
        bottom = row.middle + row.half_height;
        top = bottom + (16 + row.shift / 6).min(52);
    }
    (rows, bottom + MARGIN)
}

/// Without the points in the middle of a straight stretch.
fn straightened(mut points: Vec<Point>) -> Vec<Point> {
    points.dedup();
    let is_needed = |&at: &usize| {
        let neighbours = at.checked_sub(1).and_then(|before| points.get(before..at + 2));
        neighbours.is_none_or(|three| three.iter().any(|point| point.0 != three[0].0))
    };
    (0..points.len()).filter(is_needed).map(|at| points[at]).collect()
}
