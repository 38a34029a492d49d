//! What comes of inference.

use std::collections::BTreeSet;

use syn::ItemImpl;
use trace_runtime::replay::Moment;

use super::fault::InferFault;
use crate::emit::Readout;
use crate::lower::Cfg;
use crate::probe::slice::Loss;
use crate::probe::{BuildInput, Failure};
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
    pub owner: Option<ItemImpl>,
    pub inputs: Vec<BuildInput>,
    pub losses: Vec<Loss>,
    /// For each trace, if the request asks for them.
    pub logs: Vec<Vec<Moment>>,
    pub seen: BTreeSet<Readout>,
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
