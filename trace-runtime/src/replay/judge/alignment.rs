//! The rows of a trace at which a run may be.
//!
//! Up to the first gap, each step has one row. From there on, every row is kept that some
//! alignment has reached. A gap absorbs anything, so reaching one makes all earlier rows moot.
//!
//! A message is no such gap: it begins and ends at one step each, so here it is a row like any other.

use crate::replay::finding::Site;
use crate::replay::script::{Row, RowStep};

pub struct Alignments {
    rows: &'static [Row],
    /// The rows that the next step may match, ascending. One past the last row is the end.
    pub next_rows: Vec<usize>,
    pub past_gap: bool,
}

impl Alignments {
    pub fn new(rows: &'static [Row]) -> Self {
        let mut alignments = Alignments { rows, next_rows: Vec::new(), past_gap: false };
        alignments.reach(0);
        alignments
    }

    pub fn step_at(&self, row: usize) -> Option<RowStep> {
        self.rows.get(row).map(|row| row.step)
    }

    fn is_gap(&self, row: usize) -> bool {
        self.rows.get(row).is_some_and(|it| it.step == RowStep::Gap && it.message.is_none())
    }

    pub fn reach(&mut self, mut row: usize) {
        while self.is_gap(row) {
            self.past_gap = true;
            self.next_rows.clear();
            self.next_rows.push(row);
            row += 1;
        }
        if self.next_rows.last() != Some(&row) {
            self.next_rows.push(row);
        }
    }

    /// Forgets every alignment but the one that stays in its gap.
    pub fn keep_only_gap(&mut self) {
        let gap = self.open_gap();
        self.next_rows.clear();
        if let Some(gap) = gap {
            self.reach(gap);
        }
    }

    /// The gap that can absorb the next step.
    pub fn open_gap(&self) -> Option<usize> {
        self.next_rows.first().copied().filter(|&row| self.is_gap(row))
    }

    pub fn follows_gap(&self, row: usize) -> bool {
        row > 0 && self.is_gap(row - 1)
    }

    /// For the end, that is the last thing in the trace.
    pub fn site(&self, row: usize) -> Site {
        self.rows.len().checked_sub(1).map_or(Site::Call, |last| Site::Row(row.min(last)))
    }
}
