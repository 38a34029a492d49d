//! Makes one run, and keeps the way that it takes.

use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::take;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::reader::{self, OutOfRange};
use super::situations::{Answers, Situations, follow, position};
use super::table::Table;
use super::watch;
use crate::replay::search::{Case, FoundRun, RunEnd, Search, Situation};
use crate::replay::{
    Driver, Job, Names, NeedsCrate, OutOfInputs, Predicates, Replay, drive, panic_message,
};

/// What a run, a step and a panic count for, in the unit of [`Search::effort`].
const RUN_COST: usize = 20;
const STEP_COST: usize = 1;
const PANIC_COST: usize = 8;

/// The `Debug` text of one value is cut here.
const MAX_TEXT: usize = 1 << 16;

#[derive(Clone, Copy, Hash, PartialEq)]
pub enum Purpose {
    /// To see where it goes, up to the first situation that no row shows.
    Coverage,
    /// To see where it goes beyond that.
    Course,
    /// To see what it gives.
    Comparison,
    /// To show it to the user. It notes each step, in case that is its last.
    Display,
    Reference,
    /// To compare the two results by `==`.
    Equality,
}

#[derive(Default)]
pub struct Trail {
    pub steps: Vec<usize>,
    pub decisions: Vec<Decided>,
    /// `Debug` texts: an output with the number of its step, and anything after the call with 0.
    pub observed: Vec<(usize, Option<String>)>,
    /// Which decision is the first that no row shows.
    pub first_unshown: Option<usize>,
    /// `None` if the input is of no use, or the run was stopped.
    pub end: Option<RunEnd>,
}

#[derive(Clone, Copy)]
pub struct Decided {
    pub steps: usize,
    pub state: usize,
    pub situation: usize,
    pub target: Option<usize>,
}

/// Unwinds a run.
struct Halt(Option<RunEnd>);

/// Chooses the target in a situation that no row shows. It gets the situation and the guard's choice.
pub type Chooser = Box<dyn FnMut(&Situations, usize, usize, Option<usize>) -> Option<usize>>;

pub struct Player {
    job: &'static Job,
    pub search: &'static Search,
    harness: fn(Replay),
    pub situations: RefCell<Situations>,
    pub chooser: RefCell<Option<Chooser>>,
    /// Counts up, so that runs of one input under different choices have different keys.
    pub epoch: Cell<usize>,
    pub work: Cell<usize>,
    pub crashes: Cell<usize>,
    run: RefCell<Current>,
    answers: RefCell<Answers>,
}

#[derive(Default)]
struct Current {
    trail: Trail,
    /// `None` for a trace.
    purpose: Option<Purpose>,
    key: i128,
    max_steps: usize,
    /// The step at which this run has crashed before.
    crashes_at: Option<usize>,
    has_begun: bool,
}

pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Player {
    pub fn new(job: &'static Job, search: &'static Search, harness: fn(Replay)) -> &'static Self {
        let (situations, (chooser, run, answers)) =
            (RefCell::new(Situations::new(&search.states)), Default::default());
        let (epoch, work, crashes) = Default::default();
        Box::leak(Box::new(Player {
            job,
            search,
            harness,
            situations,
            chooser,
            epoch,
            work,
            crashes,
            run,
            answers,
        }))
    }

    /// Finds out what the rows show.
    pub fn play_traces(&'static self) -> Vec<Vec<Situation>> {
        let (mut shown, mut slowest) = (Vec::new(), Default::default());
        for (trace, stated) in self.search.stated.iter().enumerate() {
            let (since, max_steps) = (watch::clock(), stated.last().map_or(0, |last| last.steps));
            let trail = self.call(trace, Current { max_steps, ..Current::default() });
            slowest = watch::clock().saturating_sub(since).max(slowest);
            let decisions = trail.decisions.iter().filter_map(|it| {
                let row = &stated[stated.binary_search_by_key(&it.steps, |row| row.steps).ok()?];
                self.situations.borrow_mut().show(it.situation, row.by.as_ref(), it.target?);
                Some(self.situation(it))
            });
            shown.push(decisions.collect());
        }
        watch::limit_runs(slowest);
        crate::limits::limit_growth();
        self.work.set(0);
        shown
    }

    pub fn play(&'static self, case: &Case, purpose: Purpose, max_steps: usize) -> Trail {
        let key = hash((case, purpose, max_steps, self.epoch.get())).into();
        let crashes_at = self.search.crashes.iter().find(|it| it.0 == key).map(|it| it.1);
        self.crashes.update(|crashes| crashes + usize::from(crashes_at.is_some()));
        if crashes_at == Some(0) {
            return Trail { end: Some(RunEnd::Crashed), ..Trail::default() };
        }
        let family = &self.search.families[case.family];
        reader::load(&self.search.forms, &family.parts, &case.parts);
        let entry =
            family.entry + usize::from(matches!(purpose, Purpose::Reference | Purpose::Equality));
        self.call(
            entry,
            Current { purpose: Some(purpose), key, max_steps, crashes_at, ..Current::default() },
        )
    }

    fn call(&'static self, entry: usize, run: Current) -> Trail {
        watch::mark(run.key, 0);
        let is_reference = run.purpose == Some(Purpose::Reference);
        self.run.replace(run);
        watch::tick();
        let panic =
            catch_unwind(AssertUnwindSafe(|| drive(self.job, self.harness, entry, self))).err();
        watch::tick();
        let mut trail = take(&mut self.run.borrow_mut().trail);
        let has_started = !trail.steps.is_empty() || !trail.decisions.is_empty();
        trail.end = match panic {
            None => Some(RunEnd::Finished(None)),
            Some(panic) => match panic.downcast::<Halt>() {
                Ok(halt) => halt.0,
                Err(panic) if panic.is::<OutOfInputs>() => Some(RunEnd::Paused),
                Err(panic) if panic.is::<OutOfRange>() || panic.is::<NeedsCrate>() => None,
                Err(panic) => {
                    (has_started && !is_reference).then(|| RunEnd::Panicked(panic_message(&*panic)))
                }
            },
        };
        self.spend(RUN_COST + STEP_COST * trail.steps.len());
        trail
    }

    pub fn spend(&self, work: usize) {
        self.work.update(|spent| spent + work);
    }

    /// How many of the run's situations are neither shown by a row nor in `met`, to which it adds them.
    pub fn unsettled(&self, trail: &Trail, met: &mut Table<usize>) -> usize {
        let mut situations = self.situations.borrow_mut();
        trail
            .decisions
            .iter()
            .filter(|it| !situations.is_settled(it.situation) && met.add(it.situation))
            .count()
    }

    fn situation(&self, decided: &Decided) -> Situation {
        let answers = self.situations.borrow().known[decided.situation].answers.clone();
        Situation { state: decided.state, answers, target: decided.target, steps: decided.steps }
    }

    /// A run for the user to see.
    pub fn describe(&self, case: &Case, trail: &Trail) -> FoundRun {
        let mut steps: Vec<_> = trail.steps.iter().map(|&state| (state, Vec::new())).collect();
        let mut result = None;
        for (after, text) in &trail.observed {
            match steps.get_mut(after.wrapping_sub(1)) {
                Some(step) => step.1.push(text.clone()),
                None => _ = result.get_or_insert(text),
            }
        }
        let end = match trail.end.clone() {
            Some(RunEnd::Finished(_)) => RunEnd::Finished(result.cloned().flatten()),
            end => end.unwrap_or(RunEnd::TooManySteps),
        };
        let situations = trail.decisions.iter().map(|it| self.situation(it)).collect();
        FoundRun { case: case.clone(), steps, situations, end }
    }
}

fn halt(end: Option<RunEnd>) -> ! {
    resume_unwind(Box::new(Halt(end)))
}

impl Driver for Player {
    fn begin(&self) {
        let mut run = self.run.borrow_mut();
        if run.purpose == Some(Purpose::Reference) {
            drop(run);
            halt(Some(RunEnd::Finished(None)));
        }
        run.has_begun = true;
    }

    fn enter(&self, state: usize) {
        if state == Names::END {
            return;
        }
        let mut run = self.run.borrow_mut();
        run.trail.steps.push(state);
        let steps = run.trail.steps.len();
        let end = match run.crashes_at {
            Some(last) if steps >= last => Some(RunEnd::Crashed),
            _ => (steps > run.max_steps).then_some(RunEnd::TooManySteps),
        };
        if run.purpose == Some(Purpose::Display) && steps < 100 {
            watch::mark(run.key, steps);
        }
        drop(run);
        if end.is_some() {
            halt(end);
        }
    }

    fn decide(&self, (ids, ask): Predicates<'_>) -> usize {
        let state = self.run.borrow().trail.steps.last().copied().unwrap_or(Names::START);
        let plan = &self.search.states[state];
        let mut answers = self.answers.take();
        answers.clear();
        for &id in &plan.predicates {
            answers.push(match position(ids, id) {
                None => None,
                Some(_) => match catch_unwind(AssertUnwindSafe(|| ask(id))) {
                    Ok(answer) => Some(answer),
                    Err(_) => {
                        self.spend(PANIC_COST);
                        None
                    }
                },
            });
        }
        self.spend(answers.len() / 4);
        let guard = follow(&self.job.guards[state], &plan.predicates, &answers);
        let (mut situations, mut run) = (self.situations.borrow_mut(), self.run.borrow_mut());
        let situation = situations.id(plan.decision.unwrap_or(state), &answers);
        self.answers.replace(answers);

        let is_open = run.purpose.is_some() && !situations.is_settled(situation);
        let target = match self.chooser.borrow_mut().as_mut().filter(|_| is_open) {
            Some(choose) => choose(&situations, situation, state, guard.ok()),
            None => guard.ok(),
        };
        let is_unshown = is_open || target.is_none_or(|target| plan.unwitnessed.contains(&target));
        let trail = &mut run.trail;
        if is_unshown && trail.first_unshown.is_none() {
            trail.first_unshown = Some(trail.decisions.len());
        }
        trail.decisions.push(Decided { steps: trail.steps.len(), state, situation, target });
        let is_over = is_unshown && run.purpose == Some(Purpose::Coverage);
        drop((situations, run));
        match (target, guard) {
            _ if is_over => halt(None),
            (Some(target), _) => target,
            // Once more, for the message of its panic.
            (None, guard) => {
                guard.err().flatten().map(ask);
                halt(None)
            }
        }
    }

    fn observe(&self, value: Option<&dyn Debug>) {
        let purpose = self.run.borrow().purpose;
        if purpose.is_some_and(|it| !matches!(it, Purpose::Coverage | Purpose::Course)) {
            let text = value.map(|value| format!("{value:?}")).map(|mut text| {
                text.truncate(
                    (0..=MAX_TEXT)
                        .rfind(|&at| text.is_char_boundary(at.min(text.len())))
                        .unwrap_or(0),
                );
                text
            });
            let mut run = self.run.borrow_mut();
            let steps = if run.has_begun { run.trail.steps.len() } else { 0 };
            run.trail.observed.push((steps, text));
        }
    }

    fn returned(&self) {
        self.run.borrow_mut().has_begun = false;
    }

    fn abandon(&self) -> ! {
        halt(None)
    }
}
