//! The words for a `trace!` that cannot be read.

use crate::emit::machine::camel_case;
use crate::report::Diagnostic;
use crate::report::phrases::count;
use crate::syntax::tokens::Extent;
use crate::syntax::{MessageFault, RowFault, Side, TraceFault};

const SET_UP: &str = "set-up is Rust statements, and the call ends with `-> result;`";
const ROWS: &str = "a row is `op;`, `op x = 1, y = 2;` or `..;`, or under a header `op | 1 | 2;`";
const ATTRIBUTES: &str = "a row may have doc comments and `#[by(..)]`";
const NEW_ROW: &str = "if a new row begins here, end the last with `;`";

pub fn trace(at: Extent, fault: &TraceFault) -> Diagnostic {
    let say = |message: &str, help: &str| Diagnostic::new(at, message, help);
    match fault {
        TraceFault::NoCall { function } => say(
            &format!("this trace does not call `{function}`"),
            &format!("after any set-up, a trace begins with `{function}(…) -> result;`"),
        ),
        TraceFault::UnreadableSetUp(error) => say(&error.to_string(), SET_UP),
        TraceFault::NotACall { function } => {
            say(&format!("expected a call of `{function}` here"), SET_UP)
        }
        TraceFault::ArgumentCount { function, wanted, given } => say(
            &format!(
                "`{function}` takes {}, but this call gives {given}",
                count(*wanted, "argument")
            ),
            "call it as any other code would",
        ),
        TraceFault::ResultAfterPause => say(
            "this trace stops at a pause, so it has no result",
            "remove the arrow and the result",
        ),
        TraceFault::NoResult { has_inputs } => say(
            "this trace does not say what the call returns",
            if *has_inputs {
                "write `-> result` after the call, or end the trace where the machine waits, with `op(..);`"
            } else {
                "write `-> result` after the call, or `-> _` for any result"
            },
        ),
    }
}

pub fn row(at: Extent, fault: &RowFault) -> Diagnostic {
    let say = |message: &str, help: &str| Diagnostic::new(at, message, help);
    match fault {
        RowFault::NotARow => say("expected a row", ROWS),
        RowFault::NoOperation => say(
            "this row names no operation",
            "a row begins with its operation; a header stands straight after the call",
        ),
        RowFault::UnreadableAttribute(error) => say(&error.to_string(), ATTRIBUTES),
        RowFault::UnknownAttribute => say("a row cannot have this attribute", ATTRIBUTES),
        RowFault::ByOnGap => {
            say("a gap cannot have `#[by]`", "put it on the row that the step leads into")
        }
        RowFault::ByTwice => say("this row has `#[by]` twice", "list all the predicates in one"),
        RowFault::ByWithoutNames => {
            say("`#[by]` takes the names of predicates", "write `#[by(p, q)]`")
        }
        RowFault::CellInGap => say("a gap has no cells", "write `..;`, and the next row after it"),
        RowFault::NoHeader => say(
            "this is a table row, but the trace has no header",
            "name the columns straight after the call, as in `| x | y ;`",
        ),
        RowFault::NotAColumn => say(
            "expected a variable or a field path as the name of this column",
            "a header is `| x | self.len ;`, with no `|` at its end",
        ),
        RowFault::ColumnTwice { column } => {
            say(&format!("the header has `{column}` twice"), "remove one")
        }
        RowFault::NoBar => say(
            "expected `|` or `;` after the operation",
            &format!("under a header, a row is `op | 1 | 2;`; {NEW_ROW}"),
        ),
        RowFault::CellCount { cells, columns } => say(
            &format!(
                "this row has {}, but the header has {}",
                count(*cells, "cell"),
                count(*columns, "column")
            ),
            if cells < columns {
                "write one `|` for each column, and leave the cell blank where nothing changes"
            } else {
                "check that the row ends with `;`, and put a cell that contains `|` in parentheses"
            },
        ),
        RowFault::NotANamedCell => {
            say("expected `variable = value` or `;`", &format!("{ROWS}; {NEW_ROW}"))
        }
        RowFault::NoValue { column } => say(
            &format!("`{column}` has no value here"),
            "write the value after `=`, or `_` for any value",
        ),
        RowFault::CellTwice { column } => {
            say(&format!("this row gives `{column}` twice"), "remove one")
        }
        RowFault::AfterValue(token) => say(
            &format!("expected `;` or the next cell before `{token}`"),
            "end a row with `;`, and separate its cells by `,` or, in a table, by `|`",
        ),
        RowFault::NotAnExpression => {
            say("this is not an expression", "a value is one Rust expression, or `_` for any value")
        }
        RowFault::AboutNoFloat => say(
            "`~` needs a float in digits, which say how near the value must be",
            "write it as in `~2.0`, `~-1.5e-3`, `Some(~0.33)` or `~[0.5, 1.41]`; other values are exact, and take no `~`",
        ),
        RowFault::AboutInInput => say(
            "an input is given to the machine, so it cannot be approximate",
            "remove the `~`; only cells, outputs and results take one",
        ),
        RowFault::NoInputValue => say(
            "this input has no value",
            "write the value that the machine gets, or `..` to stop at this pause",
        ),
        RowFault::NoOutputValue => {
            say("this arrow has no value", "write what the operation hands out, or `_`")
        }
        RowFault::AfterPause => say(
            "the trace stops at this pause, so nothing can follow",
            "give the input, or remove the rest",
        ),
        RowFault::Message(fault) => message(at, fault),
    }
}

fn message(at: Extent, fault: &MessageFault) -> Diagnostic {
    let say = |message: &str, help: &str| Diagnostic::new(at, message, help);
    let words = |side| match side {
        Side::Input => ("inputs", "Input"),
        Side::Output => ("outputs", "Output"),
    };
    match fault {
        MessageFault::MixedAndComputed(side) => say(
            &format!(
                "the machine's {} differ in type, so they must be written out here",
                words(*side).0
            ),
            &format!("write a list of variants of the machine's `…{}` enum", words(*side).1),
        ),
        MessageFault::AboutInComputed => {
            say("only outputs that are written out can have a `~`", "write them as `[~0.5, ~1.41]`")
        }
        MessageFault::Empty => {
            say("this message has no input", "to skip the steps before the next input, write `..;`")
        }
        MessageFault::TakesNoInput => say(
            "this gap gives inputs, but no operation takes one",
            "write `..;`; only a machine has inputs",
        ),
        MessageFault::HandsOutNothing => {
            say("no operation hands out a value", "remove the arrow and the outputs")
        }
        MessageFault::Unwrapped { side, example } => {
            let (noun, suffix) = words(*side);
            let variant = camel_case(&example.to_string());
            say(
                &format!(
                    "the machine's {noun} differ in type, so this one must name its operation"
                ),
                &format!(
                    "wrap it in its variant of the machine's `…{suffix}` enum, as in `{variant}(…)`"
                ),
            )
        }
        MessageFault::AfterGap => say(
            "this gap leaves open where the message after it begins",
            "remove it: a message covers the steps before its first input too",
        ),
        MessageFault::NoInputAfter => say(
            "a message runs until the machine waits again, so the next row must give an input",
            "to write this step as a row, take the last input out of the message and give it in a row too",
        ),
    }
}
