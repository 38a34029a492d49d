//! The two things that an instrumented function can report to. It calls them alike.

use std::future::poll_fn;
use std::ops::ControlFlow;
use std::panic::resume_unwind;
use std::pin::pin;
use std::task::Poll;

use super::call::Call;
use super::mode::{self, Mode, Panic};
use super::outline::Outline;
use super::step::{END, Notes, START};
use super::{Ending, Log, Recording, Step};
use crate::ResumeError;

/// Past this much text, steps are kept without values. A variable that grows in an endless run
/// would otherwise fill the memory long before the step limit.
const MAX_BYTES: usize = 16 << 20;

/// Unwinds a run at the step limit.
struct OutOfSteps;

pub struct Watcher<F> {
    notes: Notes,
    watch: F,
}

impl<F: FnMut(&Step)> Watcher<F> {
    pub fn new(outline: &'static Outline, watch: F) -> Self {
        Watcher { notes: Notes::new(outline), watch }
    }

    pub fn enter(&mut self, state: usize) {
        self.notes.enter(state);
    }

    pub fn notes(&mut self) -> Option<&mut Notes> {
        Some(&mut self.notes)
    }

    pub fn leave(&mut self) {
        if self.notes.step.state != START {
            (self.watch)(&self.notes.step);
        }
    }
}

pub struct Recorder {
    notes: Notes,
    log: Log,
    mode: Mode,
    is_open: bool,
}

impl Recorder {
    pub fn new(outline: &'static Outline) -> Self {
        let log = Log {
            outline,
            call: Call::default(),
            start: None,
            steps: Vec::new(),
            open: None,
            ending: Ending::Finished,
            panicked_at: None,
            result: None,
            is_direct: true,
        };
        Recorder { notes: Notes::new(outline), log, mode: Mode::current(), is_open: false }
    }

    pub fn call(&mut self) -> Option<&mut Call> {
        self.mode.keeps_values.then_some(&mut self.log.call)
    }

    pub fn enter(&mut self, state: usize) {
        if state != END && self.log.steps.len() >= self.mode.max_steps {
            resume_unwind(Box::new(OutOfSteps));
        }
        if !self.mode.keeps_values || self.notes.bytes > MAX_BYTES {
            self.notes.step.slots.clear();
        }
        self.notes.enter(state);
        self.is_open = true;
    }

    pub fn notes(&mut self) -> Option<&mut Notes> {
        let step = &self.notes.step;
        let is_kept = step.slots.len() == self.log.outline.places.len();
        (self.mode.keeps_values && is_kept).then_some(&mut self.notes)
    }

    pub fn leave(&mut self) {
        match self.notes.step.clone() {
            step if step.state == START => self.log.start = Some(step),
            step => self.log.steps.push(step),
        }
        self.is_open = false;
    }

    pub fn finish<R>(
        self,
        outcome: Result<R, Panic>,
        cell: impl FnOnce(&R) -> Option<String>,
    ) -> Recording<R> {
        let Recorder { notes, mut log, mode, is_open } = self;
        log.open = is_open.then_some(notes.step);
        match &outcome {
            Ok(result) if mode.keeps_values => log.result = cell(result),
            Ok(_) => {}
            Err(panic) if panic.payload.is::<OutOfSteps>() => log.ending = Ending::Unfinished,
            Err(panic) => {
                log.ending = Ending::Panicked(panic.message());
                log.panicked_at.clone_from(&panic.location);
            }
        }
        Recording { log, result: outcome.ok() }
    }

    pub fn finish_machine<R>(
        self,
        outcome: Result<Result<ControlFlow<R>, ResumeError>, Panic>,
        cell: impl FnOnce(&R) -> Option<String>,
    ) -> Recording<ControlFlow<R>> {
        let Recording { mut log, result } = self.finish(outcome, |result| match result {
            Ok(ControlFlow::Break(result)) => cell(result),
            _ => None,
        });
        log.is_direct = false;
        match result {
            Some(Ok(ControlFlow::Continue(()))) => log.ending = Ending::Paused,
            Some(Err(_)) => log.ending = Ending::WrongInput,
            _ => {}
        }
        Recording { log, result: result.and_then(Result::ok) }
    }
}

pub fn catch<R>(run: impl FnOnce() -> R) -> Result<R, Panic> {
    mode::catch(Mode::current().is_quiet, run)
}

pub async fn catch_async<R>(run: impl Future<Output = R>) -> Result<R, Panic> {
    let mut run = pin!(run);
    poll_fn(|context| match catch(|| run.as_mut().poll(context)) {
        Ok(poll) => poll.map(Ok),
        Err(panic) => Poll::Ready(Err(panic)),
    })
    .await
}
