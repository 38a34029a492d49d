//! The words for a probe that cannot be built, or only in part.

use proc_macro2::Span;
use trace_runtime::replay::wording::USE_TEST_MODE;

use super::diagnostic::Diagnostic;
use super::phrases::list;
use super::resolve::changed_variable;
use super::warning::Warning;
use crate::invocation::settings::{NO_PROBE, RUSTC};
use crate::probe::slice::{Loss, LossKind};
use crate::probe::{CellError, Failure, Obstruction, ProbeFault, ToolError};
use crate::resolve::program::Program;
use crate::syntax::Source;
use crate::syntax::tokens::Extent;

const TEST_MODE: &str =
    "write `#[from_traces(check = \"test\")]` to check the traces under `cargo test`";

/// How many of a slice's losses a warning lists.
const LOSSES_SHOWN: usize = 3;

pub fn word(fault: &ProbeFault, program: &Program<'_>) -> Diagnostic {
    match fault {
        ProbeFault::NeedsCrate { at, word, name } => {
            let subject = word.as_ref().map_or("this code".to_owned(), |word| format!("`{word}`"));
            Diagnostic::new(*at, format!("{subject} needs the crate `{name}`"), USE_TEST_MODE)
        }
        ProbeFault::GlobNeedsCrate { at, word, name } => Diagnostic::new(
            *at,
            format!("`{word}` is not in this crate, so it seems to need the crate `{name}`"),
            USE_TEST_MODE,
        ),
        ProbeFault::PredicateChanges { at, predicate, variable } => {
            changed_variable(&program.predicates[*predicate], variable, *at)
        }
        ProbeFault::InCall { at, message } => {
            Diagnostic::new(*at, message, "a trace's set-up and call are ordinary Rust")
        }
        ProbeFault::InCell { at, place, kind, message } => {
            let (message, help) = in_cell(program, *place, *kind, message);
            Diagnostic::new(*at, message, help)
        }
        ProbeFault::InReference { message } => Diagnostic::new(
            Extent::of(&program.source.options.reference),
            format!("the program cannot be compared with this reference: {message}"),
            match program.source.options.machine {
                Some(_) => {
                    "it takes the machine's arguments and a slice of each type of input, and returns the outputs, which need `Debug`"
                }
                None => {
                    "it needs the program's signature, and the result needs `PartialEq` and `Debug`"
                }
            },
        ),
        ProbeFault::MacroLeavesOperation { at } => Diagnostic::new(
            *at,
            "this macro has a `break` or `continue` that would leave the operation",
            "they act only on loops inside an operation; to choose the next step, set a variable and test it in a guard",
        ),
        ProbeFault::CallsOperation { at, name } => Diagnostic::new(
            *at,
            format!("`{name}` is an operation, which cannot be called"),
            "only guards and rows name operations; put shared code into an ordinary function",
        ),
        ProbeFault::PredicateWithArguments { at, name } => Diagnostic::new(
            *at,
            format!("the predicate `{name}` is called as `{name}()`, with no arguments"),
            format!("write `{name}()`; the variables are in scope in its body"),
        ),
        ProbeFault::UnknownPredicate { at, name, meant } => Diagnostic::new(
            *at,
            format!("there is no predicate `{name}`"),
            format!("did you mean `{meant}()`?"),
        ),
        ProbeFault::CircleOfCalls { name } => Diagnostic::new(
            Span::call_site(),
            format!(
                "this function and `{name}` call each other, and both need their guards inferred"
            ),
            "write the guards of one of them in `flow!`",
        ),
        ProbeFault::CannotRun(error) => Diagnostic::new(
            Span::call_site(),
            format!("the traces cannot be run on this machine: {}", tool(error)),
            format!(
                "set {RUSTC} to a working `rustc`, or {NO_PROBE}=1 to build without checking values"
            ),
        ),
    }
}

fn in_cell(
    program: &Program<'_>,
    place: Option<usize>,
    kind: CellError,
    message: &str,
) -> (String, String) {
    let place = place.map(|place| &program.places[place]);
    let subject = place.map_or("the result".to_owned(), |it| {
        match program.variables[it.variable].is_output() {
            true => "the output".to_owned(),
            false => format!("`{}`", it.column.text),
        }
    });
    let help = match kind {
        CellError::Incomparable => {
            let help = match place.is_some_and(|it| program.variables[it.variable].ty.is_none()) {
                true => "a column needs `PartialEq` and `Debug`; if its type is generic, write that type in its `let`",
                false => "a column and the result need `PartialEq` and `Debug`; derive them, or check a field instead",
            };
            return (format!("{subject} cannot be checked: {message}"), help.to_owned());
        }
        CellError::TypeUnknown => format!(
            "`==` lets the two sides differ in type, so that of {subject} is no hint; \
             write `\"a\"` or `String::from(\"a\")`, say, for `\"a\".into()`"
        ),
        CellError::ChangesType => format!(
            "if the cell is right, write the type in the `let` of {subject}; if the program is right, correct the cell"
        ),
        CellError::NameUnknown => {
            "a cell sees the trace's set-up and the items around the function, but not the variables".to_owned()
        }
        CellError::Other => format!("this is compared with {subject} by `==`"),
    };
    (message.to_owned(), help)
}

/// For a probe that fails although the crate compiles.
pub fn unbuildable(source: &Source, failure: &Failure) -> Diagnostic {
    let name = &source.function.sig.ident;
    let (cause, help) = match failure {
        Failure::Obstructed(obstruction) => (because(obstruction), remedy(obstruction)),
        Failure::Uncompilable { cause, suspects, .. } => {
            let unknown = "the code that the traces reach does not compile on its own";
            let cause = cause.clone().unwrap_or(unknown.to_owned());
            match suspects.is_empty() {
                true => (cause, TEST_MODE.to_owned()),
                false => (
                    format!("{cause}\nthis may need the crate {}", list(suspects, "or")),
                    USE_TEST_MODE.to_owned(),
                ),
            }
        }
        Failure::Faults(_) | Failure::Pending(_) => unreachable!("these failures are no mystery"),
    };
    let message = format!(
        "{cause}\nso the probe cannot be built, and the traces of `{name}` cannot be checked"
    );
    Diagnostic::new(name, message, help)
}

/// For a slice that has errors or `losses`, where the real crate could not be used.
pub fn last_resort(source: &Source, obstruction: Option<&Obstruction>, losses: &[Loss]) -> Warning {
    let name = &source.function.sig.ident;
    let mut message =
        format!("the traces of `{name}` are played without this crate's dependencies");
    message.extend(obstruction.map(|it| format!("\nbecause {}", because(it))));
    for Loss { item, position, kind } in losses.iter().take(LOSSES_SHOWN) {
        let what = match kind {
            LossKind::Derive(name) => format!("`#[derive({name})]` on `{item}`"),
            LossKind::Attribute(name) => format!("`#[{name}]` on `{item}`"),
            LossKind::MacroCall => format!("the call of `{item}!`"),
            LossKind::Impl => format!("`{item}`"),
            LossKind::Method => format!("the method `{item}`"),
            LossKind::Import => format!("the import of `{item}`"),
        };
        let file = position.as_ref().and_then(|it| Some((it.path.file_name()?.display(), it.line)));
        let at = file.map(|(file, line)| format!(" ({file}:{line})")).unwrap_or_default();
        message += &format!("\n{what}{at} is left out, which may change what the code does");
    }
    if let Some(more @ 1..) = losses.len().checked_sub(LOSSES_SHOWN) {
        message += &format!("\nand so are {more} more");
    }
    Warning {
        at: name.into(),
        message,
        helps: vec![obstruction.map_or(TEST_MODE.to_owned(), remedy)],
        fix: None,
    }
}

fn because(obstruction: &Obstruction) -> String {
    match obstruction {
        Obstruction::NotForHost => {
            "this kind of crate cannot be run on the machine that builds it".to_owned()
        }
        Obstruction::NoSource => "the compiler reads this crate from a pipe".to_owned(),
        Obstruction::NoCargo => {
            "the dependencies are not compiled for linking, and there is no cargo to do that"
                .to_owned()
        }
        Obstruction::Dependencies(error) => {
            format!("cargo cannot build the dependencies for this machine: {error}")
        }
        Obstruction::DoesNotBuild { cause, .. } => {
            format!("the crate does not compile as a probe: {cause}")
        }
        Obstruction::ProgramAbsent => {
            "this function is not in the crate as that is built for this machine".to_owned()
        }
        Obstruction::CalleeAbsent => {
            "its traces call a traced function whose guards cannot be inferred first".to_owned()
        }
        Obstruction::Tool(error) => tool(error),
    }
}

fn remedy(obstruction: &Obstruction) -> String {
    match obstruction {
        Obstruction::Dependencies(_) => {
            format!("see that `cargo build --offline` works for this machine, or {TEST_MODE}")
        }
        Obstruction::CalleeAbsent => "write the guards of that function in `flow!`".to_owned(),
        Obstruction::Tool(_) => format!(
            "see that `rustc` can link a program here, or set {NO_PROBE}=1 to build without checking values"
        ),
        _ => TEST_MODE.to_owned(),
    }
}

fn tool(error: &ToolError) -> String {
    match error {
        ToolError::DoesNotStart { program, cause } => {
            format!("`{}` does not start: {cause}", program.display())
        }
        ToolError::Failed { program, status, output } => {
            format!("`{}` failed ({status}): {output}", program.display())
        }
        ToolError::Io(cause) => cause.clone(),
    }
}
