//! Matches the steps of a run against the rows of a trace, as they happen.
//!
//! Up to the first gap, each step has one row. From there on the judge keeps every row that some
//! alignment has reached. A gap absorbs anything, so reaching one makes all earlier rows moot.

mod log;
mod values;

use std::fmt::Debug;
use std::mem::take;

use super::compare::Cell;
use super::outcome::{Activity, Cause, Ending, Finding, Moment, Outcome, Progress, Site};
use super::script::{Finish, Job, Names, RowStep, Script};
use super::text::preview;
use super::wording::{self, Miss};
use log::Log;
use values::Slot;

/// How long a run goes on after it has left its trace, to see which edges it takes.
const STEPS_ASTRAY: usize = 2_000;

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
    log: Log,
    previous: usize,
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
            log: Log::default(),
            previous: Names::START,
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

    fn step_at(&self, row: usize) -> Option<RowStep> {
        self.script.rows.get(row).map(|row| row.step)
    }

    fn reach(&mut self, mut row: usize) {
        while self.step_at(row) == Some(RowStep::Gap) {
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
            Some(RowStep::State(state)) => Some((self.steps, state)),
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
        (self.previous, self.state) = (from, state);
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
                Some(RowStep::Gap) => {}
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
        let gap = self.active.first().filter(|&&row| self.step_at(row) == Some(RowStep::Gap));
        let row = self.candidates.last().map(|candidate| candidate.row);
        let row = row.filter(|&row| !self.follows_gap(row) || gap.is_none());
        self.progress.in_gap = row.is_none();
        if let Some(row) = row.or(gap.copied()) {
            self.progress.site = Site::Row(row);
        }
    }

    fn follows_gap(&self, row: usize) -> bool {
        row > 0 && self.step_at(row - 1) == Some(RowStep::Gap)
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

    /// The step is over, and every place in sight has been seen.
    pub fn leave(&mut self) {
        if self.deadline.is_some() {
            return;
        } else if self.state == Names::START {
            return self.note(&[0]);
        }
        let gap =
            self.active.first().copied().filter(|&row| self.step_at(row) == Some(RowStep::Gap));
        let past_gap = self.past_gap;
        self.active.clear();
        if let Some(gap) = gap {
            self.reach(gap);
        }
        let mut matched = Vec::new();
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
            matched.push(row + 1);
            if self.nearest.as_ref().is_some_and(|nearest| nearest.0 <= row) {
                self.nearest = None;
            }
        }
        self.note(&matched);
    }

    /// Logs this step for each of the `lines`, which ascend.
    fn note(&mut self, lines: &[usize]) {
        // From the last, so that each line continues an alignment of the step before.
        for &line in lines.iter().rev().filter(|_| self.job.keeps_log) {
            let (steps, edge) = (self.steps, (self.previous, self.state));
            self.log.note(Moment { line, steps, edge, values: self.scene().now });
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

    /// Once a run has gone astray, all that follows its first finding comes from the same mistake.
    pub fn take_outcome(&mut self) -> Outcome {
        if self.outcome.astray {
            self.outcome.findings.truncate(1);
        }
        self.outcome.log = self.log.furthest();
        take(&mut self.outcome)
    }
}
