//! Keeps one way of laying the rows over the run. A gap ends as early as it can.

use std::collections::BTreeMap;
use std::iter::successors;
use std::rc::Rc;

use crate::replay::outcome::Moment;

/// For each line, the latest alignment that has reached it. Its size does not grow with the run.
#[derive(Default)]
pub struct RowLog(BTreeMap<usize, Rc<LoggedRow>>);

struct LoggedRow {
    moment: Moment,
    before: Option<Rc<LoggedRow>>,
}

impl RowLog {
    pub fn note(&mut self, moment: Moment) {
        let before = self.0.range(..moment.line).next_back().map(|it| Rc::clone(it.1));
        self.0.insert(moment.line, Rc::new(LoggedRow { moment, before }));
    }

    pub fn furthest(&self) -> Vec<Moment> {
        let rows = successors(self.0.values().next_back(), |row| row.before.as_ref());
        let mut moments: Vec<_> = rows.map(|row| row.moment.clone()).collect();
        moments.reverse();
        moments
    }
}
