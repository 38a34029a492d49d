//! What comes of inference.

use trace_runtime::replay::Moment;

use super::fault::InferFault;
use crate::lower::Cfg;
use crate::probe::{Failure, Probe};
use crate::resolve::program::Program;

/// A program that has passed every check that could be made, unless there are faults or it stopped.
pub struct Inferred<'a> {
    pub program: Program<'a>,
    /// The graph of `program`.
    pub cfg: Cfg,
    /// `None` if no probe has run.
    pub probed: Option<Probed>,
    pub stopped: Option<Stopped>,
    pub faults: Vec<InferFault>,
}

pub struct Probed {
    pub probe: Probe,
    /// For each trace, if the request asks for them.
    pub logs: Vec<Vec<Moment>>,
}

/// Why inference did not get to its end.
pub enum Stopped {
    /// One of its faults says why.
    AtFault,
    Probe(Failure),
}

impl From<Failure> for Stopped {
    fn from(failure: Failure) -> Self {
        Stopped::Probe(failure)
    }
}

impl<'a> Inferred<'a> {
    pub(super) fn stopped(program: Program<'a>, why: Stopped, faults: Vec<InferFault>) -> Self {
        Inferred { cfg: Cfg::of(&program), program, probed: None, stopped: Some(why), faults }
    }
}
