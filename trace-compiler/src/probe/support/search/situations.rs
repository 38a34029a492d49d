//! Numbers the situations, and knows which of them rows show.

use super::table::Table;
use crate::replay::GuardNode;
use crate::replay::search::StatePlan;

pub type Answers = Vec<Option<bool>>;

pub struct Known {
    /// The first state of its decision.
    pub decision: usize,
    pub answers: Answers,
    /// Whether a row or the default says where it leads. `None` until that has been worked out.
    is_settled: Option<bool>,
}

/// What one row says: with these answers at these places, the decision leads to `target`.
struct Shown {
    answers: Answers,
    by: Option<Vec<usize>>,
    target: usize,
}

pub struct Situations {
    states: &'static [StatePlan],
    pub known: Vec<Known>,
    ids: Vec<Table<Packed, usize>>,
    shown: Vec<Vec<Shown>>,
}

impl Situations {
    pub fn new(states: &'static [StatePlan]) -> Self {
        let shown = states.iter().map(|_| Vec::new()).collect();
        Situations {
            states,
            known: Vec::new(),
            ids: states.iter().map(|_| Table::default()).collect(),
            shown,
        }
    }

    pub fn id(&mut self, decision: usize, answers: &Answers) -> usize {
        let key = packed(answers);
        if let Some(&id) = self.ids[decision].get(&key) {
            return id;
        }
        self.ids[decision].insert(key, self.known.len());
        self.known.push(Known { decision, answers: answers.clone(), is_settled: None });
        self.known.len() - 1
    }

    pub fn show(&mut self, id: usize, by: Option<&Vec<usize>>, target: usize) {
        let Known { decision, answers, .. } = &self.known[id];
        let rows = &mut self.shown[*decision];
        if !rows.iter().any(|it| it.answers == *answers && it.by.as_ref() == by) {
            rows.push(Shown { answers: answers.clone(), by: by.cloned(), target });
        }
    }

    /// To be asked only after all rows have been shown.
    pub fn is_settled(&mut self, id: usize) -> bool {
        let Known { decision, answers, is_settled } = &self.known[id];
        if let Some(is_settled) = is_settled {
            return *is_settled;
        }
        let (plan, rows) = (&self.states[*decision], &self.shown[*decision]);
        let agrees = |row: &Shown, on: Option<&Vec<usize>>| {
            let mut pairs = plan.predicates.iter().zip(row.answers.iter().zip(answers));
            pairs.all(|(id, (shown, met))| shown == met || on.is_some_and(|on| !on.contains(id)))
        };
        let is_settled = rows.iter().any(|row| agrees(row, row.by.as_ref()))
            || plan.default_by.is_some()
                && !rows.iter().any(|row| agrees(row, plan.default_by.as_ref()));
        *self.known[id].is_settled.insert(is_settled)
    }

    /// Where the rows go that no guard could tell from this situation.
    pub fn targets_of_alike(&self, id: usize) -> impl Iterator<Item = usize> {
        let Known { decision, answers, .. } = &self.known[id];
        self.shown[*decision]
            .iter()
            .filter(|row| are_alike(&row.answers, answers))
            .map(|row| row.target)
    }

    /// Where rows go from any state when the predicates answer as they do here.
    pub fn targets_elsewhere(&self, id: usize) -> impl Iterator<Item = usize> {
        let Known { decision, answers, .. } = &self.known[id];
        let alike = self
            .states
            .iter()
            .zip(&self.shown)
            .filter(|it| it.0.predicates == self.states[*decision].predicates);
        alike.flat_map(|it| it.1).filter(move |row| row.answers == *answers).map(|row| row.target)
    }
}

/// The first 64 answers in two bits each, and the rest. Every step looks its answers up, and this
/// library is not optimized.
type Packed = (u128, Option<Answers>);

fn packed(mut answers: &[Option<bool>]) -> Packed {
    let (mut bits, mut room) = (0, u128::BITS / 2);
    while let ([answer, rest @ ..], 1..) = (answers, room) {
        let code = match answer {
            None => 1,
            Some(false) => 2,
            Some(true) => 3,
        };
        (bits, room, answers) = (bits << 2 | code, room - 1, rest);
    }
    (bits, (!answers.is_empty()).then(|| answers.to_vec()))
}

pub fn are_alike(first: &Answers, second: &Answers) -> bool {
    first.iter().zip(second).all(|(a, b)| a == b || a.is_none() || b.is_none())
}

/// Where `id` is in `predicates`. Most lists have them all, in order.
pub fn position(predicates: &[usize], id: usize) -> Option<usize> {
    if id < predicates.len() && predicates[id] == id {
        return Some(id);
    }
    predicates.iter().position(|it| *it == id)
}

/// Where `guard` leads, or else the predicate whose panic it runs into.
pub fn follow(
    guard: &[GuardNode],
    predicates: &[usize],
    answers: &Answers,
) -> Result<usize, Option<usize>> {
    let mut node = guard.last().ok_or(None)?;
    loop {
        match *node {
            GuardNode::Go(target) => return Ok(target),
            GuardNode::Test(id, yes, no) => {
                let at = position(predicates, id).ok_or(None)?;
                node = &guard[if answers[at].ok_or(Some(id))? { yes } else { no }];
            }
        }
    }
}
