//! Lays the diagram out from top to bottom. `layout-rs` places the ordered rows across.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};

use layout::adt::dag::NodeHandle;
use layout::core::base::Orientation::TopToBottom;
use layout::core::geometry::{self, Position};
use layout::std_shapes::shapes::{Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use layout::topo::placer::Placer;
use trace_runtime::inspect::diagram::{Diagram, LOOP_WIDTH, Layout, Point};

use super::order::order;
use super::rank::rankings;
use super::route::{Draft, route};
use super::squeeze::squeeze;
use crate::invocation::cache;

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
    let code = [
        include_str!("layout.rs"),
        include_str!("order.rs"),
        include_str!("rank.rs"),
        include_str!("route.rs"),
        include_str!("squeeze.rs"),
    ];
    let nodes: Vec<_> = diagram.nodes.iter().map(|node| node.size()).collect();
    let links: Vec<_> = diagram.links.iter().map(|link| (link, link.size())).collect();
    let key = cache::hash((code, nodes, links));
    cache::get(key).or_else(|| {
        // No picture is worth a failed build.
        let layout = catch_unwind(|| best(diagram)).ok()??;
        cache::put(key, &layout);
        Some(layout)
    })
}

fn best(diagram: &Diagram) -> Option<Layout> {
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
    let (crossings, rows) = order(&cells.iter().map(|cell| cell.0).collect::<Vec<_>>(), &steps);
    *graph.dag.ranks_mut() =
        rows.iter().map(|row| row.iter().copied().map(NodeHandle::new).collect()).collect();
    // The library fails its own assertions on some graphs. `squeeze` can start from any places.
    let _ = catch_unwind(AssertUnwindSafe(|| Placer::new(&mut graph).layout(false)));

    let mut xs: Vec<_> = graph.iter_nodes().map(|cell| graph.pos(cell).center().x).collect();
    let widths: Vec<_> = cells.iter().map(|(_, size)| size.0 as f64 + SPACING).collect();
    let thin: Vec<_> = cells.iter().map(|cell| cell.1 == (0, 0)).collect();
    squeeze(&mut xs, &widths, &thin, &rows, &steps);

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
