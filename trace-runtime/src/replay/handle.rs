//! The handle that a harness reports to.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use super::cell::Cell;
use super::compare::Inputs;
use super::finding::Progress;
use super::judged::{Judged, Predicates, set_job};
use super::outcome::Outcome;
use super::script::{Job, Script};
use crate::machine::IntoInput;

/// Leads a run that no script describes.
pub trait Driver {
    /// The arguments meet `requires`.
    fn begin(&self);
    fn enter(&self, state: usize);
    /// The successor of the current state, whose guard is inferred.
    fn decide(&self, predicates: Predicates<'_>) -> usize;
    /// The result, an output, or a `&mut` argument after the call.
    fn observe(&self, value: Option<&dyn Debug>);
    /// The function has returned.
    fn returned(&self);
    /// The call is not allowed, or the run is bound for an edge that the harness lacks.
    fn abandon(&self) -> !;
}

/// One run. It has no lifetime, so as a parameter it does not disturb lifetime elision.
#[derive(Clone)]
pub struct Replay {
    listener: Listener,
    trace: usize,
}

#[derive(Clone)]
enum Listener {
    Judge(Rc<Judged>),
    Driver(&'static dyn Driver),
}

use Listener::{Driver as Driven, Judge};

impl Replay {
    /// Which function of the harness is to make the call.
    pub fn trace(&self) -> usize {
        self.trace
    }

    pub fn require(&self, holds: bool) {
        match &self.listener {
            _ if holds => {}
            Judge(judged) => judged.refuse_call(),
            Driven(driver) => driver.abandon(),
        }
    }

    pub fn begin(&self) {
        match &self.listener {
            Judge(judged) => judged.begin(),
            Driven(driver) => driver.begin(),
        }
    }

    pub fn enter(&self, state: usize) {
        match &self.listener {
            Judge(judged) => judged.enter(state),
            Driven(driver) => driver.enter(state),
        }
    }

    /// Enters a state with an input.
    pub fn wait(&self, state: usize) {
        match &self.listener {
            Judge(judged) => judged.wait(state),
            Driven(driver) => driver.enter(state),
        }
    }

    /// The inputs of the message in `row`, which are not written out.
    pub fn give_inputs<T: Debug>(
        &self,
        row: usize,
        inputs: impl IntoIterator<Item: IntoInput<T>>,
    ) -> Inputs<T> {
        let inputs: Vec<T> = inputs.into_iter().map(IntoInput::into_input).collect();
        if let Judge(judged) = &self.listener {
            judged.complete_message(row, &|message| message.set_inputs(&inputs));
        }
        Inputs::from_vec(inputs)
    }

    /// The same for the outputs that it expects.
    pub fn expect_outputs<T: Debug>(&self, row: usize, outputs: &[T]) {
        if let Judge(judged) = &self.listener {
            judged.complete_message(row, &|message| message.set_outputs(outputs));
        }
    }

    /// Evaluates a predicate for a written guard or an operation.
    pub fn ask(&self, predicate: usize, ask: &dyn Fn() -> bool) -> bool {
        match &self.listener {
            Judge(judged) => judged.ask(predicate, ask),
            Driven(_) => ask(),
        }
    }

    /// The successor of a state with no written guard.
    pub fn choose(&self, predicates: Predicates<'_>) -> usize {
        match &self.listener {
            Judge(judged) => judged.choose(predicates),
            Driven(driver) => driver.decide(predicates),
        }
    }

    /// Leaves a state whose rows all go the same way. Only exploring asks what the predicates say there.
    pub fn pass(&self, predicates: Predicates<'_>) {
        if let Driven(driver) = self.listener {
            driver.decide(predicates);
        }
    }

    /// The run is bound for `state` along an edge that cannot be compiled.
    pub fn refuse(&self, state: usize) -> ! {
        match &self.listener {
            Judge(judged) => judged.refuse(state),
            Driven(driver) => driver.abandon(),
        }
    }

    pub fn finish(&self) {
        match &self.listener {
            Judge(judged) => judged.finish(),
            Driven(driver) => driver.returned(),
        }
    }

    pub fn observe(&self, value: Option<&dyn Debug>) {
        if let Driven(driver) = self.listener {
            driver.observe(value);
        }
    }
}

/// Declares the methods that only the judge listens to.
macro_rules! for_the_judge {
    ($($name:ident($($argument:ident: $ty:ty),*);)*) => {
        impl Replay {
            $(pub fn $name(&self, $($argument: $ty),*) {
                if let Judge(judged) = &self.listener {
                    judged.$name($($argument),*);
                }
            })*
        }
    };
}

for_the_judge! {
    show(place: usize, value: Option<&dyn Debug>);
    see(place: usize, value: &dyn Debug, equals: &dyn Fn(&mut Cell) -> bool);
    open_list(place: usize);
    lose(place: usize);
    leave();
    matched(predicate: usize, value: Option<&dyn Debug>);
    result(value: &dyn Debug, equals: &dyn Fn(&mut Cell) -> bool);
}

/// Runs a trace of `harness` and holds it against `script`.
pub fn play(
    job: &'static Job,
    script: &'static Script,
    harness: fn(Replay),
    on_progress: fn(Progress),
) -> Outcome {
    let judged = Rc::new(Judged::new(job, script, on_progress));
    let replay = Replay { listener: Judge(Rc::clone(&judged)), trace: script.trace };
    judged.outcome(catch_unwind(AssertUnwindSafe(|| harness(replay))).err())
}

/// Runs the function of `harness` that has the number `entry`.
pub fn drive(job: &'static Job, harness: fn(Replay), entry: usize, driver: &'static dyn Driver) {
    set_job(job);
    harness(Replay { listener: Driven(driver), trace: entry });
}
