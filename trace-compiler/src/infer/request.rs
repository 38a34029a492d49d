//! What inference is asked to do.

use crate::probe::ProbeContext;

/// Why no probe may run.
#[derive(Clone, Copy)]
pub enum Obstacle {
    TestMode,
    NoProbeSet,
    /// Its own probe waits for the one that calls it.
    CircleOfCalls,
}

pub struct Request<'a> {
    pub probe: &'a ProbeContext<'a>,
    pub obstacle: Option<Obstacle>,
    /// If not, a probe runs only where something has to be inferred.
    pub checks_values: bool,
    /// Whether the values at each row are wanted, to describe the program.
    pub keeps_log: bool,
    /// Whether an earlier stage has found a fault.
    pub is_flawed: bool,
}
