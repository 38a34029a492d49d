//! Follows a run step by step, and notes where it departs from its trace.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::mem::take;

use super::alignment::Alignments;
use super::list::StepOutputs;
use super::log::RowLog;
use super::message::Feeding;
use super::position::RunPosition;
use super::values::{CandidateRow, PlaceValues};
use crate::replay::cell::Cell;
use crate::replay::finding::{Activity, Cause, Departure, Finding, Progress, Site};
use crate::replay::outcome::{Ending, Outcome};
use crate::replay::script::{Expect, Finish, Job, Message, Names, RowStep, Script};
use crate::replay::text::preview;

/// How long a run goes on after it has left its trace, to see which edges it takes.
const STEPS_ASTRAY: usize = 2_000;

/// An alignment that has failed after a gap.
struct NearMiss {
    row: usize,
    wrong_cells: usize,
    finding: Finding,
}

pub struct Judge {
    job: &'static Job,
    script: &'static Script,
    alignments: Alignments,
    candidates: Vec<CandidateRow>,
    /// The row after the last that has given an input.
    next_input: usize,
    /// The one that has come furthest, with the fewest wrong cells.
    nearest: Option<NearMiss>,
    /// Set once nothing more is compared: the step at which the run is stopped.
    deadline: Option<usize>,
    log: RowLog,
    /// Of the current step, if it may have any number.
    outputs: Option<StepOutputs>,
    /// Those that have not begun, by their rows.
    pub messages: BTreeMap<usize, Message>,
    pub run: RunPosition,
    pub outcome: Outcome,
}

impl Judge {
    pub fn new(job: &'static Job, script: &'static Script) -> Self {
        let messages =
            script.rows.iter().enumerate().filter_map(|(at, row)| Some((at, row.message.clone()?)));
        Judge {
            job,
            script,
            alignments: Alignments::new(&script.rows),
            candidates: Vec::new(),
            next_input: 0,
            nearest: None,
            deadline: None,
            log: RowLog::default(),
            outputs: None,
            messages: messages.collect(),
            run: RunPosition::at_start(PlaceValues::new(script, job.names.places.len())),
            outcome: Outcome::default(),
        }
    }

    /// How many rows have passed and which state is next, while the trace itself says so.
    pub fn scripted(&self) -> Option<(usize, usize)> {
        if self.alignments.past_gap || self.deadline.is_some() {
            return None;
        }
        let row = *self.alignments.next_rows.first()?;
        if row > 0 && !matches!(self.alignments.step_at(row - 1), Some(RowStep::State(_))) {
            return None;
        }
        match self.alignments.step_at(row) {
            Some(RowStep::State(state)) => Some((row, state)),
            None if self.script.finish == Finish::End => Some((row, Names::END)),
            _ => None,
        }
    }

    pub fn is_over(&self) -> bool {
        self.script.finish == Finish::Open && self.run.steps == self.script.rows.len()
    }

    /// The run moves on to `state`. Returns whether it may continue.
    pub fn enter(&mut self, state: usize) -> bool {
        let from = self.run.state;
        if !self.outcome.edges.contains(&(from, state)) {
            self.outcome.edges.push((from, state));
        }
        if state == Names::END {
            self.outcome.ending = Ending::End;
            self.run.progress =
                Progress { activity: Activity::Result, site: Site::Result, in_gap: false };
            return true;
        }
        self.run.steps += 1;
        if self.deadline.is_none() && !self.is_in_message() {
            self.find_candidates(state);
        }
        self.run.move_to(state);
        if self.deadline.is_none()
            && (self.alignments.past_gap || self.run.feeding.is_some())
            && self.run.steps > self.job.max_steps
        {
            self.fail_here(Cause::TooManySteps(self.job.max_steps));
            return false;
        }
        self.deadline.is_none_or(|deadline| self.run.steps < deadline)
    }

    /// Begins the next row if it is a message, and says whether the run is in one.
    fn is_in_message(&mut self) -> bool {
        if let (&[row], None) = (&self.alignments.next_rows[..], &self.run.feeding) {
            self.run.feeding = self.messages.remove(&row).map(|message| Feeding::new(row, message));
        }
        if let Some(feeding) = &self.run.feeding {
            (self.run.progress.site, self.run.progress.in_gap) = (Site::Row(feeding.row), true);
        }
        self.run.feeding.is_some()
    }

    /// Ends the message that the run is in, as the machine waits in a state or has finished.
    fn close_message(&mut self, waits_in: Option<usize>) {
        let Some(feeding) = &self.run.feeding else { return };
        let next = feeding.row + 1;
        let ending = match (waits_in, self.script.finish) {
            _ if next < self.script.rows.len() => Ok(()),
            (Some(state), Finish::End) => Err(Departure::StillWaits(state)),
            (None, Finish::Pause) => Err(Departure::Finishes),
            _ => Ok(()),
        };
        if let Err(departure) = feeding.close().and(ending) {
            return self.fail_here(Cause::InMessage(departure));
        }
        (self.run.feeding, self.alignments.next_rows, self.next_input) = (None, Vec::new(), next);
        self.alignments.reach(next);
        self.log_step(&[next]);
    }

    /// A machine waits in `state`. No plain gap can stand for that step: it must be in a message,
    /// or the next row with an input. Says how the run ends, if it does so here.
    pub fn wait(&mut self, state: usize) -> Option<Ending> {
        while self.deadline.is_none() && self.is_in_message() {
            match self.run.feeding.as_mut().filter(|it| it.has_input()) {
                None => self.close_message(Some(state)),
                Some(feeding) => match feeding.take(state, &self.job.names) {
                    Ok(()) => return (!self.enter(state)).then_some(Ending::Stopped),
                    Err(departure) => self.fail_here(Cause::InMessage(departure)),
                },
            }
            if self.next_input == self.script.rows.len() {
                return Some(Ending::Paused);
            }
        }
        let (rows, next_rows) = (&self.script.rows, &self.alignments.next_rows);
        let due = (self.next_input..rows.len()).find(|&row| rows[row].has_input);
        let fits =
            |row: &usize| next_rows.contains(row) && self.job.names.admits(rows[*row].step, state);
        let Some(row) = due.filter(fits) else {
            let row = next_rows.last().copied().unwrap_or(self.next_input.saturating_sub(1));
            let cause = match self.alignments.step_at(row) {
                None => Cause::WaitsAfterLastRow(state),
                step => Cause::WrongWay { to: state, row: step },
            };
            self.outcome.edges.push((self.run.state, state));
            match self.alignments.follows_gap(row) {
                true => self.fail_in_gap(row, state),
                false => self.fail_at_furthest(row, cause),
            }
            return Some(Ending::Stopped);
        };
        (self.alignments.next_rows, self.next_input) = (vec![row], row + 1);
        if !self.enter(state) || self.deadline.is_some() {
            return Some(Ending::Stopped);
        }
        (self.script.finish == Finish::Pause && row + 1 == rows.len()).then_some(Ending::Paused)
    }

    fn find_candidates(&mut self, state: usize) {
        for index in 0..self.alignments.next_rows.len() {
            let row = self.alignments.next_rows[index];
            match self.alignments.step_at(row) {
                Some(RowStep::Gap) => {}
                Some(step) if self.job.names.admits(step, state) => {
                    self.candidates.push(CandidateRow { row, mismatches: Vec::new() });
                }
                _ if self.alignments.follows_gap(row) => {}
                step => {
                    let cause = Cause::WrongWay { to: state, row: step };
                    self.miss(row, usize::MAX, self.alignments.site(row), cause);
                }
            }
        }
        let gap = self.alignments.open_gap();
        let row = self.candidates.last().map(|candidate| candidate.row);
        let row = row.filter(|&row| !self.alignments.follows_gap(row) || gap.is_none());
        self.run.progress.in_gap = row.is_none();
        if let Some(row) = row.or(gap) {
            self.run.progress.site = Site::Row(row);
        }
    }

    /// This step may show `place` any number of times.
    pub fn open_list(&mut self, place: usize) {
        self.outputs = Some(StepOutputs::new(place, &self.candidates, &self.script.rows));
    }

    pub fn see(&mut self, place: usize, value: &dyn Debug, equals: &dyn Fn(&mut Cell) -> bool) {
        if let Some(feeding) = self.run.feeding.as_mut().filter(|_| self.job.names.is_output(place))
            && self.deadline.is_none()
            && let Err(departure) = feeding.hand_out(place, value, equals)
        {
            self.fail_here(Cause::InMessage(departure));
        }
        if let Some(outputs) = self.outputs.as_mut().filter(|it| it.place == place) {
            outputs.push(value, equals);
        } else if self.deadline.is_none()
            && !self.run.values.compare(self.run.steps, place, value, equals, &mut self.candidates)
            && self.may_be_blank(place)
        {
            self.run.values.keep_fingerprint(place, value);
        }
    }

    /// Whether the next step that sees `place` may have to tell if it changed. Hashing a large
    /// value at every step of a long gap is worth avoiding.
    fn may_be_blank(&self, place: usize) -> bool {
        let is_blank =
            |&row: &usize| self.run.values.expectation(row, place) == Some(Expect::Unchanged);
        let may_match =
            |it: &CandidateRow| !self.alignments.follows_gap(it.row) || it.mismatches.is_empty();
        !self.alignments.past_gap
            || self.run.feeding.is_some()
            || self.alignments.next_rows.iter().any(is_blank)
            || self.candidates.iter().any(may_match)
    }

    /// The step is over, and every place that can be read has been seen.
    pub fn leave(&mut self) {
        if let Some(outputs) = self.outputs.take() {
            let (place, text) = (outputs.place, outputs.close(&mut self.candidates));
            self.run.values.show(self.run.steps, place, text);
        }
        if self.deadline.is_some() || self.run.feeding.is_some() {
            return;
        } else if self.run.state == Names::START {
            return self.log_step(&[0]);
        }
        let past_gap = self.alignments.past_gap;
        self.alignments.keep_only_gap();
        let mut matched = Vec::new();
        for mut candidate in take(&mut self.candidates) {
            self.run.values.compare_unread(self.run.steps, &mut candidate);
            let (row, wrong_cells) = (candidate.row, candidate.mismatches.len());
            if !past_gap {
                self.note_wrong_cells(&candidate);
            } else if wrong_cells > 0 {
                let (site, cause) = if self.alignments.follows_gap(row) {
                    (Site::Row(row), Cause::WrongValuesAfterGap(candidate.mismatches))
                } else {
                    let first = candidate.mismatches.swap_remove(0);
                    (Site::Cell(row, first.place), Cause::WrongValue(first))
                };
                self.miss(row, wrong_cells, site, cause);
                continue;
            }
            self.alignments.reach(row + 1);
            matched.push(row + 1);
            self.nearest.take_if(|nearest| nearest.row <= row);
        }
        self.log_step(&matched);
    }

    /// For a row that no gap precedes. The run goes on: if the next cell of a column is right
    /// again, the wrong one was only mistyped.
    fn note_wrong_cells(&mut self, candidate: &CandidateRow) {
        for &(place, expect) in &self.script.rows[candidate.row].cells {
            match candidate.mismatches.iter().find(|it| it.place == place) {
                Some(_) if self.run.values.note_cell(place, true) => self.outcome.astray = true,
                Some(mismatch) => {
                    let site = Site::Cell(candidate.row, place);
                    let finding = self.run.finding(site, Cause::WrongValue(mismatch.clone()));
                    self.outcome.findings.push(finding);
                }
                None if expect != Expect::Unchanged => _ = self.run.values.note_cell(place, false),
                None => {}
            }
        }
    }

    /// Logs this step for each of the `lines`, which ascend.
    fn log_step(&mut self, lines: &[usize]) {
        // From the last, so that each line continues an alignment of the step before.
        for &line in lines.iter().rev().filter(|_| self.job.keeps_log) {
            self.log.note(self.run.moment(line));
        }
    }

    /// The function has returned.
    pub fn finish(&mut self) {
        let returns = self.outcome.ending != Ending::End;
        if returns {
            self.outcome.ending = Ending::Return;
            // An operation that left through a macro has not reported its step.
            if self.run.progress.activity == Activity::Operation(self.run.state) {
                self.leave();
            }
        }
        while self.deadline.is_none() && self.is_in_message() {
            self.close_message(None);
        }
        let next_rows = &self.alignments.next_rows;
        if self.deadline.is_some() || next_rows.contains(&self.script.rows.len()) {
            return;
        }
        let row = next_rows.last().copied().unwrap_or_default();
        let step = self.alignments.step_at(row).unwrap_or(RowStep::Any);
        let cause = match self.alignments.follows_gap(row) {
            true => Cause::GapNeverCloses(step),
            false => Cause::EndsEarly { row: step, returns },
        };
        self.fail_at_furthest(row, cause);
    }

    pub fn check_result(&mut self, value: &dyn Debug, equals: &dyn Fn(&mut Cell) -> bool) {
        let mut cell = Cell::new(0);
        if self.deadline.is_none() && !cell.holds(value, equals) {
            let cause = Cause::WrongResult { expected: cell.expected, actual: preview(value) };
            let finding = self.run.finding(Site::Result, cause);
            self.outcome.astray |= !self.outcome.findings.is_empty();
            self.outcome.findings.push(finding);
        }
    }

    /// An alignment fails at `row`. Before any gap, that settles it.
    fn miss(&mut self, row: usize, wrong_cells: usize, site: Site, cause: Cause) {
        let is_nearer = |best: &NearMiss| (row, best.wrong_cells) > (best.row, wrong_cells);
        if !self.alignments.past_gap {
            self.fail(self.run.finding(site, cause));
        } else if self.nearest.as_ref().is_none_or(is_nearer) {
            self.nearest =
                Some(NearMiss { row, wrong_cells, finding: self.run.finding(site, cause) });
        }
    }

    /// The last alignment fails at `row`. One that failed before may have come further.
    fn fail_at_furthest(&mut self, row: usize, cause: Cause) {
        match self.nearest.take() {
            Some(nearest) if nearest.row >= row => self.fail(nearest.finding),
            _ => self.fail(self.run.finding(self.alignments.site(row), cause)),
        }
    }

    /// A machine waits in `state`, and no alignment has come beyond the gap before `row`.
    fn fail_in_gap(&mut self, row: usize, state: usize) {
        let mut finding = match self.nearest.take() {
            Some(nearest) if nearest.row >= row => nearest.finding,
            _ => {
                let cause = Cause::GapMeetsInput { state, nearest: Vec::new() };
                self.run.finding(Site::Row(row - 1), cause)
            }
        };
        if let Cause::WrongValuesAfterGap(nearest) = &mut finding.cause {
            finding.cause = Cause::GapMeetsInput { state, nearest: take(nearest) };
        }
        self.fail(finding);
    }

    pub fn fail_here(&mut self, cause: Cause) {
        self.fail(self.run.finding(self.run.progress.site, cause));
    }

    fn fail(&mut self, finding: Finding) {
        if self.deadline.is_none() {
            self.outcome.findings.push(finding);
            self.outcome.astray = true;
            self.deadline = Some(self.run.steps + STEPS_ASTRAY);
        }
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
