//! What a probe is told in order to explore a program, and what it finds.

use super::wire::wire;

/// The varying parts of an input. Its [`Form`] says what they mean.
#[derive(Clone, Debug, Hash, PartialEq, Eq)]
pub enum Sketch {
    /// A whole number, a character, or the bits of a float.
    Scalar(i128),
    List(Vec<Sketch>),
    /// An alternative and its parts.
    Choice(usize, Vec<Sketch>),
}

/// The values that one place in an input can have. Forms refer to each other by index.
#[derive(Clone, Debug)]
pub enum Form {
    /// With the values that the traces and the code suggest, the plainest first.
    Scalar(ScalarKind, Vec<i128>),
    List(usize),
    Choice(Vec<Vec<usize>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ScalarKind {
    Number,
    Float,
    Byte,
    Character,
}

/// The calls that one function of the harness can make.
#[derive(Clone, Debug)]
pub struct Family {
    /// The number by which the harness knows that function. The next is the reference's.
    pub entry: usize,
    /// The form of each part of a call.
    pub parts: Vec<usize>,
    /// For each type of a machine's inputs, the part that lists them.
    pub channels: Vec<usize>,
}

#[derive(Clone, Debug, Hash, PartialEq, Eq)]
pub struct Case {
    pub family: usize,
    pub parts: Vec<Sketch>,
}

/// What exploring must know of one state.
#[derive(Clone, Debug, Default)]
pub struct StatePlan {
    /// The first state that shares its decision, if that is inferred.
    pub decision: Option<usize>,
    /// Those that the decision may test.
    pub predicates: Vec<usize>,
    /// If the state has a default: the predicates that tell its inputs apart.
    pub default_by: Option<Vec<usize>>,
    /// The channel that it takes an input from.
    pub channel: Option<usize>,
    /// Where the harness can go from here.
    pub targets: Vec<usize>,
    /// The targets of a shared decision that no row shows after this very state.
    pub unwitnessed: Vec<usize>,
}

/// A decision that a trace states: the one after this many steps.
#[derive(Clone, Debug)]
pub struct StatedDecision {
    pub steps: usize,
    pub by: Option<Vec<usize>>,
}

#[derive(Clone, Debug, Default)]
pub struct Search {
    pub forms: Vec<Form>,
    pub families: Vec<Family>,
    /// The inputs of the traces. With none, only the traces themselves are played.
    pub seeds: Vec<Case>,
    /// Short strings of the code, as characters.
    pub words: Vec<Vec<i128>>,
    pub states: Vec<StatePlan>,
    /// For each trace.
    pub stated: Vec<Vec<StatedDecision>>,
    pub has_reference: bool,
    /// In units of about a microsecond, but counted and not measured.
    pub effort: usize,
    /// The runs that have ended earlier attempts: a key, and the number of steps begun.
    pub crashes: Vec<(i128, usize)>,
}

/// An inferred decision, with the answer of each of its [predicates](StatePlan::predicates).
/// `None` is a panic.
#[derive(Clone, Debug)]
pub struct Situation {
    pub state: usize,
    pub answers: Vec<Option<bool>>,
    /// Where the run went on to. `None` if the guard panics.
    pub target: Option<usize>,
    /// How many steps came before.
    pub steps: usize,
}

/// A run on an input of the search's making.
#[derive(Clone, Debug)]
pub struct FoundRun {
    pub case: Case,
    /// The state of each step, and the `Debug` text of each value that it hands out.
    pub steps: Vec<(usize, Vec<Option<String>>)>,
    pub situations: Vec<Situation>,
    pub end: RunEnd,
}

#[derive(Clone, Debug, PartialEq)]
pub enum RunEnd {
    /// With the `Debug` text of the result.
    Finished(Option<String>),
    /// A machine has run out of inputs. The last step is the one that waits.
    Paused,
    Panicked(String),
    TooManySteps,
    /// One step hangs, overflows the stack, runs out of memory or ends the process.
    Crashed,
}

#[derive(Clone, Debug)]
pub struct Question {
    pub run: FoundRun,
    /// Which of its situations no row shows.
    pub situation: usize,
    /// Whether a row does show it, but only after another state that shares the decision.
    pub is_about_edge: bool,
}

/// An input on which the program and its reference differ.
#[derive(Clone, Debug)]
pub struct Disagreement {
    pub run: FoundRun,
    /// What each gives, as `Debug` text: the result or the outputs, then any `&mut` arguments.
    pub actual: Vec<String>,
    pub expected: Vec<String>,
    /// Runs that agree with the reference, the traces and each other, the smallest first.
    pub repairs: Option<Vec<FoundRun>>,
}

#[derive(Clone, Debug, Default)]
pub struct Exploration {
    /// For each trace, the situations that it states.
    pub shown: Vec<Vec<Situation>>,
    /// The most pressing first.
    pub questions: Vec<Question>,
    /// How many there are besides.
    pub more: usize,
    pub disagreement: Option<Disagreement>,
    /// How many inputs besides those of the traces got as far as the first decision.
    pub tried: usize,
    /// Whether it gave up early, as runs were too slow or kept crashing.
    pub is_cut_short: bool,
}

wire!(enum Sketch { 0 Scalar(value), 1 List(items), 2 Choice(alternative, parts) });
wire!(enum Form { 0 Scalar(kind, pool), 1 List(element), 2 Choice(alternatives) });
wire!(enum ScalarKind { 0 Number, 1 Float, 2 Byte, 3 Character });
wire!(struct Family { entry, parts, channels });
wire!(struct Case { family, parts });
wire!(struct StatePlan { decision, predicates, default_by, channel, targets, unwitnessed });
wire!(struct StatedDecision { steps, by });
wire!(struct Search { forms, families, seeds, words, states, stated, has_reference, effort, crashes });
wire!(struct Situation { state, answers, target, steps });
wire!(struct FoundRun { case, steps, situations, end });
wire!(enum RunEnd { 0 Finished(result), 1 Paused, 2 Panicked(message), 3 TooManySteps, 4 Crashed });
wire!(struct Question { run, situation, is_about_edge });
wire!(struct Disagreement { run, actual, expected, repairs });
wire!(struct Exploration { shown, questions, more, disagreement, tried, is_cut_short });
