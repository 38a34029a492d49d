//! Puts the nodes into rows, and has `layout-rs` place them across.

use std::panic::catch_unwind;

use layout::adt::dag::NodeHandle;
use layout::core::base::Orientation::TopToBottom;
use layout::core::geometry::{self, Position};
use layout::std_shapes::shapes::{Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use layout::topo::placer::Placer;
use trace_runtime::inspect::diagram::{Diagram, LOOP_WIDTH, Layout, Link, Point};

use super::order::order;
use super::route::{Draft, route};
use crate::probe::cache;

/// A larger picture takes long to make, and nobody could read it. The bounds are on size and not
/// on time, so that every machine gives the same output.
const MAX_LINKS: usize = 200;
const MAX_CELLS: usize = 2_000;

/// The least distance between two things in a row.
const SPACING: f64 = 12.0;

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
    let code = [include_str!("layout.rs"), include_str!("order.rs"), include_str!("route.rs")];
    let key = cache::hash((code, &diagram.nodes, &diagram.links));
    cache::get(key).or_else(|| {
        // The library checks its own work with assertions, which must not fail a build.
        let layout = catch_unwind(|| Some(route(diagram, &draft(diagram)?))).ok()??;
        cache::put(key, &layout);
        Some(layout)
    })
}

fn draft(diagram: &Diagram) -> Option<Draft> {
    let Grid { cells, paths } = Some(grid(diagram)).filter(|it| it.cells.len() <= MAX_CELLS)?;
    let steps = paths.iter().flat_map(|path| path.windows(2));
    let downward = |it: &[usize]| {
        if cells[it[0]].0 < cells[it[1]].0 { (it[0], it[1]) } else { (it[1], it[0]) }
    };
    let steps: Vec<_> = steps.map(downward).collect();

    let mut graph = VisualGraph::new(TopToBottom);
    graph.dag.set_validate(false);
    for (id, &(_, (width, height))) in cells.iter().enumerate() {
        let mut element = Element::empty_connector(TopToBottom);
        if id < diagram.nodes.len() {
            element.shape = ShapeKind::None;
        }
        let (zero, halo) = (geometry::Point::zero(), geometry::Point::splat(SPACING));
        let size = geometry::Point::new(width.max(1) as f64, height.max(1) as f64);
        element.pos = Position::new(zero, size, zero, halo);
        graph.add_node(element);
    }
    for &(upper, lower) in &steps {
        graph.dag.add_edge(NodeHandle::new(upper), NodeHandle::new(lower));
    }
    let rows = order(&cells.iter().map(|cell| cell.0).collect::<Vec<_>>(), &steps);
    *graph.dag.ranks_mut() =
        rows.into_iter().map(|row| row.into_iter().map(NodeHandle::new).collect()).collect();
    Placer::new(&mut graph).layout(false);

    let spot = |&cell: &usize| {
        (graph.pos(NodeHandle::new(cell)).center().x.round() as isize, cells[cell].0 as isize)
    };
    let links = diagram.links.iter().zip(&paths).map(|(link, path)| {
        let bends: Vec<_> =
            path.iter().skip(1).take(path.len().saturating_sub(2)).map(spot).collect();
        let label = bends.first().copied().filter(|_| has_label(link));
        (bends, label)
    });
    let nodes = 0..diagram.nodes.len();
    Some(Draft {
        nodes: nodes.clone().map(|node| spot(&node)).collect(),
        rooms: nodes.map(|node| cells[node].1).collect(),
        links: links.collect(),
    })
}

fn has_label(link: &Link) -> bool {
    !link.label().is_empty()
}

fn grid(diagram: &Diagram) -> Grid {
    let rows = rows(diagram);
    let mut cells: Vec<_> = (0..rows.len()).map(|node| (rows[node], room(diagram, node))).collect();
    let mut paths = Vec::new();
    for link in &diagram.links {
        let (from, to, mut path) = (rows[link.from], rows[link.to], vec![link.from]);
        for step in 1..from.abs_diff(to) {
            let row = if from < to { from + step } else { from - step };
            path.push(cells.len());
            cells.push((row, if step == 1 { link.size() } else { (0, 0) }));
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

/// The row of each node. Only the links that close a loop point upwards.
fn rows(diagram: &Diagram) -> Vec<usize> {
    fn visit(diagram: &Diagram, node: usize, seen: &mut [bool], finished: &mut Vec<usize>) {
        if !std::mem::replace(&mut seen[node], true) {
            for link in diagram.links.iter().filter(|link| link.from == node) {
                visit(diagram, link.to, seen, finished);
            }
            finished.push(node);
        }
    }

    let (mut rows, mut finished) = (vec![0; diagram.nodes.len()], Vec::new());
    visit(diagram, 0, &mut vec![false; rows.len()], &mut finished);
    for (at, &node) in finished.iter().enumerate().rev() {
        let below_others = diagram.links.iter().filter_map(|link| {
            let other = if link.to == node { link.from } else { link.to };
            let is_above =
                [link.from, link.to].contains(&node) && finished[at + 1..].contains(&other);
            is_above.then(|| rows[other] + 1 + usize::from(has_label(link)))
        });
        rows[node] = below_others.max().unwrap_or(0);
    }
    rows
}
