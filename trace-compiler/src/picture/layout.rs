//! Lays the diagram out from top to bottom.

use std::collections::{BTreeMap, BTreeSet};

use trace_runtime::inspect::diagram::{Diagram, LOOP_WIDTH, Layout, Point};

use super::order::order;
use super::place::place;
use super::rank::rankings;
use super::route::{Draft, route};

/// A larger picture takes long to make, and nobody could read it. The bounds are on size and not
/// on time, so that every machine gives the same output.
const MAX_LINKS: usize = 200;
const MAX_CELLS: usize = 2_000;

/// How many pixels of width it is worth to avoid a crossing.
const CROSSING: usize = 40;

/// The least distance between two things in a row.
const SPACING: f64 = 16.0;

/// The nodes, and after them a cell for each row that a link passes through.
struct Grid {
    /// The row and the size of each cell.
    cells: Vec<(usize, Point)>,
    /// The cells of each link, from end to end. The second holds the label.
    paths: Vec<Vec<usize>>,
}

pub fn layout(diagram: &Diagram) -> Option<Layout> {
    if diagram.links.len() > MAX_LINKS {
        return None;
    }
    let grids = rankings(diagram).into_iter().map(|rows| grid(diagram, &rows));
    let layouts = grids.filter(|grid| grid.cells.len() <= MAX_CELLS).map(|grid| {
        let (draft, crossings) = draft(diagram, grid);
        (route(diagram, &draft), crossings)
    });
    Some(layouts.min_by_key(|(layout, crossings)| layout.size.0 + CROSSING * crossings)?.0)
}

/// With the number of crossings.
fn draft(diagram: &Diagram, Grid { cells, paths }: Grid) -> (Draft, usize) {
    let steps = paths.iter().flat_map(|path| path.windows(2));
    let downward = |it: &[usize]| {
        if cells[it[0]].0 < cells[it[1]].0 { (it[0], it[1]) } else { (it[1], it[0]) }
    };
    let steps = Vec::from_iter(steps.map(downward).collect::<BTreeSet<_>>());

    let (crossings, rows) = order(&cells.iter().map(|cell| cell.0).collect::<Vec<_>>(), &steps);
    let widths: Vec<_> = cells.iter().map(|(_, size)| size.0 as f64 + SPACING).collect();
    let thin: Vec<_> = cells.iter().map(|cell| cell.1 == (0, 0)).collect();
    let xs = place(&widths, &thin, &rows, &steps);

    let spot = |&cell: &usize| (xs[cell].round() as isize, cells[cell].0 as isize);
    let links = diagram.links.iter().zip(&paths).map(|(link, path)| {
        let bends: Vec<_> =
            path.iter().skip(1).take(path.len().saturating_sub(2)).map(spot).collect();
        let label = bends.first().copied().filter(|_| link.size() != (0, 0));
        (bends, label)
    });
    let nodes = 0..diagram.nodes.len();
    let draft = Draft {
        nodes: nodes.clone().map(|node| spot(&node)).collect(),
        rooms: nodes.map(|node| cells[node].1).collect(),
        links: links.collect(),
    };
    (draft, crossings)
}

/// Past their labels, links that look alike and lead to one node run together.
fn grid(diagram: &Diagram, rows: &[usize]) -> Grid {
    let mut cells: Vec<_> = (0..rows.len()).map(|node| (rows[node], room(diagram, node))).collect();
    let (mut paths, mut bundles) = (Vec::new(), BTreeMap::new());
    for (id, link) in diagram.links.iter().enumerate() {
        let (from, to, mut path) = (rows[link.from], rows[link.to], vec![link.from]);
        for step in 1..from.abs_diff(to) {
            let row = if from < to { from + step } else { from - step };
            let size = if step == 1 { link.size() } else { (0, 0) };
            let alone = (size != (0, 0) || link.unwitnessed.is_some()).then_some(id);
            path.push(*bundles.entry((link.to, row, link.is_inferred, alone)).or_insert_with(
                || {
                    cells.push((row, size));
                    cells.len() - 1
                },
            ));
        }
        path.extend((link.from != link.to).then_some(link.to));
        paths.push(path);
    }
    Grid { cells, paths }
}

/// The room that a node takes, with that of its loop on both sides to keep it in the middle.
fn room(diagram: &Diagram, node: usize) -> Point {
    let (width, height) = diagram.nodes[node].size();
    let own = diagram.links.iter().find(|link| link.from == node && link.to == node);
    let (more, label) = own.map_or((0, 0), |link| (LOOP_WIDTH + link.size().0, link.size().1));
    (width + 2 * more, height.max(label))
}

#[cfg(test)]
mod tests {
    use trace_runtime::inspect::diagram::{Link, Node, Shape};

    use super::*;
    use crate::picture::order::Shuffler;

    /// Every node can be reached from the first, as in a program.
    fn diagram(size: usize, random: &mut Shuffler) -> Diagram {
        let node = |id| Node {
            label: "n".repeat(1 + id * 7 % 23),
            shape: Shape::Operation,
            state: Some(id),
        };
        let mut others: Vec<_> = (0..size * size).map(|it| (it / size, it % size)).collect();
        random.shuffle(&mut others);
        let tree = (1..size).map(|to| ((to - 1) * 2 / 3, to));
        let ends: BTreeSet<_> = tree.chain(others.into_iter().take(size)).collect();
        let link = |(from, to)| Link {
            from,
            to,
            guard: "g".repeat((from + to) % 3 * 6),
            ..Link::default()
        };
        let mut diagram = Diagram::default();
        diagram.nodes.extend((0..size).map(node));
        diagram.links.extend(ends.into_iter().map(link));
        diagram
    }

    #[test]
    fn nodes_stay_inside_the_picture_and_apart() {
        let mut random = Shuffler::default();
        for size in (1..=12).cycle().take(48) {
            let diagram = diagram(size, &mut random);
            let layout = layout(&diagram).unwrap();
            let boxes: Vec<_> =
                layout.nodes.iter().zip(diagram.nodes.iter().map(Node::size)).collect();
            for (at, &(&(x, y), (width, height))) in boxes.iter().enumerate() {
                assert!((width / 2..=layout.size.0 - width / 2).contains(&x));
                assert!((height / 2..=layout.size.1 - height / 2).contains(&y));
                for &(other, size) in &boxes[..at] {
                    let is_beside = 2 * x.abs_diff(other.0) >= width + size.0;
                    assert!(is_beside || 2 * y.abs_diff(other.1) >= height + size.1);
                }
            }
        }
    }
}
