//! Keeps one way of laying the rows over the run. A gap ends as early as it can.

use std::collections::BTreeMap;
use std::iter::successors;
use std::rc::Rc;

use crate::replay::outcome::Moment;

/// For each line, the latest alignment that has reached it. Its size does not grow with the run.
#[derive(Default)]
pub struct Log(BTreeMap<usize, Rc<Trail>>);

struct Trail {
    moment: Moment,
    before: Option<Rc<Trail>>,
}

impl Log {
    pub fn note(&mut self, moment: Moment) {
        let before = self.0.range(..moment.line).next_back().map(|it| Rc::clone(it.1));
        self.0.insert(moment.line, Rc::new(Trail { moment, before }));
    }

    pub fn furthest(&self) -> Vec<Moment> {
        let trail = successors(self.0.values().next_back(), |trail| trail.before.as_ref());
        let mut moments: Vec<_> = trail.map(|trail| trail.moment.clone()).collect();
        moments.reverse();
        moments
    }
}
