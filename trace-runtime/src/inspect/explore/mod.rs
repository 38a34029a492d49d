//! Looks for the input that the traces have not thought of.

mod report;

use std::collections::{BTreeMap, BTreeSet};

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

pub use report::{Doubt, Finding, Report};

use super::record::mode::{self, Mode};
use super::record::table::Table;
use super::{Ending, Literal, Recording};

/// Shrinking gets stuck in local minima, so several inputs with one doubt are shrunk.
const SHRUNK_INPUTS: usize = 16;
/// The work that shrinking may take for one doubt, in steps. A run counts for a few more.
const SHRINKING_STEPS: usize = 5_000_000;
const STEPS_FOR_A_RUN: usize = 100;

/// Prepares to run a program on random inputs. `record` hands one input to the program's `_record`.
///
/// The inputs come from a strategy of [`proptest`](https://docs.rs/proptest). They are the same
/// each time, unless the [seed](Explorer::seed) changes.
pub fn explore<'a, S: Strategy, R>(
    inputs: S,
    record: impl Fn(&S::Value) -> Recording<R> + 'a,
) -> Explorer<'a, S, R> {
    Explorer {
        inputs,
        record: Box::new(record),
        reference: None,
        properties: Vec::new(),
        cases: 1000,
        seed: 0,
        max_steps: Mode::USUAL.max_steps,
        allows_unwitnessed: false,
    }
}

/// A search that [`explore`] has prepared.
#[must_use = "nothing is explored before `run`"]
pub struct Explorer<'a, S: Strategy, R> {
    inputs: S,
    record: Function<'a, S::Value, Recording<R>>,
    reference: Option<Reference<'a, S::Value, R>>,
    properties: Vec<Property<'a, S::Value, R>>,
    cases: usize,
    seed: u64,
    max_steps: usize,
    allows_unwitnessed: bool,
}

type Function<'a, I, R> = Box<dyn Fn(&I) -> R + 'a>;
type Property<'a, I, R> = Box<dyn Fn(&I, &R) -> bool + 'a>;

/// Only a search with a reference asks for these traits.
struct Reference<'a, I, R> {
    function: Function<'a, I, R>,
    eq: fn(&R, &R) -> bool,
    cell: fn(&R) -> String,
}

/// A doubt about one run.
struct Suspicion {
    doubt: Doubt,
    /// What the program does, to follow its name.
    headline: String,
    /// The number of steps up to the doubtful one.
    rows: usize,
}

/// The smallest input so far with some doubt.
struct Suspect<I> {
    input: I,
    /// The length of its `Debug` text, then that of its run.
    size: (usize, usize),
}

impl<'a, S: Strategy, R> Explorer<'a, S, R> {
    /// A function that gives the right result.
    pub fn reference(mut self, reference: impl Fn(&S::Value) -> R + 'a) -> Self
    where
        R: Literal + PartialEq,
    {
        self.reference =
            Some(Reference { function: Box::new(reference), eq: R::eq, cell: R::cell });
        self
    }

    /// Adds something that must hold for each input and its result. It may also fail by a panic.
    pub fn property(mut self, holds: impl Fn(&S::Value, &R) -> bool + 'a) -> Self {
        self.properties.push(Box::new(holds));
        self
    }

    /// How many inputs to try. The default is 1,000.
    pub fn cases(self, cases: usize) -> Self {
        Explorer { cases, ..self }
    }

    /// Chooses other inputs. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Explorer { seed, ..self }
    }

    /// After how many steps a run counts as endless. The default is 100,000.
    pub fn max_steps(self, max_steps: usize) -> Self {
        Explorer { max_steps, ..self }
    }

    /// Lets runs take `unwitnessed` edges without a finding.
    pub fn allow_unwitnessed(self) -> Self {
        Explorer { allows_unwitnessed: true, ..self }
    }

    /// Tries the inputs, and shrinks those that raise a doubt.
    ///
    /// # Panics
    ///
    /// If the strategy rejects too many of its own values.
    pub fn run(self) -> Report<S::Value> {
        let mut report = Report::new();
        let mut taken = BTreeSet::new();
        let mut suspects: BTreeMap<Doubt, Suspect<S::Value>> = BTreeMap::new();
        let mut efforts: BTreeMap<Doubt, (usize, usize)> = BTreeMap::new();
        let mut outline = None;
        while report.cases < self.cases {
            let input = self.draw(report.cases).current();
            let recording = self.record(&input, false);
            outline = Some(recording.log.outline);
            taken.extend(recording.log.edges());
            for Suspicion { doubt, .. } in self.suspicions(&input, &recording) {
                let (count, steps) = efforts.entry(doubt).or_default();
                if *count < SHRUNK_INPUTS && *steps < SHRINKING_STEPS {
                    *count += 1;
                    let shrunk = self.shrink(self.draw(report.cases), doubt, steps);
                    let both = suspects.remove(&doubt).into_iter().chain(shrunk);
                    suspects.extend(both.min_by_key(|it| it.size).map(|it| (doubt, it)));
                }
            }
            report.cases += 1;
        }
        report.findings =
            suspects.into_iter().map(|(doubt, it)| self.finding(doubt, it.input)).collect();
        if let Some(outline) = outline {
            let edges = outline.edges.iter().filter(|it| !taken.contains(&(it.0, it.1)));
            report.never_taken =
                edges.map(|it| (outline.states[it.0], outline.states[it.1])).collect();
        }
        report
    }

    /// Each case has a generator of its own, so it can be drawn again for each doubt.
    fn draw(&self, case: usize) -> S::Tree {
        let key = [self.seed, case as u64, 0, 0].map(u64::to_le_bytes);
        let random = TestRng::from_seed(RngAlgorithm::ChaCha, key.as_flattened());
        let config = Config { failure_persistence: None, ..Config::default() };
        let tree = self.inputs.new_tree(&mut TestRunner::new_with_rng(config, random));
        tree.unwrap_or_else(|why| panic!("the strategy gives no input: {why}"))
    }

    fn record(&self, input: &S::Value, keeps_values: bool) -> Recording<R> {
        Mode { max_steps: self.max_steps, keeps_values, is_quiet: true }
            .during(|| (self.record)(input))
    }

    fn suspicions(&self, input: &S::Value, recording: &Recording<R>) -> Vec<Suspicion> {
        let log = &recording.log;
        let fault = self.fault(input, recording).map(|(doubt, headline)| Suspicion {
            doubt,
            headline,
            rows: log.steps.len(),
        });
        let excused = log.outline.edges.iter().filter(|it| it.2 && !self.allows_unwitnessed);
        let edges = excused.filter_map(|&(from, to, _)| {
            let rows = 1 + log.edges().position(|edge| edge == (from, to))?;
            let (from, to) = (log.outline.states[from], log.outline.states[to]);
            let headline = format!("takes the unwitnessed edge `{from} -> {to}`");
            Some(Suspicion { doubt: Doubt::Unwitnessed { from, to }, headline, rows })
        });
        fault.into_iter().chain(edges).collect()
    }

    fn fault(&self, input: &S::Value, recording: &Recording<R>) -> Option<(Doubt, String)> {
        let Some(result) = recording.result() else {
            let (doubt, headline) = match recording.ending() {
                Ending::Panicked(_) => (Doubt::Panic, "panics".to_owned()),
                Ending::WrongInput => {
                    (Doubt::WrongInput, "waits for another kind of input".to_owned())
                }
                _ => (Doubt::Unfinished, format!("does not finish in {} steps", self.max_steps)),
            };
            return Some((doubt, headline));
        };
        if let Some(Reference { function, eq, cell }) = &self.reference {
            let cell = |value: &R| recording.log.outline.shorten_paths(&cell(value));
            let other = match mode::catch(true, || function(input)) {
                Ok(expected) if eq(result, &expected) => None,
                Ok(expected) => Some(format!("gives {}", cell(&expected))),
                Err(panic) => Some(format!("panics: {}", panic.message())),
            };
            if let Some(other) = other {
                let headline = format!("gives {}, but the reference {other}", cell(result));
                return Some((Doubt::Reference, headline));
            }
        }
        let why =
            match mode::catch(true, || self.properties.iter().all(|holds| holds(input, result))) {
                Ok(true) => return None,
                Ok(false) => String::new(),
                Err(panic) => format!(": {}", panic.message()),
            };
        Some((Doubt::Property, format!("breaks a property{why}")))
    }

    /// Gives `None` if the doubt does not come up again.
    fn shrink(
        &self,
        mut tree: S::Tree,
        doubt: Doubt,
        steps: &mut usize,
    ) -> Option<Suspect<S::Value>> {
        let mut smallest = None;
        loop {
            let input = tree.current();
            let recording = self.record(&input, false);
            *steps += STEPS_FOR_A_RUN + recording.steps().len();
            let is_suspect = self.suspicions(&input, &recording).iter().any(|it| it.doubt == doubt);
            if is_suspect {
                smallest = Some((input, recording.steps().len()));
            }
            let has_moved =
                if is_suspect { tree.simplify() } else { smallest.is_some() && tree.complicate() };
            if !has_moved || *steps >= SHRINKING_STEPS {
                return smallest.map(|(input, steps)| Suspect {
                    size: (format!("{input:?}").len(), steps),
                    input,
                });
            }
        }
    }

    fn finding(&self, doubt: Doubt, input: S::Value) -> Finding<S::Value> {
        let recording = self.record(&input, true);
        let (log, suspicions) = (&recording.log, self.suspicions(&input, &recording));
        let mut table = Table::of(log);
        let reference = self.reference.as_ref().filter(|_| log.is_direct);
        let expected =
            reference.and_then(|it| mode::catch(true, || (it.cell)(&(it.function)(&input))).ok());
        table.result = expected.as_deref().or(table.result);
        let suspicion = suspicions.iter().find(|it| it.doubt == doubt);
        table.cut(suspicion.map_or(usize::MAX, |it| it.rows));
        let headline = suspicion.map_or("does not do the same twice", |it| &it.headline);
        let headline = format!("`{}` {headline}", log.outline.name);
        Finding { doubt, headline, trace: table.to_string(), input }
    }
}
