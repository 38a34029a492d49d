//! What the judge knows of each place, and how a value is held against the cells.

use std::fmt::Debug;
use std::mem::take;

use super::{Candidate, Judge};
use crate::replay::compare::Cell;
use crate::replay::script::Expect;
use crate::replay::text::{fingerprint, preview};
use crate::replay::wording::{self, Miss, Scene};

/// The latest sighting of a place.
#[derive(Clone, Default)]
pub struct Slot {
    text: Option<String>,
    /// The step of the sighting, and the text before that step.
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
    doubted: bool,
}

impl Judge {
    fn expectation(&self, row: usize, place: usize) -> Option<Expect> {
        let cells = &self.script.rows.get(row)?.cells;
        cells.iter().find(|cell| cell.0 == place).map(|cell| cell.1)
    }

    /// Notes a value for messages only.
    pub fn show(&mut self, place: usize, text: String) {
        let slot = &mut self.slots[place];
        let old = slot.text.replace(text);
        if slot.step != self.steps {
            (slot.step, slot.before) = (self.steps, old);
        }
    }

    pub fn lose(&mut self, place: usize) {
        self.slots[place] = Slot { lost: true, ..Slot::default() };
    }

    /// Holds a value against what the candidates say about its place.
    pub fn see(&mut self, place: usize, value: &dyn Debug, equals: &dyn Fn(&mut Cell) -> bool) {
        if self.deadline.is_some() {
            return;
        }
        let differs = |id| {
            let mut cell = Cell { id, expected: String::new() };
            (!equals(&mut cell)).then_some(cell.expected)
        };
        self.show(place, preview(value));
        let mut equal = None;
        let mut candidates = take(&mut self.candidates);
        for Candidate { row, misses } in &mut candidates {
            let slot = &self.slots[place];
            let actual = || slot.text.clone().unwrap_or_default();
            match self.expectation(*row, place) {
                Some(Expect::Cell(id)) => match differs(id) {
                    Some(expected) => misses.push(Miss::Cell { place, expected, actual: actual() }),
                    None => equal = Some(id),
                },
                Some(Expect::Unchanged) if !slot.lost => {
                    let changed = match (slot.equals, slot.fingerprint) {
                        (Some(id), _) => differs(id).is_some(),
                        (None, Some(known)) => known != fingerprint(value),
                        (None, None) => slot.before != slot.text,
                    };
                    if changed {
                        misses.push(Miss::Blank {
                            place,
                            before: slot.before.clone(),
                            actual: actual(),
                        });
                    } else {
                        equal = equal.or(slot.equals);
                    }
                }
                _ => {}
            }
        }
        self.candidates = candidates;
        let ahead = self.script.ahead.iter().filter(|ahead| ahead.0 == place);
        let slot = &mut self.slots[place];
        slot.ahead = ahead.map(|&(_, id)| (id, differs(id))).collect();
        (slot.lost, slot.equals) = (false, equal);
        slot.fingerprint = None;
        if equal.is_none() && self.may_be_blank(place) {
            self.slots[place].fingerprint = Some(fingerprint(value));
        }
    }

    /// Whether the next step that sees `place` may have to tell if it changed. Hashing a large
    /// value at every step of a long gap is worth avoiding.
    fn may_be_blank(&self, place: usize) -> bool {
        let blank = |row| self.expectation(row, place) == Some(Expect::Unchanged);
        !self.past_gap
            || self.active.iter().any(|&row| blank(row))
            || self.candidates.iter().any(|it| !self.follows_gap(it.row) || it.misses.is_empty())
    }

    /// Checks the cells of places that were out of sight at this step.
    pub(super) fn add_unseen(&self, row: usize, misses: &mut Vec<Miss>) {
        for &(place, expect) in &self.script.rows[row].cells {
            let (slot, Expect::Cell(id)) = (&self.slots[place], expect) else { continue };
            if slot.text.is_some() && slot.step == self.steps {
                continue;
            }
            misses.extend(match (slot.ahead.iter().find(|ahead| ahead.0 == id), &slot.text) {
                (Some((_, differs)), Some(actual)) => differs.clone().map(|expected| Miss::Cell {
                    place,
                    expected,
                    actual: actual.clone(),
                }),
                (_, None) if !slot.lost => Some(Miss::Unassigned { place }),
                _ => Some(Miss::OutOfSight { place }),
            });
        }
    }

    /// Reports wrong cells of a row that no gap precedes. The run goes on: if the next cell of
    /// that column is right again, this one was a slip of the pen.
    pub(super) fn report(&mut self, row: usize, misses: &[Miss]) {
        for &(place, expect) in &self.script.rows[row].cells {
            match misses.iter().find(|miss| miss.place() == place) {
                Some(_) if self.slots[place].doubted => self.outcome.astray = true,
                Some(miss) => {
                    let finding = wording::wrong_value(&self.scene(), row, miss);
                    self.outcome.findings.push(finding);
                    self.slots[place].doubted = true;
                }
                None if expect != Expect::Unchanged => self.slots[place].doubted = false,
                None => {}
            }
        }
    }

    pub fn scene(&self) -> Scene<'_> {
        let now = |slot: &Slot| slot.text.clone();
        let before =
            |slot: &Slot| if slot.step == self.steps { slot.before.clone() } else { now(slot) };
        Scene {
            names: &self.job.names,
            state: self.state,
            steps: self.steps,
            answers: &self.answers,
            matched: &self.matched,
            before: self.slots.iter().map(before).collect(),
            now: self.slots.iter().map(now).collect(),
        }
    }
}
