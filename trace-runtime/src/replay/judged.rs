//! Passes what a run reports on to the judge.

use std::any::Any;
use std::cell::{self, RefCell};
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::cell::Cell;
use super::finding::{Activity, Cause, Progress, Site};
use super::judge::Judge;
use super::outcome::{Ending, Outcome, Survey};
use super::script::{GuardNode, Job, Message, Script};
use super::text::{clip, is_clipped, preview};

/// `Debug` walks a whole list even after its text is cut, which a long gap cannot afford.
const MAX_CUTS: usize = 100;

/// The numbers of the predicates that can be evaluated at some point, and the means to do it.
pub type Predicates<'a> = (&'a [usize], &'a dyn Fn(usize) -> bool);

/// The panic of a function that the probe holds without its body, which needs this crate.
pub struct NeedsCrate(pub &'static str);

/// Unwinds a run that has nothing more to show.
struct EarlyEnd(Ending);

thread_local! {
    /// The job in progress, for calls that the function makes to itself.
    static JOB: cell::Cell<Option<&'static Job>> = const { cell::Cell::new(None) };
    static GUESSED: cell::Cell<bool> = const { cell::Cell::new(false) };
}

/// One run of a script.
pub struct Judged {
    judge: RefCell<Judge>,
    /// For each place, at how many steps of a gap in a row its value was too long to show.
    cuts: Vec<cell::Cell<usize>>,
    on_progress: fn(Progress),
}

impl Judged {
    pub fn new(job: &'static Job, script: &'static Script, on_progress: fn(Progress)) -> Self {
        set_job(job);
        let cuts = job.names.places.iter().map(|_| cell::Cell::new(0)).collect();
        let judged = Judged { judge: RefCell::new(Judge::new(job, script)), cuts, on_progress };
        judged.doing(Activity::SetUp);
        judged
    }

    /// `panic` is what has unwound the run, if anything has.
    pub fn outcome(&self, panic: Option<Box<dyn Any + Send>>) -> Outcome {
        let mut judge = self.judge.borrow_mut();
        if let Some(panic) = panic {
            if let Some(EarlyEnd(ending)) = panic.downcast_ref() {
                judge.outcome.ending = *ending;
            } else if let Some(NeedsCrate(name)) = panic.downcast_ref() {
                judge.fail_here(Cause::NeedsCrate((*name).to_owned()));
            } else {
                judge.fail_here(Cause::Panic(panic_message(&*panic)));
            }
        }
        judge.outcome.guessed = GUESSED.get();
        judge.take_outcome()
    }

    pub fn refuse_call(&self) -> ! {
        self.judge.borrow_mut().fail_here(Cause::NotAllowed);
        stop(Ending::Stopped)
    }

    /// Notes whose code runs now, and returns whose did.
    fn doing(&self, activity: Activity) -> Activity {
        let mut judge = self.judge.borrow_mut();
        let before = std::mem::replace(&mut judge.run.progress.activity, activity);
        (self.on_progress)(judge.run.progress);
        before
    }

    pub fn begin(&self) {
        self.doing(Activity::Lets);
    }

    pub fn enter(&self, state: usize) {
        let mut judge = self.judge.borrow_mut();
        if !judge.enter(state) {
            stop(Ending::Stopped);
        }
        (self.on_progress)(judge.run.progress);
    }

    /// Enters a state with an input. It returns only if the trace has one to give.
    pub fn wait(&self, state: usize) {
        let ending = self.judge.borrow_mut().wait(state);
        if let Some(ending) = ending {
            stop(ending);
        }
        self.doing(Activity::Operation(state));
    }

    pub fn complete_message(&self, row: usize, complete: &dyn Fn(&mut Message)) {
        self.judge.borrow_mut().messages.get_mut(&row).map(complete);
    }

    pub fn show(&self, place: usize, value: Option<&dyn Debug>) {
        let in_gap = self.judge.borrow().run.progress.in_gap;
        let cuts = self.cuts.get(place).filter(|_| in_gap && value.is_some());
        if cuts.is_some_and(|cuts| cuts.get() >= MAX_CUTS) {
            return self.judge.borrow_mut().run.show(place, "…".to_owned());
        }
        // No cell asked for this value, so its `Debug` must not fail the trace.
        let text = value.and_then(|value| catch_unwind(AssertUnwindSafe(|| preview(value))).ok());
        if let Some(text) = text {
            cuts.inspect(|cuts| cuts.update(|cuts| if is_clipped(&text) { cuts + 1 } else { 0 }));
            self.judge.borrow_mut().run.show(place, text);
        }
    }

    pub fn see(&self, place: usize, value: &dyn Debug, equals: &dyn Fn(&mut Cell) -> bool) {
        let before = self.doing(Activity::Cell);
        self.judge.borrow_mut().see(place, value, equals);
        self.doing(before);
    }

    pub fn open_list(&self, place: usize) {
        self.judge.borrow_mut().open_list(place);
    }

    pub fn lose(&self, place: usize) {
        self.judge.borrow_mut().run.values.lose(place);
    }

    pub fn leave(&self) {
        self.judge.borrow_mut().leave();
        let state = self.judge.borrow().run.state;
        self.doing(Activity::Guard(state));
        if self.judge.borrow().is_over() {
            stop(Ending::Stopped);
        }
    }

    /// Evaluates a predicate, unless the guards have done so since the last step.
    pub fn ask(&self, predicate: usize, ask: &dyn Fn() -> bool) -> bool {
        let judge = self.judge.borrow();
        let in_guard =
            matches!(judge.run.progress.activity, Activity::Guard(_) | Activity::Predicate(_));
        let known = judge.run.answers.iter().find(|answer| answer.0 == predicate).copied();
        drop(judge);
        match known {
            _ if !in_guard => ask(),
            Some((_, answer)) => answer,
            None => {
                let before = self.doing(Activity::Predicate(predicate));
                let answer = ask();
                self.judge.borrow_mut().run.answers.push((predicate, answer));
                self.doing(before);
                answer
            }
        }
    }

    pub fn matched(&self, predicate: usize, value: Option<&dyn Debug>) {
        self.judge.borrow_mut().run.matched.extend(value.map(|value| (predicate, preview(value))));
    }

    /// The successor of a state with no written guard: the next row's, if there is one for sure.
    pub fn choose(&self, (ids, ask): Predicates<'_>) -> usize {
        let (state, scripted) = {
            let judge = self.judge.borrow();
            (judge.run.state, judge.scripted())
        };
        let Some((rows, next)) = scripted else {
            return follow(state, (ids, &|id| self.ask(id, &|| ask(id))));
        };
        let mut answers = Vec::new();
        for &id in ids {
            self.doing(Activity::Guard(state));
            match catch_unwind(AssertUnwindSafe(|| self.ask(id, &|| ask(id)))) {
                Ok(answer) => answers.push((id, answer)),
                Err(panic) if panic.is::<EarlyEnd>() || panic.is::<NeedsCrate>() => {
                    resume_unwind(panic)
                }
                Err(_) => {}
            }
        }
        self.doing(Activity::Guard(state));
        self.judge.borrow_mut().outcome.surveys.push(Survey { rows, answers });
        next
    }

    /// The run is bound for `state` along an edge that cannot be compiled.
    pub fn refuse(&self, state: usize) -> ! {
        self.judge.borrow_mut().enter(state);
        stop(Ending::Refused(state))
    }

    pub fn finish(&self) {
        self.judge.borrow_mut().finish();
    }

    pub fn result(&self, value: &dyn Debug, equals: &dyn Fn(&mut Cell) -> bool) {
        self.judge.borrow_mut().run.progress.site = Site::Result;
        self.doing(Activity::Result);
        self.judge.borrow_mut().check_result(value, equals);
    }
}

fn stop(ending: Ending) -> ! {
    resume_unwind(Box::new(EarlyEnd(ending)))
}

/// The successor of `state` by the guards inferred so far, in a call that no trace describes.
pub fn follow(state: usize, (ids, ask): Predicates<'_>) -> usize {
    GUESSED.set(true);
    let guard = JOB.get().and_then(|job| job.guards.get(state)).map_or(&[][..], Vec::as_slice);
    let mut node = guard.last();
    loop {
        match node {
            Some(&GuardNode::Go(next)) => return next,
            Some(&GuardNode::Test(id, yes, no)) if ids.contains(&id) => {
                node = guard.get(if ask(id) { yes } else { no });
            }
            _ => stop(Ending::Undecided(state)),
        }
    }
}

pub fn set_job(job: &'static Job) {
    JOB.set(Some(job));
    GUESSED.set(false);
}

pub fn panic_message(panic: &(dyn Any + Send)) -> String {
    let text = panic.downcast_ref::<&str>().copied();
    let text = text.or_else(|| panic.downcast_ref::<String>().map(String::as_str));
    clip(format_args!("{}", text.unwrap_or("(no message)")))
}
