//! Turns any control flow graph into nested blocks and loops.
//!
//! First every loop gets a single entry, by copying nodes or, where that takes too much code, by a
//! dispatcher. Then the dominator tree gives the nesting, as in Ramsey's "Beyond Relooper".

mod dispatch;
mod emit;
mod graph;
mod layout;
mod order;
mod region;
mod split;

use graph::Graph;
use region::Region;

/// The code that copies may add to any graph, on top of one and a half times its size.
const ALLOWANCE: usize = 500;

/// A piece of code and the places it can go on to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// One for each branch; repeats are allowed. Empty if the code diverges or is the exit.
    pub successors: Vec<usize>,
    /// The size of the code, roughly in tokens, for the splitting budget.
    pub size: usize,
    /// Whether its branches may hold only `Select`, `Break` and `Continue`, never other nodes.
    pub sealed: bool,
}

/// Names one block or loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub usize);

/// Names the variable that says which node of a dispatched region runs next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Dispatcher(pub usize);

/// A statement of structured code. Nodes are named by their index in the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stmt {
    /// Runs a node with at most one successor.
    Run(usize),
    /// Runs a node with several successors, then one of the branches.
    Branch {
        /// The node that chooses.
        node: usize,
        /// One for each successor. Running off the end continues after this statement.
        branches: Vec<Vec<Stmt>>,
    },
    /// `'label: { .. }`
    Block {
        /// Some `Break` in the body names it.
        label: Label,
        /// Running off the end continues after this statement.
        body: Vec<Stmt>,
    },
    /// `'label: loop { .. }`
    Loop {
        /// Present only if some jump names it.
        label: Option<Label>,
        /// Running off the end repeats it.
        body: Vec<Stmt>,
    },
    /// Leaves a block or a loop.
    Break(Label),
    /// Repeats a loop.
    Continue(Label),
    /// Sets a dispatcher's variable.
    Select {
        /// The variable to set.
        dispatcher: Dispatcher,
        /// The node whose arm is to run.
        node: usize,
    },
    /// Matches on a dispatcher's variable, which every path here has set.
    Dispatch {
        /// The variable to match on.
        dispatcher: Dispatcher,
        /// The code for each selected node. Running off the end continues after this statement.
        arms: Vec<(usize, Vec<Stmt>)>,
    },
}

/// Structures the part of the graph that `entry` reaches.
///
/// Apart from dispatchers, the code has exactly the graph's paths. A node may appear several times,
/// but the total size stays within 2.5 times the graph's plus 500. If `exit` is reachable, it
/// appears once, as the last top-level statement.
///
/// # Panics
///
/// If `entry`, `exit` or a successor is not an index into `nodes`.
pub fn structure(nodes: &[Node], entry: usize, exit: Option<usize>) -> Vec<Stmt> {
    structure_without_copying(nodes, entry, exit, &[])
}

/// The same as [`structure`], where each of the `unique` nodes appears at most once.
///
/// # Panics
///
/// If `entry`, `exit`, a successor or a unique node is not an index into `nodes`.
pub fn structure_without_copying(
    nodes: &[Node],
    entry: usize,
    exit: Option<usize>,
    unique: &[usize],
) -> Vec<Stmt> {
    let mut graph = Graph::new(nodes, entry, exit);
    make_reducible(&mut graph, unique);
    graph.isolate_self_loops();
    emit::emit(&graph, &layout::Layout::new(&graph, exit))
}

/// Gives every loop a single entry.
fn make_reducible(graph: &mut Graph, unique: &[usize]) {
    let successors = graph.successors();
    let reachable = order::reverse_postorder(&successors, &[graph.root]);
    let size: usize = reachable.iter().map(|&v| graph.vertices[v].size).sum();
    let mut budget = size + size / 2 + ALLOWANCE;
    for &node in unique {
        graph.vertices[node].size = budget + 1;
    }

    let whole = Region::whole(successors, graph.root);
    let regions = region::irreducible(whole.cycles(&whole.entries, &[]));
    let mut planned: Vec<_> =
        regions.iter().map(|region| (region, split::plan(graph, region, budget))).collect();
    // Cheapest first, so that one costly region does not force dispatchers on many cheap ones.
    planned.sort_by_key(|(_, plan)| plan.as_ref().map(|plan| plan.cost));

    let mut dispatchers = 0;
    for (region, plan) in planned {
        if let Some(plan) = plan.filter(|plan| plan.cost <= budget) {
            budget -= plan.cost;
            plan.apply(graph);
        } else {
            dispatch::insert(graph, region, Dispatcher(dispatchers));
            dispatchers += 1;
        }
    }
}
