//! Where a run is, whatever its trace says.

use super::message::Feeding;
use super::values::PlaceValues;
use crate::replay::finding::{Activity, Cause, Finding, Progress, Scene, Site};
use crate::replay::outcome::Moment;
use crate::replay::script::Names;

pub struct RunPosition {
    previous: usize,
    pub state: usize,
    pub steps: usize,
    pub progress: Progress,
    /// What the predicates have said since the last step.
    pub answers: Vec<(usize, bool)>,
    /// The values that a `match` in a guard has looked at.
    pub matched: Vec<(usize, String)>,
    pub values: PlaceValues,
    pub feeding: Option<Feeding>,
}

impl RunPosition {
    pub fn at_start(values: PlaceValues) -> Self {
        RunPosition {
            previous: Names::START,
            state: Names::START,
            steps: 0,
            progress: Progress::default(),
            answers: Vec::new(),
            matched: Vec::new(),
            values,
            feeding: None,
        }
    }

    pub fn move_to(&mut self, state: usize) {
        (self.previous, self.state) = (self.state, state);
        self.answers.clear();
        self.matched.clear();
        self.progress.activity = Activity::Operation(state);
    }

    /// Notes a value for messages only.
    pub fn show(&mut self, place: usize, text: String) {
        self.values.show(self.steps, place, text);
    }

    pub fn moment(&self, line: usize) -> Moment {
        let edge = (self.previous, self.state);
        Moment { line, steps: self.steps, edge, values: self.values.now() }
    }

    pub fn finding(&self, site: Site, cause: Cause) -> Finding {
        let scene = Scene {
            progress: self.progress,
            state: self.state,
            steps: self.steps,
            answers: self.answers.clone(),
            matched: self.matched.clone(),
            before: self.values.before(self.steps),
            now: self.values.now(),
            fed: self.feeding.as_ref().map(Feeding::progress),
        };
        Finding { site, cause, scene }
    }
}
