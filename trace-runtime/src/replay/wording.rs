//! The words for each way in which a run and a trace can disagree.

use super::outcome::{Activity, Cause, Ending, Finding, Progress, Site};
use super::script::{Names, RowStep};
use super::text::is_clipped;

/// A cell that does not hold.
pub enum Miss {
    Cell { place: usize, expected: String, actual: String },
    Blank { place: usize, before: Option<String>, actual: String },
    Unassigned { place: usize },
    OutOfSight { place: usize },
}

impl Miss {
    pub fn place(&self) -> usize {
        match *self {
            Miss::Cell { place, .. }
            | Miss::Blank { place, .. }
            | Miss::Unassigned { place }
            | Miss::OutOfSight { place } => place,
        }
    }
}

/// The run at the moment of a finding.
pub struct Scene<'a> {
    pub names: &'a Names,
    pub state: usize,
    pub steps: usize,
    pub answers: &'a [(usize, bool)],
    pub matched: &'a [(usize, String)],
    pub before: Vec<Option<String>>,
    pub now: Vec<Option<String>>,
}

impl Scene<'_> {
    fn name(&self) -> &str {
        &self.names.states[self.state]
    }

    fn values(&self, title: &str, values: &[Option<String>]) -> String {
        let mut known = Vec::new();
        for (place, value) in self.names.places.iter().zip(values) {
            known.extend(
                value
                    .as_ref()
                    .filter(|_| !place.starts_with(Names::OUTPUT))
                    .map(|value| format!("{place} = {value}")),
            );
        }
        line(title, &known)
    }

    fn values_before(&self) -> String {
        self.values("before the step", &self.before)
    }

    /// Why the guards went the way they did.
    fn reasons(&self) -> String {
        let mut answers = Vec::new();
        for &(id, answer) in self.answers {
            answers.push(format!("`{}` is {answer}", self.names.predicates[id]));
        }
        for (id, value) in self.matched {
            answers.push(format!("`{}` is {value}", self.names.predicates[*id]));
        }
        line("predicates", &answers) + &self.values("values", &self.now)
    }

    fn step(&self, step: Option<RowStep>) -> String {
        match step {
            Some(RowStep::State(state)) => format!("`{}`", self.names.states[state]),
            Some(RowStep::Like(state)) => format!("`{}`", self.names.operation(state)),
            _ => "`_`".to_owned(),
        }
    }
}

fn line(title: &str, items: &[String]) -> String {
    if items.is_empty() { String::new() } else { format!("\n{title}: {}", items.join(", ")) }
}

fn write(actual: &str) -> String {
    if is_clipped(actual) { "correct the value".to_owned() } else { format!("write `{actual}`") }
}

pub fn wrong_value(scene: &Scene<'_>, row: usize, miss: &Miss) -> Finding {
    let (state, name) = (scene.name(), &scene.names.places[miss.place()]);
    let (message, help) = match miss {
        Miss::Cell { expected, actual, .. } => (
            match name.starts_with(Names::OUTPUT) {
                true => format!("`{state}` hands out {actual}, but the trace expects {expected}"),
                false => format!(
                    "after `{state}`, `{name}` is {actual}, but the trace expects {expected}"
                ),
            },
            format!(
                "if `{state}` is right, {} here; if the trace is right, fix `{state}`",
                write(actual)
            ),
        ),
        Miss::Blank { before, actual, .. } => (
            match before {
                Some(before) => format!("`{state}` changes `{name}` from {before} to {actual}"),
                None => format!("`{state}` sets `{name}` to {actual}"),
            } + ", but this row leaves it blank, which means unchanged",
            format!(
                "{} for `{name}`, or `_` for any value; if it should not change, fix `{state}`",
                write(actual)
            ),
        ),
        Miss::Unassigned { .. } => (
            format!("after `{state}`, `{name}` has no value yet, but the trace gives it one"),
            format!("leave `{name}` blank here, or assign it in `{state}`"),
        ),
        Miss::OutOfSight { .. } => (
            format!("`{name}` cannot be read after `{state}`, so this cell cannot be checked"),
            format!(
                "`{name}` may be moved, mutably borrowed or unassigned there, or `{state}` leaves through a macro; write `_`"
            ),
        ),
    };
    Finding {
        site: Site::Cell(row, miss.place()),
        cause: Cause::Value(scene.state, miss.place()),
        message: message + &scene.values_before(),
        help,
    }
}

/// The run goes to `actual`, where the trace has the row `expected` or no more rows.
pub fn misled(scene: &Scene<'_>, site: Site, actual: usize, expected: Option<RowStep>) -> Finding {
    let (from, to) = (scene.name(), &scene.names.states[actual]);
    let (message, help) = match expected {
        Some(_) => (
            format!(
                "the guards lead from `{from}` to `{to}`, but this row says {}",
                scene.step(expected)
            ),
            format!(
                "if the guards are right, this row is `{to}`; if the trace is right, fix the guards of `{from}`"
            ),
        ),
        None => (
            format!("the trace stops here, but the program goes on from `{from}` to `{to}`"),
            format!(
                "add the missing rows, or `..;` to leave them out; if the run should end, fix the guards of `{from}`"
            ),
        ),
    };
    Finding {
        site,
        cause: Cause::Way(scene.state, actual),
        message: message + &scene.reasons(),
        help,
    }
}

/// A machine waits in `state`, where the trace has the row `expected` or no more rows.
pub fn waits(scene: &Scene<'_>, site: Site, state: usize, expected: Option<RowStep>) -> Finding {
    let (mut finding, name) = (misled(scene, site, state, expected), &scene.names.states[state]);
    if expected.is_none() {
        finding.help = format!("to stop where the machine waits, add the row `{name}(..);`");
    }
    finding
}

pub fn ended(scene: &Scene<'_>, row: usize, expected: Option<RowStep>, ending: Ending) -> Finding {
    let from = scene.name();
    let (how, culprit) = match ending {
        Ending::Return => ("returns from", ""),
        _ => ("ends after", "the guards of "),
    };
    let next = scene.step(expected);
    Finding {
        site: Site::Row(row),
        cause: Cause::Way(scene.state, Names::END),
        message: format!(
            "the trace goes on with {next}, but the program {how} `{from}`{}",
            scene.reasons()
        ),
        help: format!(
            "remove the rows from here on; if the run should go on, fix {culprit}`{from}`"
        ),
    }
}

pub fn gap_never_closes(scene: &Scene<'_>, row: usize, step: Option<RowStep>) -> Finding {
    Finding {
        site: Site::Row(row),
        cause: Cause::Gap,
        message: format!(
            "no step after the gap matches this row\nthe run ends at step {} without coming to {} after the gap begins",
            scene.steps,
            scene.step(step),
        ),
        help: "correct or remove this row, or write out the gap to see where the run differs"
            .to_owned(),
    }
}

pub fn gap_misses(scene: &Scene<'_>, row: usize, misses: &[Miss]) -> Finding {
    let mut differences = Vec::new();
    for miss in misses {
        let name = &scene.names.places[miss.place()];
        differences.push(match miss {
            Miss::Cell { expected, actual, .. } if name.starts_with(Names::OUTPUT) => {
                format!("it hands out {actual}, not {expected}")
            }
            Miss::Cell { expected, actual, .. } => format!("`{name}` is {actual}, not {expected}"),
            Miss::Blank { actual, .. } => {
                format!("`{name}` changes to {actual}, though it is blank")
            }
            Miss::Unassigned { .. } => format!("`{name}` has no value yet"),
            Miss::OutOfSight { .. } => format!("`{name}` cannot be read"),
        });
    }
    Finding {
        site: Site::Row(row),
        cause: Cause::Gap,
        message: format!(
            "no step after the gap matches this row\nthe nearest is step {}, `{}`, where {}{}",
            scene.steps,
            scene.name(),
            differences.join(" and "),
            scene.values_before(),
        ),
        help: "correct this row, or write out the gap to see where the run differs".to_owned(),
    }
}

pub fn wrong_result(scene: &Scene<'_>, expected: &str, actual: &str) -> Finding {
    let values = scene.values("values at the end", &scene.now);
    Finding {
        site: Site::Result,
        cause: Cause::Result,
        message: format!("the result is {actual}, but the trace expects {expected}{values}"),
        help: format!(
            "if the program is right, {} here; if the trace is right, give its rows values to find the step at fault",
            write(actual),
        ),
    }
}

pub fn endless(scene: &Scene<'_>, limit: usize, site: Site) -> Finding {
    Finding {
        site,
        cause: Cause::Endless,
        message: format!(
            "the run does not end: after {limit} steps it is still in this gap, at `{}`{}",
            scene.name(),
            scene.values("values", &scene.now),
        ),
        help: "look for a loop that makes no progress; if the run is that long, raise FROM_TRACES_MAX_STEPS".to_owned(),
    }
}

/// "the operation `step` {does} at this row"
pub fn culprit(names: &Names, progress: Progress, does: &str) -> String {
    let (during, after) = match progress.site {
        _ if progress.in_gap => ("in this gap", "in this gap"),
        Site::Call => ("in this call", "at the start of this call"),
        _ => ("at this row", "after this row"),
    };
    match progress.activity {
        Activity::SetUp => format!("the set-up or an argument of this call {does}"),
        Activity::Lets => format!("the initial value of a variable {does} in this call"),
        Activity::Operation(state) => {
            format!("the operation `{}` {does} {during}", names.states[state])
        }
        Activity::Guard(state) => format!("a guard of `{}` {does} {after}", names.states[state]),
        Activity::Predicate(id) => {
            format!("the predicate `{}` {does} {after}", names.predicates[id])
        }
        Activity::Cell => format!("evaluating or comparing a cell {does} {during}"),
        Activity::Result => format!("the result {does} in this call"),
    }
}

pub fn panicked(scene: &Scene<'_>, progress: Progress, cause: Cause, message: &str) -> Finding {
    if let Cause::NeedsCrate(name) = &cause {
        let message = culprit(scene.names, progress, &format!("needs the crate `{name}`"));
        return Finding { site: progress.site, cause, message, help: USE_TEST_MODE.to_owned() };
    }
    let (values, help) = match progress.activity {
        Activity::Operation(_) => {
            (scene.values_before(), "fix the operation, or the row or guard that leads to it")
        }
        Activity::Guard(_) | Activity::Predicate(_) => {
            (scene.reasons(), "fix it, or test first that it makes sense here")
        }
        _ => (scene.values("values", &scene.now), "a trace must run to its end without a panic"),
    };
    Finding {
        site: progress.site,
        cause,
        message: format!("{}: {message}{values}", culprit(scene.names, progress, "panics")),
        help: help.to_owned(),
    }
}

pub const USE_TEST_MODE: &str = "other crates cannot run at compile time; \
    write `#[from_traces(check = \"test\")]` to check the traces under `cargo test`";
