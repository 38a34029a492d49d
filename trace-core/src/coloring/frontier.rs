//! The classes that a state leads to and that are not yet states, and the edges they imply.

use super::classes::Classes;
use super::lines::{END, NONE};

/// Trial merges are the main cost of a search, so only this many open classes get them.
const CANDIDATES: usize = 32;

/// A class that waits for its state.
#[derive(Clone, Copy)]
pub struct Open {
    pub root: usize,
    /// The bits of the states that it can join without raising [`Frontier::edges`].
    pub free: u64,
    /// Its lines plus its failures: both mean that a wrong move would show soon.
    pub priority: usize,
}

pub struct Frontier {
    /// The first `count` are the open classes most worth a look, best first.
    pub open: Box<[Open]>,
    pub count: usize,
    /// A lower bound on the edges of any completion; exact when nothing is open.
    pub edges: usize,
    /// How often each class has been a dead end.
    pub failures: Box<[usize]>,
    /// The visit of a state in which each class, and each kind, was last counted.
    class_seen: Box<[usize]>,
    kind_seen: Box<[usize]>,
    visit: usize,
    targets: Box<[usize]>,
}

impl Frontier {
    pub fn new(classes: &Classes) -> Self {
        let zeros = |count: usize| vec![0; count].into_boxed_slice();
        let lines = classes.classes.len();
        Self {
            open: vec![Open { root: NONE, free: 0, priority: 0 }; CANDIDATES].into(),
            count: 0,
            edges: 0,
            failures: zeros(lines),
            class_seen: zeros(lines),
            kind_seen: zeros(classes.lines.kinds),
            visit: 0,
            targets: zeros(lines),
        }
    }

    /// Looks at every cell of `states`. `kind_bits` has the bits of each kind's states.
    pub fn scan(&mut self, classes: &mut Classes, states: &[usize], kind_bits: &[u64]) {
        (self.count, self.edges) = (0, 0);
        let first_visit = self.visit + 1;
        classes.covered.fill(0);
        for &state in states {
            classes.covered[classes.classes[state].kind] |= classes.classes[state].onward;
            self.visit += 1;
            let (mut reached, mut waiting) = (0, 0);
            let mut at = classes.classes[state].cells;
            while at != NONE {
                classes.steps += 1;
                let mut target = classes.cells[at].target;
                at = classes.cells[at].next;
                while classes.classes[target].parent != target {
                    target = classes.classes[target].parent;
                }
                let bit = classes.classes[target].bit;
                if bit == 0 && target != END {
                    self.targets[waiting] = target;
                    waiting += 1;
                } else if self.class_seen[target] != self.visit {
                    self.class_seen[target] = self.visit;
                    self.edges += 1;
                    reached |= bit;
                }
            }

            // A target that fits no state reached so far means one more edge into its kind.
            let mut index = 0;
            while index < waiting {
                let class = &classes.classes[self.targets[index]];
                let fits = reached & kind_bits[class.kind] & !class.apart != 0;
                if !fits && self.kind_seen[class.kind] != self.visit {
                    self.kind_seen[class.kind] = self.visit;
                    self.edges += 1;
                }
                index += 1;
            }
            while waiting > 0 {
                waiting -= 1;
                let root = self.targets[waiting];
                if self.class_seen[root] < first_visit {
                    self.class_seen[root] = self.visit;
                    let class = &classes.classes[root];
                    let free = if self.kind_seen[class.kind] == self.visit { !0 } else { reached };
                    self.offer(Open { root, free, priority: class.size + self.failures[root] });
                }
            }
        }
        // A kind that follows another somewhere needs an edge, even if no state shows it yet.
        classes.steps += classes.covered.len();
        for kind in 0..classes.covered.len() {
            self.edges +=
                (classes.lines.onward[kind] & !classes.covered[kind]).count_ones() as usize;
        }
    }

    fn offer(&mut self, open: Open) {
        if self.count < self.open.len() {
            self.count += 1;
        } else if self.open[self.count - 1].priority >= open.priority {
            return;
        }
        let mut at = self.count - 1;
        while at > 0 && self.open[at - 1].priority < open.priority {
            self.open[at] = self.open[at - 1];
            at -= 1;
        }
        self.open[at] = open;
    }
}
