//! The words for traces that do not fit the declarations.

use proc_macro2::Ident;

use crate::report::Diagnostic;
use crate::report::phrases::{did_you_mean, list};
use crate::resolve::fault::{RowMismatch, TraceFault};
use crate::syntax::Source;
use crate::syntax::tokens::{Extent, name_of};

pub fn word(fault: &TraceFault<'_>, source: &Source) -> Diagnostic {
    match fault {
        TraceFault::NoTrace => {
            let name = &source.function.sig.ident;
            let help = format!(
                "add a run, such as `trace! {{ {name}(…) -> result; first_step; second_step; }}`"
            );
            Diagnostic::new(name, format!("`{name}` has no trace"), help)
        }
        TraceFault::UnknownVariable { name: ident, variables, places } => {
            let name = name_of(ident);
            let otherwise = match &variables[..] {
                [] => format!("declare it in the body, as `let {name}: Type;`"),
                [only] => format!("the only variable is `{only}`"),
                variables => format!("the variables are {}", list(variables, "and")),
            };
            let known: Vec<&str> = places.iter().map(String::as_str).collect();
            let help = did_you_mean(&name, &known, otherwise);
            Diagnostic::new(*ident, format!("there is no variable `{name}`"), help)
        }
        TraceFault::UnknownPredicate(ident) => {
            let name = name_of(ident);
            let declared: Vec<_> = source.predicates.iter().map(|it| name_of(&it.name)).collect();
            let known: Vec<&str> = declared.iter().map(String::as_str).collect();
            let help =
                did_you_mean(&name, &known, "`#[by]` names functions that are marked `#[pred]`");
            Diagnostic::new(*ident, format!("there is no predicate `{name}`"), help)
        }
        TraceFault::Row { row, operation, mismatch } => row_mismatch(*row, operation, *mismatch),
    }
}

fn row_mismatch(row: Extent, name: &Ident, mismatch: RowMismatch) -> Diagnostic {
    let (message, help) = match mismatch {
        RowMismatch::MissingInput => (
            format!("`{name}` takes an input, but this row gives none"),
            format!("write `{name}(value)`, or `{name}(..)` as the last row to stop at this pause"),
        ),
        RowMismatch::ExtraInput => {
            (format!("`{name}` takes no input"), format!("write `{name}` without parentheses"))
        }
        RowMismatch::MissingOutput => (
            format!("`{name}` hands out a value, but this row does not say which"),
            format!("write `{name} -> value`, or `{name} -> _` for any value"),
        ),
        RowMismatch::NoList => (
            format!("`{name}` hands out any number of values, but this row does not list them"),
            "write `-> [first, second]` or `-> b\"bytes\"`; `-> []` for none, or `-> _` for any"
                .to_owned(),
        ),
        RowMismatch::ExtraOutput => {
            (format!("`{name}` hands out nothing"), "remove the arrow and its value".to_owned())
        }
    };
    Diagnostic::new(row, message, help)
}
