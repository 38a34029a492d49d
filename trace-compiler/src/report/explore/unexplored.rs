//! A program that has not been explored, although it may have something to ask.

use std::env;
use std::path::Path;

use super::question::situation;
use crate::explore::Unexplored;
use crate::probe::slice::{OutsideEffect, Position, Sign};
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
        Unexplored::OutsideEffect(effect) => (
            "not",
            format!("it may have side effects, as {}", evidence(effect)),
            "exploring runs it on invented inputs while it compiles; \
             if that is safe, write `#[from_traces(explore = true)]`",
        ),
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

fn evidence(OutsideEffect { sign, position }: &OutsideEffect) -> String {
    let at = position.as_ref().map(|it| format!(" at {}", place(it))).unwrap_or_default();
    match sign {
        Sign::Standard(path) => format!("it reaches `std::{}`{at}", path.join("::")),
        Sign::Keyword(word) => format!("it reaches `{word}` code{at}"),
        Sign::Crate(name) => format!("it reaches the crate `{name}`{at}"),
        Sign::Macro(name) => format!("it reaches `{name}!`{at}, which may expand to anything"),
        Sign::Attribute(path) => format!("it reaches code that the macro `{path}` writes{at}"),
        Sign::Glob(path) => format!("its names may come from `{path}::*`{at}"),
        Sign::Method { name, supplier } => {
            format!("the method `{name}`{at} may come from `{supplier}`")
        }
        Sign::Unresolved(name) => format!("the definition of `{name}`{at} was not found"),
        Sign::Unreadable if position.is_some() => {
            format!("it may reach the source included{at}, which could not be read")
        }
        Sign::Unreadable => "its place in the crate's source was not found".to_owned(),
    }
}

/// As the compiler writes it, so that a terminal makes a link of it.
fn place(Position { path, line, .. }: &Position) -> String {
    let folder = env::current_dir().and_then(|it| it.canonicalize()).unwrap_or_default();
    let path = path.strip_prefix(folder).ok().or(path.file_name().map(Path::new)).unwrap_or(path);
    format!("{}:{line}", path.display())
}
