//! The words for each way in which a run and a trace can disagree.

mod messages;
mod parts;

pub use parts::Wording;

use super::finding::{
    Activity, Cause, Crash, Departure, Difference, Finding, Mismatch, Scene, Site,
};
use super::floats::{rounded, with_constants};
use super::script::{Names, RowStep};
use super::text::is_clipped;
use messages::{departure, place_in_message};

pub const USE_TEST_MODE: &str = "this build cannot link other crates into the probe; \
    write `#[from_traces(check = \"test\")]` to check the traces under `cargo test`";

const NO_MATCH_AFTER_GAP: &str = "no step after the gap matches this row";
const WRITE_OUT_GAP: &str = "write out the gap to see where the run differs";
const FIND_LOOP: &str = "look for a loop that makes no progress";

pub fn word(finding: &Finding, names: &Names) -> Wording {
    let mut wording = word_cause(finding, names);
    wording.notes.splice(..0, finding.scene.fed.as_ref().map(place_in_message));
    wording
}

fn word_cause(finding: &Finding, names: &Names) -> Wording {
    let scene = NamedScene { scene: &finding.scene, names };
    let (state, steps) = (scene.state(), finding.scene.steps);
    match &finding.cause {
        Cause::WrongValue(mismatch) => scene.wrong_value(mismatch).note(scene.values_before()),
        Cause::WrongWay { to, row: Some(row) } => {
            let (to, row) = (&names.states[*to], scene.row(*row));
            let wording = Wording::new(
                format!("the guards lead from `{state}` to `{to}`, but this row says `{row}`"),
                format!("if the guards are right, this row is `{to}`"),
            );
            scene.with_reasons(
                wording.or(format!("if the trace is right, fix the guards of `{state}`")),
            )
        }
        Cause::WrongWay { to, row: None } => scene
            .goes_on(*to, "add the missing rows, or `..;` to leave them out")
            .or(format!("if the run should end, fix the guards of `{state}`")),
        Cause::WaitsAfterLastRow(to) => {
            let row = format!("{}(..);", names.states[*to]);
            scene.goes_on(*to, &format!("to stop where the machine waits, add the row `{row}`"))
        }
        Cause::EndsEarly { row, returns } => {
            let (how, part) =
                if *returns { ("returns from", "") } else { ("ends after", "the guards of ") };
            let row = scene.row(*row);
            let wording = Wording::new(
                format!("the trace goes on with `{row}`, but the program {how} `{state}`"),
                "remove the rows from here on",
            );
            scene.with_reasons(wording.or(format!("if the run should go on, fix {part}`{state}`")))
        }
        Cause::GapNeverCloses(row) => {
            let row = scene.row(*row);
            let note = format!(
                "the run ends at step {steps} without coming to `{row}` after the gap begins"
            );
            Wording::new(
                NO_MATCH_AFTER_GAP,
                format!("correct or remove this row, or {WRITE_OUT_GAP}"),
            )
            .note(Some(note))
        }
        Cause::WrongValuesAfterGap(mismatches) => {
            scene.near_miss(mismatches, &format!("correct this row, or {WRITE_OUT_GAP}"))
        }
        Cause::GapMeetsInput { state, nearest } => {
            let waiting = &names.states[*state];
            let give = "write `..(inputs) -> outputs;`, as in `..(b\"ab\") -> [1, 2];`";
            let give = format!("to run through many inputs, {give}");
            if nearest.is_empty() {
                let headline = format!(
                    "a gap cannot skip an input, and the machine waits in `{waiting}` here"
                );
                return Wording::new(headline, give)
                    .or(format!("to stop here, end the trace with `{waiting}(..);`"))
                    .note(scene.values_now());
            }
            let note = format!(
                "the gap ends where the machine waits in `{waiting}`, as it cannot skip an input"
            );
            scene.near_miss(nearest, "correct this row").note(Some(note)).or(give)
        }
        Cause::InMessage(how) => departure(how, &finding.scene, names).note(match how {
            Departure::WrongOutput { .. } | Departure::ExtraOutput { .. } => scene.values_before(),
            _ => scene.values_now(),
        }),
        Cause::WrongResult { expected, actual } => Wording::new(
            format!("the result is {actual}, but the trace expects {expected}"),
            format!("if the program is right, {}", replace(actual, expected)),
        )
        .or("if the trace is right, give its rows values to find the step at fault")
        .note(scene.values("values at the end", &finding.scene.now)),
        Cause::TooManySteps(limit) => {
            Wording::new(still_in_gap(&format!("{limit} steps"), state), FIND_LOOP)
                .or("if the run is that long, raise FROM_TRACES_MAX_STEPS")
                .note(scene.values_now())
        }
        Cause::Panic(message) => scene.panic(message),
        Cause::NeedsCrate(name) => {
            Wording::new(scene.running_code(&format!("needs the crate `{name}`")), USE_TEST_MODE)
        }
        Cause::NotAllowed => {
            Wording::new("this call does not meet `requires`", "change its arguments")
                .or("if callers may pass them, change `requires`")
        }
        Cause::Crash(crash) => scene.crash(*crash),
    }
}

struct NamedScene<'a> {
    scene: &'a Scene,
    names: &'a Names,
}

impl NamedScene<'_> {
    fn state(&self) -> &str {
        &self.names.states[self.scene.state]
    }

    fn row(&self, step: RowStep) -> &str {
        match step {
            RowStep::State(state) => &self.names.states[state],
            RowStep::Like(state) => self.names.operation(state),
            RowStep::Any => "_",
            RowStep::Gap => "..(…)",
        }
    }

    fn values(&self, title: &str, values: &[Option<String>]) -> Option<String> {
        let shown = values.iter().enumerate().filter(|(place, _)| !self.names.is_output(*place));
        let known = shown.filter_map(|(place, value)| {
            Some(format!("{} = {}", self.names.places[place], value.as_ref()?))
        });
        titled(title, known.collect())
    }

    fn values_before(&self) -> Option<String> {
        self.values("before the step", &self.scene.before)
    }

    fn values_now(&self) -> Option<String> {
        self.values("values", &self.scene.now)
    }

    /// Adds why the guards went the way they did.
    fn with_reasons(&self, wording: Wording) -> Wording {
        let predicates = &self.names.predicates;
        let mut answers = Vec::new();
        for (id, answer) in &self.scene.answers {
            answers.push(format!("`{}` is {answer}", predicates[*id]));
        }
        for (id, value) in &self.scene.matched {
            answers.push(format!("`{}` is {value}", predicates[*id]));
        }
        wording.note(titled("predicates", answers)).note(self.values_now())
    }

    fn goes_on(&self, to: usize, remedy: &str) -> Wording {
        let (from, to) = (self.state(), &self.names.states[to]);
        let headline =
            format!("the trace stops here, but the program goes on from `{from}` to `{to}`");
        self.with_reasons(Wording::new(headline, remedy))
    }

    fn near_miss(&self, mismatches: &[Mismatch], remedy: &str) -> Wording {
        let differences: Vec<_> = mismatches.iter().map(|it| self.difference(it)).collect();
        let (steps, state, differences) =
            (self.scene.steps, self.state(), differences.join(" and "));
        Wording::new(NO_MATCH_AFTER_GAP, remedy)
            .note(Some(format!("the nearest is step {steps}, `{state}`, where {differences}")))
            .note(self.values_before())
    }

    fn wrong_value(&self, Mismatch { place, difference }: &Mismatch) -> Wording {
        let (state, name) = (self.state(), &self.names.places[*place]);
        match difference {
            Difference::Unequal { expected, actual, .. } => {
                let fact = match self.names.is_output(*place) {
                    true => format!("`{state}` hands out {actual}"),
                    false => format!("after `{state}`, `{name}` is {actual}"),
                };
                Wording::new(
                    format!("{fact}, but the trace expects {expected}"),
                    format!("if `{state}` is right, {}", replace(actual, expected)),
                )
                .or(format!("if the trace is right, fix `{state}`"))
            }
            Difference::Changed { before, actual } => {
                let fact = match before {
                    Some(before) => format!("`{state}` changes `{name}` from {before} to {actual}"),
                    None => format!("`{state}` sets `{name}` to {actual}"),
                };
                Wording::new(
                    format!("{fact}, but this row leaves it blank, which means unchanged"),
                    format!("{} for `{name}`, or `_` for any value", write(actual)),
                )
                .or(format!("if it should not change, fix `{state}`"))
            }
            Difference::Unassigned => Wording::new(
                format!("after `{state}`, `{name}` has no value yet, but the trace gives it one"),
                format!("leave `{name}` blank here, or assign it in `{state}`"),
            ),
            Difference::Unreadable => Wording::new(
                format!("`{name}` cannot be read after `{state}`, so this cell cannot be checked"),
                format!(
                    "`{name}` may be moved, mutably borrowed or unassigned there, or `{state}` leaves through a macro; write `_`"
                ),
            ),
        }
    }

    fn difference(&self, Mismatch { place, difference }: &Mismatch) -> String {
        let name = &self.names.places[*place];
        match difference {
            Difference::Unequal { expected, actual, .. } => match self.names.is_output(*place) {
                true => format!("it hands out {actual}, not {expected}"),
                false => format!("`{name}` is {actual}, not {expected}"),
            },
            Difference::Changed { actual, .. } => {
                format!("`{name}` changes to {actual}, though it is blank")
            }
            Difference::Unassigned => format!("`{name}` has no value yet"),
            Difference::Unreadable => format!("`{name}` cannot be read"),
        }
    }

    fn panic(&self, message: &str) -> Wording {
        let (first, rest) = match message.split_once('\n') {
            Some((first, rest)) => (first, Some(rest.to_owned())),
            None => (message, None),
        };
        let headline = format!("{}: {first}", self.running_code("panics"));
        let wording = |remedy| Wording::new(headline, remedy).note(rest);
        match self.scene.progress.activity {
            Activity::Operation(_) => {
                wording("fix the operation, or the row or guard that leads to it")
                    .note(self.values_before())
            }
            Activity::Guard(_) | Activity::Predicate(_) => {
                self.with_reasons(wording("fix it, or test first that it makes sense here"))
            }
            _ => wording("a trace must run to its end without a panic").note(self.values_now()),
        }
    }

    fn crash(&self, crash: Crash) -> Wording {
        let does = |what: &str, remedy: &str| Wording::new(self.running_code(what), remedy);
        match crash {
            Crash::TimedOut { seconds } | Crash::StillInGap { seconds } => {
                let time = format!("{seconds} second{}", if seconds == 1 { "" } else { "s" });
                let wording = match (crash, self.scene.progress.activity) {
                    (Crash::StillInGap { .. }, Activity::Operation(state)) => {
                        Wording::new(still_in_gap(&time, &self.names.states[state]), FIND_LOOP)
                    }
                    _ => does(&format!("is still running after {time}"), FIND_LOOP),
                };
                wording.or("if the trace needs that long, raise FROM_TRACES_MAX_SECONDS")
            }
            Crash::Exit { code } => does(
                &format!("exits the process with code {code}"),
                "return a result or an error instead",
            ),
            Crash::StackOverflow => {
                does("overflows the stack", "look for recursion that does not end")
            }
            Crash::MemoryFault => does(
                "overflows the stack, or touches memory that is not its own",
                "look for recursion that does not end, or for a mistake in `unsafe` code",
            ),
            Crash::OutOfMemory { megabytes } => does(
                &format!("needs more than {megabytes} MB of memory"),
                "look for something that grows without end",
            )
            .or("if the trace needs that much, raise FROM_TRACES_MAX_MEGABYTES"),
            Crash::Abort => does("aborts the process", "a trace must run to its end"),
        }
    }

    /// "the operation `step` {does} at this row"
    fn running_code(&self, does: &str) -> String {
        let (progress, Names { states, predicates, .. }) = (self.scene.progress, self.names);
        let (during, after) = match progress.site {
            _ if self.scene.fed.is_some() => ("in this message", "in this message"),
            _ if progress.in_gap => ("in this gap", "in this gap"),
            Site::Call => ("in this call", "at the start of this call"),
            _ => ("at this row", "after this row"),
        };
        match progress.activity {
            Activity::SetUp => format!("the set-up or an argument of this call {does}"),
            Activity::Lets => format!("the initial value of a variable {does} in this call"),
            Activity::Operation(it) => format!("the operation `{}` {does} {during}", states[it]),
            Activity::Guard(it) => format!("a guard of `{}` {does} {after}", states[it]),
            Activity::Predicate(it) => format!("the predicate `{}` {does} {after}", predicates[it]),
            Activity::Cell => format!("evaluating or comparing a cell {does} {during}"),
            Activity::Result => format!("the result {does} in this call"),
        }
    }
}

fn titled(title: &str, items: Vec<String>) -> Option<String> {
    (!items.is_empty()).then(|| format!("{title}: {}", items.join(", ")))
}

fn write(actual: &str) -> String {
    match with_constants(actual, |name| format!("f64::{name}")) {
        _ if is_clipped(actual) => "correct the value".to_owned(),
        value if value == actual => format!("write `{value}`"),
        value => format!("write `{value}` (or its like for `f32`)"),
    }
}

fn replace(actual: &str, expected: &str) -> String {
    let about = rounded(actual, expected).filter(|_| !is_clipped(actual));
    let about = about.map(|it| with_constants(&it, |name| format!("f64::{name}")));
    let about = about.map(|it| format!(", or `{it}` for a value that rounds to that"));
    format!("{} here{}", write(actual), about.unwrap_or_default())
}

fn still_in_gap(limit: &str, state: &str) -> String {
    format!("the run does not end: after {limit} it is still in this gap, at `{state}`")
}
