//! A situation that no row shows.

use trace_runtime::replay::search::{Question, RunEnd};

use super::trace::{TraceWriter, mishap};
use crate::explore::WaysOut;
use crate::report::phrases::{count, list};
use crate::report::warning::Warning;
use crate::resolve::program::{END, Program, START};
use crate::syntax::tokens::name_of;

/// More false predicates than this are not named one by one.
const FALSE_NAMED: usize = 3;

pub fn word_all(
    writer: &TraceWriter<'_>,
    questions: &[(WaysOut, Question)],
    more: usize,
) -> Vec<Warning> {
    let mut warnings: Vec<_> =
        questions.iter().map(|(ways, question)| word(writer, ways, question)).collect();
    if let Some(last) = warnings.last_mut().filter(|_| more > 0) {
        let name = &writer.program.source.function.sig.ident;
        last.message += &format!(
            "\n`{name}` has {}, which answers to these may settle too",
            count(more, "more question")
        );
    }
    warnings
}

/// "what `gcd` does after `step` when `done()` is true"
pub fn situation(program: &Program<'_>, state: usize, answers: &[(usize, Option<bool>)]) -> String {
    let with = |answer| {
        Vec::from_iter(
            answers.iter().filter(|it| it.1 == answer).map(|it| &program.predicates[it.0].text),
        )
    };
    let say = |names: Vec<&String>, one: &str, several: &str| {
        let verb = if names.len() == 1 { one } else { several };
        (!names.is_empty()).then(|| format!("{} {verb}", list(names, "and")))
    };
    let (true_ones, panicking) =
        (say(with(Some(true)), "is true", "are true"), say(with(None), "panics", "panic"));
    let false_ones = match with(Some(false)) {
        few if few.len() <= FALSE_NAMED => say(few, "is false", "are false"),
        all if all.len() == answers.len() => Some("all predicates are false".to_owned()),
        _ => Some("the other predicates are false".to_owned()),
    };
    let mut clauses: Vec<_> = [true_ones, panicking, false_ones].into_iter().flatten().collect();
    let last = clauses.pop().map(|last| match &clauses[..] {
        [] => format!(" when {last}"),
        [only] if !only.contains(" and ") && !last.contains(" and ") => {
            format!(" when {only} and {last}")
        }
        all => format!(" when {}, and {last}", all.join(", ")),
    });
    let place = if state == START {
        "first".to_owned()
    } else {
        format!("after `{}`", program.flow.states[state].name)
    };
    format!("what `{}` does {place}{}", program.source.function.sig.ident, last.unwrap_or_default())
}

fn word(writer: &TraceWriter<'_>, ways: &WaysOut, question: &Question) -> Warning {
    let (program, run) = (writer.program, &question.run);
    let (met, input) = (&run.situations[question.situation], writer.input(run));
    let name = |state: usize| &program.flow.states[state].name;
    let guard = if question.is_about_edge { "the shared guard" } else { "the inferred guard" };
    let choice = match met.target {
        Some(END) => format!("{guard} ends the run, and on {input} that"),
        Some(target) => format!("{guard} takes `{}`, and on {input} that", name(target)),
        None => format!("on {input}, {guard}"),
    };
    let outcome = match &run.end {
        RunEnd::Finished(Some(debug)) if program.source.function.has_result() => {
            format!("gives {}", writer.result(debug))
        }
        end => mishap(end).unwrap_or("leads to the run below".to_owned()),
    };
    let message = format!(
        "no trace shows {}\n{choice} {outcome}",
        situation(program, met.state, &ways.answers)
    );

    let (trace, ends_well) = (writer.trace(run), mishap(&run.end).is_none());
    let advice = if ends_well {
        "if this run is right, add it; if not, correct it first"
    } else {
        "correct this run and add it"
    };
    let mut helps = vec![format!("{advice}:\n    {trace}")];
    if !ways.share.is_empty() {
        let states = Vec::from_iter(ways.share.iter().map(|&it| &**name(it))).join(" | ");
        helps.push(format!("if these states all decide alike, as their rows do so far, write `flow! {{ {states} -> _; }}`"));
    } else if let Some((row, tested)) = ways.by.as_ref().filter(|_| ends_well) {
        let names =
            Vec::from_iter(tested.iter().map(|&id| name_of(&program.source.predicates[id].name)));
        let reason =
            if names.is_empty() { "no predicate matters" } else { "no other predicate matters" };
        let line = if proc_macro::is_available() { row.first.unwrap().line() } else { 0 };
        helps.push(format!(
            "if {reason} here, put `#[by({})]` on the row `{}` in line {line}",
            names.join(", "),
            name(met.target.unwrap_or(END))
        ));
    }
    if ends_well {
        helps.push(format!(
            "a guard that you write, as in `flow! {{ {} -> …; }}`, is never asked about",
            name(met.state)
        ));
    }
    if program.declaration(met.state).is_some_and(|it| it.input.is_some()) {
        let help = "to ignore every input that no row gives a state, write `flow! { _ -> self; }`";
        helps.extend(program.flow.default.is_none().then(|| help.to_owned()));
    } else if !program.source.function.sig.inputs.is_empty() {
        helps.push("if no caller passes this, say so with `requires = …`".to_owned());
    }
    let fix = writer.fix("add this run as a trace, and check each of its rows", trace);
    Warning { at: program.operation_span(met.state).into(), message, helps, fix }
}
