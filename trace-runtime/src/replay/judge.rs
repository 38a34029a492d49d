//! Matches the steps of a run against the rows of a trace, as they happen.
//!
//! Up to the first gap, each step has one row. From there on the judge keeps every row that some
//! alignment has reached. A gap absorbs anything, so reaching one makes all earlier rows moot.

use std::fmt::Debug;
use std::mem::take;

use super::compare::Cell;
use super::outcome::{Activity, Cause, Ending, Finding, Outcome, Progress, Site};
use super::script::{Expect, Finish, Job, Names, Script, Step};
use super::text::{fingerprint, preview};
use super::wording::{self, Miss, Scene};

/// How long a run goes on after it has left its trace, to see which edges it takes.
const STEPS_ASTRAY: usize = 2_000;

/// The latest sighting of a place.
#[derive(Clone, Default)]
struct Slot {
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

/// A row that names the current step's state.
struct Candidate {
    row: usize,
    misses: Vec<Miss>,
}

pub struct Judge {
    job: &'static Job,
    script: &'static Script,
    slots: Vec<Slot>,
    /// The rows that the next step may match, ascending. One past the last row is the end.
    active: Vec<usize>,
    candidates: Vec<Candidate>,
    past_gap: bool,
    /// The row after the last that has given an input.
    next_input: usize,
    /// The best failed attempt so far: its row, how many cells it missed, and what to say.
    nearest: Option<(usize, usize, Finding)>,
    /// Set once nothing more is compared: the step at which the run is stopped.
    deadline: Option<usize>,
    state: usize,
    steps: usize,
    pub answers: Vec<(usize, bool)>,
    /// The values that a `match` in a guard has looked at.
    pub matched: Vec<(usize, String)>,
    pub progress: Progress,
    pub outcome: Outcome,
}

impl Judge {
    pub fn new(job: &'static Job, script: &'static Script) -> Self {
        let mut judge = Judge {
            job,
            script,
            slots: vec![Slot::default(); job.names.places.len()],
            active: Vec::new(),
            candidates: Vec::new(),
            past_gap: false,
            next_input: 0,
            nearest: None,
            deadline: None,
            state: Names::START,
            steps: 0,
            answers: Vec::new(),
            matched: Vec::new(),
            progress: Progress::default(),
            outcome: Outcome::default(),
        };
        judge.reach(0);
        judge
    }

    fn step_at(&self, row: usize) -> Option<Step> {
        self.script.rows.get(row).map(|row| row.step)
    }

    fn reach(&mut self, mut row: usize) {
        while self.step_at(row) == Some(Step::Gap) {
            self.past_gap = true;
            self.active.clear();
            self.active.push(row);
            row += 1;
        }
        if self.active.last() != Some(&row) {
            self.active.push(row);
        }
    }

    pub fn state(&self) -> usize {
        self.state
    }

    /// How many rows have passed and which state is next, while the trace itself says so.
    pub fn scripted(&self) -> Option<(usize, usize)> {
        if self.past_gap || self.deadline.is_some() {
            return None;
        }
        match self.step_at(self.steps) {
            Some(Step::State(state)) => Some((self.steps, state)),
            None if self.script.finish == Finish::End => Some((self.steps, Names::END)),
            _ => None,
        }
    }

    pub fn is_over(&self) -> bool {
        self.script.finish == Finish::Open && self.steps == self.script.rows.len()
    }

    /// The run moves on to `state`. Returns whether it may continue.
    pub fn enter(&mut self, state: usize) -> bool {
        let from = self.state;
        if !self.outcome.edges.contains(&(from, state)) {
            self.outcome.edges.push((from, state));
        }
        if state == Names::END {
            self.outcome.ending = Ending::End;
            self.progress =
                Progress { activity: Activity::Result, site: Site::Result, in_gap: false };
            return true;
        }
        self.steps += 1;
        if self.deadline.is_none() {
            self.find_candidates(state);
        }
        self.state = state;
        self.answers.clear();
        self.matched.clear();
        self.progress.activity = Activity::Operation(state);
        if self.deadline.is_none() && self.past_gap && self.steps > self.job.max_steps {
            let finding = wording::endless(&self.scene(), self.job.max_steps, self.progress.site);
            self.fail(finding);
            return false;
        }
        self.deadline.is_none_or(|deadline| self.steps < deadline)
    }

    /// A machine waits in `state`. No gap can stand for that step: it must be the next row with an
    /// input. Says how the run ends, if it does so here.
    pub fn wait(&mut self, state: usize) -> Option<Ending> {
        let rows = &self.script.rows;
        let due = (self.next_input..rows.len()).find(|&row| rows[row].has_input);
        let fits = |row: &usize| {
            self.active.contains(row) && self.job.names.admits(rows[*row].step, state)
        };
        let Some(row) = due.filter(fits) else {
            let row = self.active.last().copied().unwrap_or(self.next_input.saturating_sub(1));
            let site = if row < rows.len() { Site::Row(row) } else { self.last_row() };
            let finding = match self.nearest.take() {
                Some((nearest, _, finding)) if nearest >= row => finding,
                _ => wording::waits(&self.scene(), site, state, self.step_at(row)),
            };
            self.outcome.edges.push((self.state, state));
            self.fail(finding);
            return Some(Ending::Stopped);
        };
        (self.active, self.next_input) = (vec![row], row + 1);
        if !self.enter(state) || self.deadline.is_some() {
            return Some(Ending::Stopped);
        }
        (self.script.finish == Finish::Pause && row + 1 == rows.len()).then_some(Ending::Paused)
    }

    fn find_candidates(&mut self, state: usize) {
        for index in 0..self.active.len() {
            let row = self.active[index];
            match self.step_at(row) {
                Some(Step::Gap) => {}
                Some(step) if self.job.names.admits(step, state) => {
                    self.candidates.push(Candidate { row, misses: Vec::new() });
                }
                _ if self.follows_gap(row) => {}
                step => self.miss(row, usize::MAX, |judge| {
                    let site = if step.is_some() { Site::Row(row) } else { judge.last_row() };
                    wording::misled(&judge.scene(), site, state, step)
                }),
            }
        }
        let gap = self.active.first().filter(|&&row| self.step_at(row) == Some(Step::Gap));
        let row = self.candidates.last().map(|candidate| candidate.row);
        let row = row.filter(|&row| !self.follows_gap(row) || gap.is_none());
        self.progress.in_gap = row.is_none();
        if let Some(row) = row.or(gap.copied()) {
            self.progress.site = Site::Row(row);
        }
    }

    fn follows_gap(&self, row: usize) -> bool {
        row > 0 && self.step_at(row - 1) == Some(Step::Gap)
    }

    fn last_row(&self) -> Site {
        self.script.rows.len().checked_sub(1).map_or(Site::Call, Site::Row)
    }

    /// An alignment fails at `row`. Before any gap, that settles it.
    fn miss(&mut self, row: usize, distance: usize, finding: impl Fn(&Self) -> Finding) {
        if !self.past_gap {
            self.fail(finding(self));
        } else if self.nearest.as_ref().is_none_or(|best| (row, best.1) > (best.0, distance)) {
            self.nearest = Some((row, distance, finding(self)));
        }
    }

    pub fn fail(&mut self, finding: Finding) {
        if self.deadline.is_none() {
            self.outcome.findings.push(finding);
            self.outcome.astray = true;
            self.deadline = Some(self.steps + STEPS_ASTRAY);
        }
    }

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

    /// The step is over, and every place in sight has been seen.
    pub fn leave(&mut self) {
        if self.deadline.is_some() || self.state == Names::START {
            return;
        }
        let gap = self.active.first().copied().filter(|&row| self.step_at(row) == Some(Step::Gap));
        let past_gap = self.past_gap;
        self.active.clear();
        if let Some(gap) = gap {
            self.reach(gap);
        }
        for Candidate { row, mut misses } in take(&mut self.candidates) {
            self.add_unseen(row, &mut misses);
            if !past_gap {
                self.report(row, &misses);
            } else if !misses.is_empty() {
                self.miss(row, misses.len(), |judge| match judge.follows_gap(row) {
                    true => wording::gap_misses(&judge.scene(), row, &misses),
                    false => wording::wrong_value(&judge.scene(), row, &misses[0]),
                });
                continue;
            }
            self.reach(row + 1);
            if self.nearest.as_ref().is_some_and(|nearest| nearest.0 <= row) {
                self.nearest = None;
            }
        }
    }

    /// Checks the cells of places that were out of sight at this step.
    fn add_unseen(&self, row: usize, misses: &mut Vec<Miss>) {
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
    fn report(&mut self, row: usize, misses: &[Miss]) {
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

    /// The function has returned.
    pub fn finish(&mut self) {
        if self.outcome.ending != Ending::End {
            self.outcome.ending = Ending::Return;
            // An operation that left through a macro has not reported its step.
            if self.progress.activity == Activity::Operation(self.state) {
                self.leave();
            }
        }
        if self.deadline.is_some() || self.active.contains(&self.script.rows.len()) {
            return;
        }
        let row = self.active.last().copied().unwrap_or_default();
        let step = self.step_at(row);
        let finding = match self.nearest.take() {
            Some((nearest, _, finding)) if nearest >= row => finding,
            _ if self.follows_gap(row) => wording::gap_never_closes(&self.scene(), row, step),
            _ => wording::ended(&self.scene(), row, step, self.outcome.ending),
        };
        self.fail(finding);
    }

    pub fn check_result(&mut self, value: &dyn Debug, equals: &dyn Fn(&mut Cell) -> bool) {
        let mut cell = Cell { id: 0, expected: String::new() };
        if self.deadline.is_none() && !equals(&mut cell) {
            let finding = wording::wrong_result(&self.scene(), &cell.expected, &preview(value));
            self.outcome.astray |= !self.outcome.findings.is_empty();
            self.outcome.findings.push(finding);
        }
    }

    pub fn panicked(&mut self, cause: Cause, message: &str) {
        let finding = wording::panicked(&self.scene(), self.progress, cause, message);
        self.fail(finding);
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

    /// Once a run has gone astray, all that follows its first finding comes from the same mistake.
    pub fn take_outcome(&mut self) -> Outcome {
        if self.outcome.astray {
            self.outcome.findings.truncate(1);
        }
        take(&mut self.outcome)
    }
}
