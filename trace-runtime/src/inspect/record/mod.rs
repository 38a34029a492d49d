//! Watching a run, and keeping it.

#[doc(hidden)]
mod call;
#[doc(hidden)]
mod look;
pub(super) mod mode;
mod outline;
#[doc(hidden)]
mod recorder;
mod step;
pub(super) mod table;

use std::fmt;

pub use step::Step;

use call::Call;
use outline::Outline;
use table::Table;

/// What the siblings `_watch` and `_record` call.
#[doc(hidden)]
pub mod hooks {
    pub use super::call::Call;
    pub use super::look::Look;
    pub use super::outline::Outline;
    pub use super::recorder::{Recorder, Watcher, catch, catch_async};
    pub use super::step::Notes;
}

/// One run of a program. It displays as a `trace!` to paste into that program.
#[must_use = "a recording catches a panic, so look at how it ended"]
pub struct Recording<R> {
    pub(super) log: Log,
    pub(super) result: Option<R>,
}

/// How a recorded run came to a stop.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// With its result.
    Finished,
    /// A machine has used up its inputs.
    Paused,
    /// A machine has been given the input of another operation.
    WrongInput,
    /// With this message.
    Panicked(String),
    /// At the step limit.
    Unfinished,
}

/// The part of a recording that does not depend on the result's type.
pub(super) struct Log {
    pub outline: &'static Outline,
    call: Call,
    /// The values before the first step, if the `let`s have all run.
    start: Option<Step>,
    pub steps: Vec<Step>,
    /// A step that began and did not end: `end`, a pause or the place of a panic.
    open: Option<Step>,
    pub ending: Ending,
    /// `file:line:column`
    panicked_at: Option<String>,
    /// The result as a cell.
    pub result: Option<String>,
    /// Whether the recording holds the very value that follows a trace's arrow.
    pub is_direct: bool,
}

impl Log {
    /// The edges in the order taken.
    #[cfg(feature = "explore")]
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        self.steps.iter().chain(&self.open).map(|step| (step.previous, step.state))
    }
}

impl<R> Recording<R> {
    /// The steps that ran to their end.
    pub fn steps(&self) -> &[Step] {
        &self.log.steps
    }

    /// How the run came to a stop.
    pub fn ending(&self) -> &Ending {
        &self.log.ending
    }

    /// What the program gave back, if it got that far.
    pub fn result(&self) -> Option<&R> {
        self.result.as_ref()
    }

    /// The same as [`result`](Self::result), by value.
    pub fn into_result(self) -> Option<R> {
        self.result
    }

    /// Replaces the result, say with one that borrows nothing. The trace stays as it is.
    pub fn map<T>(self, change: impl FnOnce(R) -> T) -> Recording<T> {
        Recording { log: Log { is_direct: false, ..self.log }, result: self.result.map(change) }
    }
}

impl<R> fmt::Display for Recording<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Table::of(&self.log).fmt(f)
    }
}

impl<R> fmt::Debug for Recording<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
