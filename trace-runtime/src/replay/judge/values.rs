//! What the judge knows of each place, and how a value is held against the cells.

use std::fmt::Debug;

use crate::replay::cell::Cell;
use crate::replay::finding::{Difference, Mismatch};
use crate::replay::script::{Expect, Script};
use crate::replay::text::{fingerprint, preview};

/// A row that names the current step's state.
pub struct CandidateRow {
    pub row: usize,
    pub mismatches: Vec<Mismatch>,
}

#[derive(Clone, Default)]
struct LastValue {
    text: Option<String>,
    /// The step at which it was read, and the text before that step.
    step: usize,
    before: Option<String>,
    /// Moved or borrowed since: nothing is known of the value.
    lost: bool,
    /// A cell that equals the value.
    equals: Option<usize>,
    fingerprint: Option<u64>,
    /// The cells compared ahead of their rows, with their text where they differ.
    ahead: Vec<(usize, Option<String>)>,
    /// Whether the last cell stated for this place was wrong.
    was_wrong: bool,
}

pub struct PlaceValues {
    script: &'static Script,
    places: Vec<LastValue>,
}

impl PlaceValues {
    pub fn new(script: &'static Script, places: usize) -> Self {
        PlaceValues { script, places: vec![LastValue::default(); places] }
    }

    pub fn expectation(&self, row: usize, place: usize) -> Option<Expect> {
        let cells = &self.script.rows.get(row)?.cells;
        cells.iter().find(|cell| cell.0 == place).map(|cell| cell.1)
    }

    pub fn show(&mut self, step: usize, place: usize, text: String) {
        let last = &mut self.places[place];
        let old = last.text.replace(text);
        if last.step != step {
            (last.step, last.before) = (step, old);
        }
    }

    pub fn lose(&mut self, place: usize) {
        self.places[place] = LastValue { lost: true, ..LastValue::default() };
    }

    /// Holds a value against what the candidates say about its place. Says whether a cell equals it.
    pub fn compare(
        &mut self,
        step: usize,
        place: usize,
        value: &dyn Debug,
        equals: &dyn Fn(&mut Cell) -> bool,
        candidates: &mut [CandidateRow],
    ) -> bool {
        let check = |id| {
            let mut cell = Cell::new(id);
            if cell.holds(value, equals) { Ok(cell) } else { Err(cell.expected) }
        };
        self.show(step, place, preview(value));
        let mut equal = None;
        for CandidateRow { row, mismatches } in candidates {
            let last = &self.places[place];
            let actual = || last.text.clone().unwrap_or_default();
            let difference = match self.expectation(*row, place) {
                Some(Expect::Cell(cell)) => match check(cell) {
                    Err(expected) => Difference::Unequal { expected, actual: actual() },
                    Ok(met) => {
                        // A value can change and still meet a `~`.
                        equal = if met.is_rough { equal } else { Some(cell) };
                        continue;
                    }
                },
                Some(Expect::Unchanged) if !last.lost => {
                    let has_changed = match (last.equals, last.fingerprint) {
                        (Some(cell), _) => check(cell).is_err(),
                        (None, Some(known)) => known != fingerprint(value),
                        (None, None) => last.before != last.text,
                    };
                    if !has_changed {
                        equal = equal.or(last.equals);
                        continue;
                    }
                    Difference::Changed { before: last.before.clone(), actual: actual() }
                }
                _ => continue,
            };
            mismatches.push(Mismatch { place, difference });
        }
        let ahead = self.script.ahead.iter().filter(|ahead| ahead.0 == place);
        let last = &mut self.places[place];
        last.ahead = ahead.map(|&(_, cell)| (cell, check(cell).err())).collect();
        (last.lost, last.equals, last.fingerprint) = (false, equal, None);
        equal.is_some()
    }

    /// Lets the next comparison tell whether a value that no cell equals has changed.
    pub fn keep_fingerprint(&mut self, place: usize, value: &dyn Debug) {
        self.places[place].fingerprint = Some(fingerprint(value));
    }

    /// Checks the cells of places that could not be read at this step.
    pub fn compare_unread(&self, step: usize, candidate: &mut CandidateRow) {
        for &(place, expect) in &self.script.rows[candidate.row].cells {
            let (last, Expect::Cell(cell)) = (&self.places[place], expect) else { continue };
            if last.text.is_some() && last.step == step {
                continue;
            }
            let difference = match (last.ahead.iter().find(|ahead| ahead.0 == cell), &last.text) {
                (Some((_, None)), Some(_)) => continue,
                (Some((_, Some(expected))), Some(actual)) => {
                    Difference::Unequal { expected: expected.clone(), actual: actual.clone() }
                }
                (_, None) if !last.lost => Difference::Unassigned,
                _ => Difference::Unreadable,
            };
            candidate.mismatches.push(Mismatch { place, difference });
        }
    }

    /// Notes whether the cell just stated for `place` is wrong, and says whether the one before was.
    pub fn note_cell(&mut self, place: usize, is_wrong: bool) -> bool {
        std::mem::replace(&mut self.places[place].was_wrong, is_wrong)
    }

    pub fn now(&self) -> Vec<Option<String>> {
        self.places.iter().map(|last| last.text.clone()).collect()
    }

    pub fn before(&self, step: usize) -> Vec<Option<String>> {
        let texts = self.places.iter();
        texts
            .map(|last| if last.step == step { &last.before } else { &last.text }.clone())
            .collect()
    }
}
