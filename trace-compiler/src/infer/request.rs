//! What inference is asked to do.

use crate::probe::{ProbeContext, SearchScope};
use crate::resolve::program::Program;

/// Why no probe may run.
#[derive(Clone, Copy)]
pub enum Obstacle {
    TestMode,
    NoProbeSet,
    /// Its own probe waits for the one that calls it.
    CircleOfCalls,
}

/// Why questions would not cover a guess.
#[derive(Clone, Copy)]
pub enum NotExplored {
    TurnedOff,
    OutsideEffect,
    /// An argument or input cannot be varied.
    FixedInput,
}

pub struct Request<'a> {
    pub probe: &'a ProbeContext<'a>,
    pub obstacle: Option<Obstacle>,
    /// If not, a probe runs only where something has to be inferred.
    pub checks_values: bool,
    /// Whether the values at each row are wanted, to describe the program.
    pub keeps_log: bool,
    pub search: SearchScope<'a>,
    /// Whether all its arguments and inputs will be explored, so that questions cover what is guessed.
    pub is_explored: &'a dyn Fn() -> bool,
    /// Whether an earlier stage has found a fault.
    pub is_flawed: bool,
}

impl Request<'_> {
    /// For a program that is not [explored](Self::is_explored) in full.
    pub(super) fn why_unexplored(&self) -> NotExplored {
        match self.search {
            SearchScope::None => NotExplored::TurnedOff,
            SearchScope::TracesOnly => NotExplored::OutsideEffect,
            SearchScope::Varied(_) => NotExplored::FixedInput,
        }
    }

    /// Whether other guards than the inferred ones may have to be tried.
    pub(super) fn repairs(&self, program: &Program<'_>) -> bool {
        program.source.options.reference.is_some() && matches!(self.search, SearchScope::Varied(_))
    }
}
