//! A partition of the lines that stays deterministic under merges, and can undo them.

use super::lines::{END, Lines, NONE, START, bit};
use super::{Coloring, Error, out_of_steps};
use crate::budget::{Budget, OutOfSteps};

/// What is known of a class, kept at its root line.
#[derive(Clone, Copy)]
pub struct Class {
    pub parent: usize,
    pub kind: usize,
    pub size: usize,
    pub label: usize,
    /// The first of its cells.
    pub cells: usize,
    /// Not zero once the class is a state. Two states never merge.
    pub bit: u64,
    /// The bits of states that it is known not to merge with.
    pub apart: u64,
    /// The bits of the kinds that it leads to.
    pub onward: u64,
}

/// Where a class goes on one word.
#[derive(Clone, Copy)]
pub struct Cell {
    pub target: usize,
    /// The next cell of the class.
    pub next: usize,
    word: usize,
    /// The line that shows it.
    line: usize,
    bucket: usize,
    next_in_bucket: usize,
}

/// A moment to which [`Classes::undo`] can return.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    trail: usize,
    cells: usize,
}

pub struct Classes<'a> {
    pub lines: &'a Lines,
    pub classes: Box<[Class]>,
    pub cells: Box<[Cell]>,
    /// Work done and not yet charged to a budget.
    pub steps: usize,
    /// For each kind, the kinds that its states led to at the last scan.
    pub covered: Box<[u64]>,
    /// How often the last merge led a state to a covered kind that was new to it: each is an edge
    /// beyond the scan's bound.
    pub new_edges: usize,
    /// For each class, `width` chains of its cells, by word.
    buckets: Box<[usize]>,
    width: usize,
    /// Classes as they were before each change.
    trail: Box<[(usize, Class)]>,
    now: Mark,
    /// Pairs of cells whose targets have yet to merge.
    pending: Box<[(usize, usize)]>,
    /// The pair of cells at which the last merge failed.
    clash: (usize, usize),
}

impl<'a> Classes<'a> {
    /// The finest partition: only what the start, the labels and determinism force is merged.
    pub fn forced(lines: &'a Lines, budget: &mut Budget) -> Result<Self, Error> {
        let mut this = Self::singletons(lines);
        let mut first_with_label = vec![NONE; lines.entries.len()];
        for (line, entry) in lines.entries.iter().enumerate() {
            let first = match (entry.kind, entry.label) {
                (START, _) => START,
                (_, NONE) => continue,
                (_, label) => {
                    first_with_label[label] = first_with_label[label].min(line);
                    first_with_label[label]
                }
            };
            if !this.merge(first, line) {
                let place = |cell: usize| lines.entries[this.cells[cell].line].place;
                let (a, b) = (place(this.clash.0), place(this.clash.1));
                return Err(Error::Conflict([a.min(b), a.max(b)]));
            }
            this.charge(budget).map_err(out_of_steps(1, None))?;
        }
        Ok(this)
    }

    fn singletons(lines: &'a Lines) -> Self {
        let count = lines.entries.len();
        let width = lines.most_words.clamp(1, 32);
        let mut buckets = vec![NONE; count * width];
        let (mut classes, mut cells) = (Vec::new(), Vec::new());
        for (line, entry) in lines.entries.iter().enumerate() {
            let (kind, label, word, target) = (entry.kind, entry.label, entry.word, entry.next);
            let bucket = line * width + word % width;
            let first = if target == NONE { NONE } else { line };
            buckets[bucket] = first;
            cells.push(Cell { target, next: NONE, word, line, bucket, next_in_bucket: NONE });
            classes.push(Class {
                parent: line,
                kind,
                size: 1,
                label,
                cells: first,
                bit: 0,
                apart: 0,
                onward: if target == NONE { 0 } else { bit(lines.entries[target].kind) },
            });
        }
        Self {
            lines,
            trail: [(END, classes[END]); 2].into(),
            classes: classes.into(),
            cells: cells.into(),
            steps: 0,
            covered: vec![0; lines.kinds].into(),
            new_edges: 0,
            buckets: buckets.into(),
            width,
            now: Mark { trail: 0, cells: count },
            pending: [(NONE, NONE)].into(),
            clash: (NONE, NONE),
        }
    }

    pub fn charge(&mut self, budget: &mut Budget) -> Result<(), OutOfSteps> {
        budget.spend(std::mem::take(&mut self.steps))
    }

    pub fn root(&self, mut line: usize) -> usize {
        while self.classes[line].parent != line {
            line = self.classes[line].parent;
        }
        line
    }

    /// All classes but `END`, the largest first.
    pub fn roots(&self) -> Vec<usize> {
        let mut roots: Vec<usize> =
            (START..self.classes.len()).filter(|&line| self.classes[line].parent == line).collect();
        roots.sort_by_key(|&root| std::cmp::Reverse(self.classes[root].size));
        roots
    }

    pub fn coloring(&mut self) -> Coloring {
        self.steps += self.classes.len();
        self.lines.coloring(|line| self.root(line))
    }

    pub fn mark(&self) -> Mark {
        self.now
    }

    pub fn undo(&mut self, mark: Mark) {
        while self.now.trail > mark.trail {
            self.now.trail -= 1;
            let (root, class) = self.trail[self.now.trail];
            self.classes[root] = class;
        }
        while self.now.cells > mark.cells {
            self.now.cells -= 1;
            let cell = &self.cells[self.now.cells];
            self.buckets[cell.bucket] = cell.next_in_bucket;
        }
    }

    /// The class at `root`, for a change that can be undone.
    pub fn change(&mut self, root: usize) -> &mut Class {
        if self.now.trail == self.trail.len() {
            double(&mut self.trail);
        }
        self.trail[self.now.trail] = (root, self.classes[root]);
        self.now.trail += 1;
        &mut self.classes[root]
    }

    /// How many classes a merge would remove, or `None` if it would fail.
    pub fn try_merge(&mut self, a: usize, b: usize) -> Option<usize> {
        let mark = self.now;
        let merged = self.merge(a, b);
        let removed = (self.now.trail - mark.trail) / 2;
        self.undo(mark);
        if merged { Some(removed) } else { None }
    }

    /// Merges two lines of one kind, and all that follows from it. After a failure, undo.
    ///
    /// This is the inner loop, so it avoids iterators and small calls.
    pub fn merge(&mut self, mut a: usize, mut b: usize) -> bool {
        let (mut done, mut queued) = (0, 0);
        self.new_edges = 0;
        loop {
            self.steps += 1;
            while self.classes[a].parent != a {
                a = self.classes[a].parent;
            }
            while self.classes[b].parent != b {
                b = self.classes[b].parent;
            }
            if a != b {
                let (x, y) = (&self.classes[a], &self.classes[b]);
                if (x.bit != 0 && y.bit != 0)
                    || (x.bit & y.apart) | (y.bit & x.apart) != 0
                    || (x.label != y.label && x.label != NONE && y.label != NONE)
                {
                    return false;
                }
                // A state stays the root of its class.
                if y.bit != 0 || (x.bit == 0 && x.size < y.size) {
                    (a, b) = (b, a);
                }
                if !self.absorb(a, b, &mut queued) {
                    return false;
                }
            }
            if done == queued {
                return true;
            }
            self.clash = self.pending[done];
            (a, b) = (self.cells[self.clash.0].target, self.cells[self.clash.1].target);
            done += 1;
        }
    }

    /// Moves the class `from` into `into`, and queues the pairs of cells that look alike.
    fn absorb(&mut self, into: usize, from: usize, queued: &mut usize) -> bool {
        let old = self.classes[from];
        self.change(from).parent = into;
        let class = self.change(into);
        class.size += old.size;
        class.apart |= old.apart;
        if old.label != NONE {
            class.label = old.label;
        }
        let new_kinds = old.onward & !class.onward;
        class.onward |= new_kinds;
        if new_kinds != 0 && class.bit != 0 {
            self.new_edges += (new_kinds & self.covered[old.kind]).count_ones() as usize;
        }
        let mut at = old.cells;
        while at != NONE {
            let cell = self.cells[at];
            let alike = &self.lines.alike[cell.word];
            self.steps += 1 + alike.len();
            let (mut word, mut index) = (cell.word, 0);
            loop {
                let bucket = into * self.width + word % self.width;
                let mut twin = self.buckets[bucket];
                while twin != NONE && self.cells[twin].word != word {
                    twin = self.cells[twin].next_in_bucket;
                    self.steps += 1;
                }
                if twin != NONE {
                    if self.classes[self.cells[twin].target].kind != self.classes[cell.target].kind
                    {
                        self.clash = (twin, at);
                        return false;
                    }
                    if *queued == self.pending.len() {
                        double(&mut self.pending);
                    }
                    self.pending[*queued] = (twin, at);
                    *queued += 1;
                } else if index == 0 {
                    self.insert(into, bucket, cell);
                }
                if index == alike.len() {
                    break;
                }
                word = alike[index];
                index += 1;
            }
            at = cell.next;
        }
        true
    }

    fn insert(&mut self, root: usize, bucket: usize, cell: Cell) {
        let at = self.now.cells;
        if at == self.cells.len() {
            double(&mut self.cells);
        }
        let (next, next_in_bucket) = (self.classes[root].cells, self.buckets[bucket]);
        self.cells[at] = Cell { next, bucket, next_in_bucket, ..cell };
        self.classes[root].cells = at;
        self.buckets[bucket] = at;
        self.now.cells += 1;
    }
}

fn double<T: Copy>(table: &mut Box<[T]>) {
    *table = table.repeat(2).into();
}
