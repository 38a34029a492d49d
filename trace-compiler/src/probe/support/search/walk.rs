//! The search for inputs. It keeps those that go somewhere new, and varies them further.

use std::collections::VecDeque;
use std::time::Duration;

use super::mutate::{Mutator, each_part_of};
use super::player::{Player, Purpose, Trail, hash};
use super::shrink::{Size, size};
use super::table::Table;
use super::watch::clock;
use crate::replay::search::{Case, Form, RunEnd, ScalarKind, Search, Sketch};

/// Where a run is stopped while the search goes on, and where it counts as endless.
pub const MAX_STEPS: usize = 400;
pub const ENDLESS: usize = 100_000;

/// No value up to this is taken to crash by its size.
const SMALL: i128 = 16;

/// The search gives up after this many crashes, or this much time for each `EFFORT_IN_TIME` of its effort.
pub const MAX_CRASHES: usize = 16;
const MAX_TIME: Duration = Duration::from_secs(2);
const EFFORT_IN_TIME: usize = 60_000;

/// A situation that no row shows. If a row does, then with the state and the target of its edge.
pub type Unshown = (usize, Option<(usize, usize)>);

/// An input, and what the reference gives for it.
#[derive(Clone)]
pub struct Example {
    pub size: Size,
    pub case: Case,
    pub expected: Vec<String>,
}

pub struct Walk {
    pub player: &'static Player,
    pub search: &'static Search,
    pub mutator: Mutator,
    corpus: Vec<Case>,
    /// Inputs to try before any random one.
    queue: VecDeque<Case>,
    seen: Table<u64>,
    /// For each pair of moves in a row, the number of values in the smallest input that makes it.
    coverage: Table<(usize, usize), usize>,
    /// The states in which every candidate for an input has been queued.
    waited: Table<usize>,
    /// How often each value of each form has been new in an input that crashed.
    suspects: Table<(usize, i128), usize>,
    pub unshown: Table<Unshown, (Size, Case)>,
    /// With a reference: the inputs of the corpus, and those on which the two differ.
    pub agreeing: Vec<Example>,
    pub differing: Vec<Example>,
    pub tried: usize,
    pub is_cut_short: bool,
}

pub fn texts(trail: &Trail, is_machine: bool) -> Vec<String> {
    let observed = trail.observed.iter().filter(|it| !is_machine || it.0 > 0);
    observed.map(|it| it.1.clone().unwrap_or_default()).collect()
}

impl Walk {
    pub fn new(player: &'static Player, search: &'static Search) -> Self {
        let (corpus, seen, coverage, waited, suspects, unshown, agreeing, differing) =
            Default::default();
        let (mutator, queue) = (Mutator::new(search), search.seeds.iter().cloned().collect());
        Walk {
            player,
            search,
            mutator,
            corpus,
            queue,
            seen,
            coverage,
            waited,
            suspects,
            unshown,
            agreeing,
            differing,
            tried: 0,
            is_cut_short: false,
        }
    }

    pub fn run(&mut self) {
        let (since, mut rounds) = (clock(), 0usize);
        let mut limit = self.player.work.get() + self.search.effort;
        let most = limit + 3 * self.search.effort;
        let time = MAX_TIME.mul_f64((self.search.effort as f64 / EFFORT_IN_TIME as f64).max(1.0));
        while self.player.work.get() < limit && self.differing.len() < 40 {
            rounds += 1;
            if self.player.crashes.get() >= MAX_CRASHES
                || rounds % 16 == 0 && clock() - since > time
            {
                self.is_cut_short = true;
                break;
            }
            let (case, parent) = match self.queue.pop_front() {
                Some(case) => (case, None),
                None => {
                    let [mut case, mut donor] = [(); 2].map(|()| self.parent());
                    let parent = case.clone();
                    self.mutator.mutate(&mut case, &mut donor);
                    (case, Some(parent))
                }
            };
            let known = self.player.situations.borrow().known.len();
            self.consider(case, parent);
            // As long as new situations turn up, there are likely to be more.
            if self.player.situations.borrow().known.len() > known {
                limit = (self.player.work.get() + self.search.effort / 2).clamp(limit, most);
            }
        }
    }

    /// Makes ready for another run, under other choices.
    pub fn restart(&mut self) {
        let known = self.agreeing.iter().chain(&self.differing);
        self.queue = known.map(|it| it.case.clone()).collect();
        (self.seen, self.coverage, self.waited, self.corpus, self.agreeing, self.differing) =
            Default::default();
    }

    /// The later an input was found, the further it has come.
    fn parent(&mut self) -> Case {
        let all = if self.corpus.is_empty() { &self.search.seeds } else { &self.corpus };
        let [first, second] = [(); 2].map(|()| self.mutator.below(all.len()));
        all[if self.mutator.below(2) == 0 { first.max(second) } else { first }].clone()
    }

    fn consider(&mut self, mut case: Case, parent: Option<Case>) {
        self.player.spend(4);
        let is_suspect = !self.suspects.0.is_empty()
            && self.values(&mut case).into_iter().any(|it| self.is_suspect(it));
        if !self.seen.add(hash(&case)) || is_suspect {
            return;
        }
        let purpose =
            if self.search.has_reference { Purpose::Comparison } else { Purpose::Coverage };
        let crashes = self.player.crashes.get();
        let expected = self.search.has_reference.then(|| self.expected(&case));
        let trail = match expected {
            Some(None) => Trail::default(),
            _ => self.player.play(&case, purpose, MAX_STEPS),
        };
        let verdict = expected
            .flatten()
            .and_then(|expected| Some((self.agrees(&case, &trail, &expected)?, expected)));
        if self.player.crashes.get() > crashes {
            self.mutator.allows_extremes = false;
            let old = parent.map(|mut parent| self.values(&mut parent)).unwrap_or_default();
            for value in self.values(&mut case).into_iter().filter(|it| !old.contains(it)) {
                self.suspects.insert(value, self.suspects.get(&value).map_or(1, |count| count + 1));
            }
        }
        if trail.decisions.is_empty() && trail.steps.is_empty() && verdict.is_none() {
            return;
        }
        self.tried += usize::from(self.seen.0.len() > self.search.seeds.len());
        if !self.search.has_reference {
            self.trim(&mut case, &trail.steps);
        }
        let size = size(self.search, &mut case);
        if let Some(it) = self
            .first_unshown(&trail)
            .filter(|it| self.unshown.get(it).is_none_or(|best| size < best.0))
        {
            self.unshown.insert(it, (size, case.clone()));
        }
        let is_new = self.cover(&trail, size.0);
        match verdict {
            Some((false, expected)) => {
                self.differing.push(Example { size, case: case.clone(), expected })
            }
            Some((true, expected)) if is_new => {
                self.agreeing.push(Example { size, case: case.clone(), expected })
            }
            _ => {}
        }
        if is_new {
            self.queue_inputs(&case, &trail);
            self.corpus.push(case);
        }
    }

    /// Whether a value has crashed twice, or is about as large as two that have. What grows with its
    /// input, as deep recursion does, crashes on all the larger ones.
    fn is_suspect(&self, (form, value): (usize, i128)) -> bool {
        let has_size = match &self.search.forms[form] {
            Form::Scalar(kind, pool) => *kind == ScalarKind::Number && !pool.contains(&value),
            form => matches!(form, Form::List(_)),
        };
        let is_like =
            |crashed: i128| crashed == value || has_size && crashed > SMALL && value > crashed / 2;
        let alike = self
            .suspects
            .0
            .iter()
            .filter(|((other, crashed), _)| *other == form && is_like(*crashed));
        alike.map(|it| it.1).sum::<usize>() > 1
    }

    /// What the reference gives, unless it panics.
    pub fn expected(&self, case: &Case) -> Option<Vec<String>> {
        let reference = self.player.play(case, Purpose::Reference, 0);
        let observed = reference.observed.into_iter().map(|it| it.1.unwrap_or_default());
        matches!(reference.end?, RunEnd::Finished(_)).then(|| observed.collect())
    }

    /// `None` if there is no telling.
    pub fn agrees(&self, case: &Case, trail: &Trail, expected: &[String]) -> Option<bool> {
        let is_machine = !self.search.families[case.family].channels.is_empty();
        let agrees = |trail: &Trail| {
            let is_equal = || {
                let compared = self.player.play(case, Purpose::Equality, ENDLESS);
                compared.observed.last().is_some_and(|it| it.1.as_deref() == Some("true"))
            };
            let actual = texts(trail, is_machine);
            matches!(trail.end, Some(RunEnd::Finished(_) | RunEnd::Paused))
                && (actual == expected
                    || !is_machine && actual.get(1..) == expected.get(1..) && is_equal())
        };
        Some(match trail.end.as_ref()? {
            // Only on a small input is a long run sure to be an endless one.
            RunEnd::TooManySteps | RunEnd::Crashed
                if size(self.search, &mut case.clone()).1 > 2000 =>
            {
                return None;
            }
            RunEnd::TooManySteps if self.differing.is_empty() => {
                agrees(&self.player.play(case, Purpose::Comparison, ENDLESS))
            }
            RunEnd::TooManySteps if size(self.search, &mut case.clone()) > (16, 0) => return None,
            _ => agrees(trail),
        })
    }

    pub fn first_unshown(&self, trail: &Trail) -> Option<Unshown> {
        let decided = trail.decisions[trail.first_unshown?];
        let is_settled = self.player.situations.borrow_mut().is_settled(decided.situation);
        Some(match decided.target.filter(|_| is_settled) {
            Some(target) => (0, Some((decided.state, target))),
            None => (decided.situation, None),
        })
    }

    /// Says whether the run makes a pair of moves that none has made, or none with so small an input.
    fn cover(&mut self, trail: &Trail, values: usize) -> bool {
        let states = self.search.states.len();
        let mut decisions = trail.decisions.iter().peekable();
        let (mut last, mut is_new) = (0, false);
        for (steps, state) in [0].into_iter().chain(trail.steps.iter().copied()).enumerate() {
            let decided = decisions.next_if(|it| it.steps == steps);
            let now = decided.map_or(state, |it| (it.situation + 1) * states + state);
            if self.coverage.get(&(last, now)).is_none_or(|&best| values + values / 4 < best) {
                self.coverage.insert((last, now), values);
                is_new = true;
            }
            last = now;
        }
        is_new
    }

    /// Drops the inputs that a machine has not taken in these steps.
    pub fn trim(&self, case: &mut Case, steps: &[usize]) {
        for (channel, &part) in self.search.families[case.family].channels.iter().enumerate() {
            let taken =
                steps.iter().filter(|&&state| self.search.states[state].channel == Some(channel));
            if let Sketch::List(items) = &mut case.parts[part] {
                items.truncate(taken.count());
            }
        }
    }

    /// Where a machine waits for the first time, every input is worth a try.
    fn queue_inputs(&mut self, case: &Case, trail: &Trail) {
        let family = &self.search.families[case.family];
        for (steps, &state) in trail.steps.iter().enumerate() {
            let Some(part) = self.search.states[state].channel.map(|it| family.channels[it]) else {
                continue;
            };
            let Form::List(element) = self.search.forms[family.parts[part]] else { continue };
            if self.waited.add(state) {
                for input in self.mutator.candidates(element) {
                    let mut next = case.clone();
                    self.trim(&mut next, &trail.steps[..steps]);
                    if let Sketch::List(items) = &mut next.parts[part] {
                        items.push(input);
                    }
                    self.queue.push_back(next);
                }
            }
        }
    }

    /// The scalars of an input and the lengths of its lists, each with its form.
    fn values(&self, case: &mut Case) -> Vec<(usize, i128)> {
        let mut values = Vec::new();
        each_part_of(self.search, case, &mut |form, part| {
            let value = (
                form,
                match part {
                    Sketch::Scalar(value) => *value,
                    Sketch::List(items) => items.len() as i128,
                    Sketch::Choice(chosen, _) => *chosen as i128,
                },
            );
            values.extend((!values.contains(&value)).then_some(value));
            false
        });
        values
    }
}
