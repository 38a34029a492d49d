//! A program that has not been explored, although it may have something to ask.

use super::question::situation;
use crate::explore::Unexplored;
use crate::report::phrases::count;
use crate::report::warning::Warning;
use crate::resolve::program::Program;

pub fn word(
    program: &Program<'_>,
    why: &Unexplored,
    unshown: Option<&(usize, Vec<Option<bool>>)>,
) -> Warning {
    let name = &program.source.function.sig.ident;
    let (verdict, reason, help) = match why {
        Unexplored::OutsideEffect(effect) => {
            let place = effect
                .position
                .as_ref()
                .and_then(|it| Some((it.path.file_name()?.display(), it.line)));
            let place = place.map(|(file, line)| format!(" ({file}:{line})")).unwrap_or_default();
            let reason =
                format!("it may act outside the process, through `{}`{place}", effect.sign);
            (
                "not",
                reason,
                "if it is safe to run on any input, write `#[from_traces(explore = true)]`",
            )
        }
        Unexplored::NoProbe => {
            ("not", "no probe runs for it".to_owned(), "write all its guards in `flow!`")
        }
        Unexplored::NothingVaries => (
            "not",
            "the calls in its traces have no literal to vary".to_owned(),
            "build the arguments of a trace from literals, in its call or its set-up",
        ),
        Unexplored::NoInputAccepted => (
            "not",
            "each varied input breaks `requires`, or panics before the first step".to_owned(),
            "build the arguments of a trace from literals that can have other values",
        ),
        Unexplored::Refused(error) => (
            "not",
            format!("its traces do not compile once they are varied: {error}"),
            "give the variables and the literals of the calls their types",
        ),
        Unexplored::PredicateCrashes => (
            "not",
            "a predicate hangs or crashes after one of the rows".to_owned(),
            "make each predicate safe to evaluate after every step",
        ),
        Unexplored::CalleeAbsent => (
            "not",
            "some input leads to a function that cannot be built for the probe".to_owned(),
            "rule such inputs out with `requires = …`",
        ),
        Unexplored::CutShort { tried } => {
            let reason = format!(
                "the search gave up after {}, as runs were slow, hung or crashed",
                count(*tried, "input")
            );
            ("not fully", reason, "rule such inputs out with `requires = …`")
        }
    };
    let mut message = format!("`{name}` was {verdict} explored: {reason}");
    if let Some((state, answers)) = unshown {
        let answers =
            Vec::from_iter(answers.iter().copied().enumerate().filter(|it| it.1.is_some()));
        message += &format!(
            "\nso its guards may be wrong where no trace shows them, as in {}",
            situation(program, *state, &answers)
        );
    }
    let helps = vec![
        help.to_owned(),
        "to go without exploring and this message, write `explore = false`".to_owned(),
    ];
    Warning { at: name.into(), message, helps, fix: None }
}
