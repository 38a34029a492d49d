//! Depth-first order and dominators over adjacency lists, without recursion.

/// The vertices that `starts` reach. Where there is a choice, earlier branches come first.
pub(super) fn reverse_postorder(successors: &[Vec<usize>], starts: &[usize]) -> Vec<usize> {
    reverse_postorder_until(successors, starts, &[])
}

/// The same, along paths that avoid `stops`.
pub(super) fn reverse_postorder_until(
    successors: &[Vec<usize>],
    starts: &[usize],
    stops: &[usize],
) -> Vec<usize> {
    let mut seen = vec![false; successors.len()];
    for &stop in stops {
        seen[stop] = true;
    }
    let mut order = Vec::new();
    let mut stack = vec![(None, starts.iter())];
    while let Some((vertex, rest)) = stack.last_mut() {
        if let Some(&next) = rest.rfind(|&&next| !seen[next]) {
            seen[next] = true;
            stack.push((Some(next), successors[next].iter()));
        } else {
            order.extend(*vertex);
            stack.pop();
        }
    }
    order.reverse();
    order
}

/// For each vertex, the members of `sources` with an edge to it, once for each edge.
pub(super) fn predecessors(successors: &[Vec<usize>], sources: &[usize]) -> Vec<Vec<usize>> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for &from in sources {
        for &to in &successors[from] {
            predecessors[to].push(from);
        }
    }
    predecessors
}

/// The dominator tree of the vertices that a root reaches.
pub(super) struct Dominators {
    /// Reverse postorder; the root is first.
    pub order: Vec<usize>,
    /// Each vertex's position in `order`.
    pub rank: Vec<usize>,
    pub predecessors: Vec<Vec<usize>>,
    /// Each vertex's immediate dominator.
    pub parent: Vec<usize>,
}

impl Dominators {
    /// The iteration of Cooper, Harvey and Kennedy.
    pub fn new(successors: &[Vec<usize>], root: usize) -> Self {
        const UNKNOWN: usize = usize::MAX;
        let order = reverse_postorder(successors, &[root]);
        let predecessors = predecessors(successors, &order);
        let mut rank = vec![UNKNOWN; successors.len()];
        for (position, &v) in order.iter().enumerate() {
            rank[v] = position;
        }
        let mut parent = vec![UNKNOWN; successors.len()];
        parent[root] = root;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &v in &order[1..] {
                let known = predecessors[v].iter().copied().filter(|&p| parent[p] != UNKNOWN);
                let common = known.reduce(|mut a, mut b| {
                    while a != b {
                        if rank[a] > rank[b] {
                            a = parent[a];
                        } else {
                            b = parent[b];
                        }
                    }
                    a
                });
                let common = common.expect("some predecessor comes earlier in reverse postorder");
                changed |= parent[v] != common;
                parent[v] = common;
            }
        }
        Self { order, rank, predecessors, parent }
    }
}
