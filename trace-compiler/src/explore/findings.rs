//! What exploring has to say.

use trace_runtime::replay::search::{Disagreement, FoundRun, Question};

use super::ways_out::{UnshownSituation, WaysOut};
use crate::probe::slice::OutsideEffect;

pub enum Explored {
    Questions {
        questions: Vec<(WaysOut, Question)>,
        more: usize,
    },
    Disagreement {
        disagreement: Disagreement,
        /// With these added, the inferred program agrees with its reference.
        traces: Option<Vec<FoundRun>>,
    },
    /// With a situation that no row shows, if the rows could be played.
    Not {
        why: Unexplored,
        situation: Option<UnshownSituation>,
    },
}

pub enum Unexplored {
    OutsideEffect(OutsideEffect),
    /// `check = "test"`, or a setting, rules out any probe.
    NoProbe,
    /// The traces' calls have no literals.
    NothingVaries,
    /// Every varied input breaks `requires`, or panics before the first step.
    NoInputAccepted,
    /// With rustc's objection to the varied calls.
    Refused(String),
    /// A predicate hangs or crashes after a row where no guard needs it.
    PredicateCrashes,
    /// An input leads to a function that the probe holds without its body.
    CalleeAbsent,
    CutShort {
        tried: usize,
    },
}
