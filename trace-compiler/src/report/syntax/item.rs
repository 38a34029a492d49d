//! The words for faults in the annotated item and its declarations.

use proc_macro2::Ident;

use crate::report::Diagnostic;
use crate::syntax::tokens::Extent;
use crate::syntax::{ItemFault, Marker, SignatureFault, Wrapper};

const FORMS: &str = "put it on a function, or on an inline module with one `#[program]` function";

pub fn item(at: Extent, fault: &ItemFault) -> Diagnostic {
    let say = |message: &str, help: &str| Diagnostic::new(at, message, help);
    match fault {
        ItemFault::NestedTooDeep { limit } => say(
            &format!("brackets are nested more than {limit} deep here"),
            "move the inner part into a function outside this item",
        ),
        ItemFault::Unreadable(error) => {
            say(&error.to_string(), &format!("`#[from_traces]` cannot read this item; {FORMS}"))
        }
        ItemFault::WrongKind => say("`#[from_traces]` does not go on this kind of item", FORMS),
        ItemFault::NoProgram => say(
            "this module has no `#[program]` function",
            "mark the function that holds the variables and the result with `#[program]`",
        ),
        ItemFault::SecondProgram => say(
            "this is a second program in one `#[from_traces]`",
            "give each program a `#[from_traces]` of its own",
        ),
        ItemFault::MisspeltMarker { written, meant } => say(
            &format!("there is no attribute `#[{written}]`"),
            &format!("did you mean `#[{}]`?", meant.name()),
        ),
        ItemFault::MarkerWithArguments(marker) => say(
            &format!("`#[{}]` takes no arguments", marker.name()),
            &format!("write `#[{}]`", marker.name()),
        ),
        ItemFault::MarkedTwice => {
            say("this function is marked twice", "keep one of `#[op]`, `#[pred]` and `#[program]`")
        }
        ItemFault::MisspeltMacro { written, meant } => {
            say(&format!("there is no `{written}!`"), &format!("did you mean `{meant}!`?"))
        }
        ItemFault::SemicolonAfterResult => {
            say("the result expression has a `;` after it", "remove the `;`")
        }
        ItemFault::OneNameForSeveral { option } => say(
            &format!("this `{option}` would give several variables one name"),
            "declare the variable that it is meant for on its own",
        ),
        ItemFault::StrayStatement => say(
            "a statement cannot stand here: the body holds variables, declarations and last the result",
            "move it into an `#[op]`; if it is the result, put it last, with no `;`",
        ),
        ItemFault::Wrapped(Wrapper::AsyncTrait) => say(
            "`#[async_trait]` has rewritten this method, but `#[from_traces]` must come first in the order of attributes",
            "put `#[from_traces]` on a module around the `impl` or the trait, and `#[program]` here",
        ),
        ItemFault::Wrapped(Wrapper::Attribute(name)) => say(
            &format!(
                "`#[{name}]` has rewritten this function, but `#[from_traces]` must come first in the order of attributes"
            ),
            &format!(
                "move `#[from_traces]` above `#[{name}]`; if that stands on an `impl`, put `#[from_traces]` on a module around it, and `#[program]` here"
            ),
        ),
        ItemFault::Wrapped(Wrapper::Unknown) => say(
            "the operations stand in an inner block, and not in the function's body itself",
            "move them out of the block; if another attribute has put them there, change the order so that `#[from_traces]` comes first",
        ),
    }
}

pub fn signature(at: Extent, name: &Ident, marker: Marker, fault: &SignatureFault) -> Diagnostic {
    let say = |message: &str, help: &str| Diagnostic::new(at, message, help);
    let (kind, write, or_wait) = match marker {
        Marker::Predicate => ("a predicate", format!("write `fn {name}() -> bool`"), ""),
        _ => (
            "an operation",
            format!("write `fn {name}()`"),
            "; to wait for input here, write `#[from_traces(machine)]`",
        ),
    };
    match fault {
        SignatureFault::SeveralInputs => {
            say("an operation takes one input at most", "take a tuple, as in `(x, y): (u8, u8)`")
        }
        SignatureFault::OddSink => say(
            "an operation hands out values through an `impl FnMut(T)`",
            "write just that, with one argument and no result; for several arguments, take a tuple",
        ),
        SignatureFault::SinkNotLast => say(
            "an operation takes one closure for its outputs, as its last parameter",
            &format!("write `fn {name}(input: I, output: impl FnMut(T))`"),
        ),
        SignatureFault::SinkAndResult => say(
            &format!("`{name}` hands out values through its closure, so it has no result"),
            "remove the result type, and pass that value to the closure too",
        ),
        SignatureFault::Parameters => say(
            &format!("{kind} takes no parameters"),
            &format!("{write}; the program's variables are in scope in its body{or_wait}"),
        ),
        SignatureFault::Generics => say(
            &format!("{kind} cannot be generic"),
            &format!("{write}; the program's generics are in scope in its body"),
        ),
        SignatureFault::NotBool => say("a predicate returns `bool`", &write),
        SignatureFault::HasResult => say(
            "an operation has no result",
            &format!("{write}; `return` and `?` in its body leave the program's function"),
        ),
    }
}
