//! Holds the outputs of one step against the lists in its rows.
//!
//! A value may borrow for no longer than it is handed out, so each is compared as it comes.

use std::fmt::Debug;

use super::values::CandidateRow;
use crate::replay::cell::Cell;
use crate::replay::finding::{Difference, Mismatch};
use crate::replay::script::{List, Row};
use crate::replay::text::{clip, is_clipped, preview};

pub struct StepOutputs {
    pub place: usize,
    /// The list of each candidate row, and whether it has held so far.
    lists: Vec<Option<(&'static List, bool)>>,
    count: usize,
    text: String,
}

impl StepOutputs {
    pub fn new(place: usize, candidates: &[CandidateRow], rows: &'static [Row]) -> Self {
        let lists = candidates.iter().map(|it| Some((rows[it.row].list.as_ref()?, true)));
        StepOutputs { place, lists: lists.collect(), count: 0, text: String::new() }
    }

    pub fn push(&mut self, value: &dyn Debug, equals: &dyn Fn(&mut Cell) -> bool) {
        for (list, holds) in self.lists.iter_mut().flatten().filter(|it| it.1) {
            let cell = list.cells.get(self.count).copied().flatten();
            *holds = cell.is_none_or(|id| Cell::new(id).holds(value, equals));
        }
        if !is_clipped(&self.text) {
            let comma = if self.count == 0 { "" } else { ", " };
            self.text = clip(format_args!("{}{comma}{}", self.text, preview(value)));
        }
        self.count += 1;
    }

    /// Notes a mismatch for each candidate whose list is wrong, and gives the real one as text.
    pub fn close(self, candidates: &mut [CandidateRow]) -> String {
        let text = clip(format_args!("[{}]", self.text));
        for (candidate, list) in candidates.iter_mut().zip(self.lists) {
            if let Some((list, holds)) = list
                && (!holds || list.cells.len() != self.count)
            {
                let (expected, actual) = (clip(format_args!("{}", list.written)), text.clone());
                let difference = Difference::Unequal { expected, actual };
                candidate.mismatches.push(Mismatch { place: self.place, difference });
            }
        }
        text
    }
}
