//! The words for mistakes in the signature, variables, operations and predicates.

use proc_macro2::Span;

use crate::report::Diagnostic;
use crate::resolve::fault::{DeclarationFault, FingerprintObstacle, MachineObstacle, NameKind};
use crate::resolve::program::{Predicate, PredicateKind};
use crate::syntax::Source;
use crate::syntax::tokens::{Extent, name_of};

pub fn word(fault: &DeclarationFault<'_>, source: &Source) -> Diagnostic {
    match fault {
        DeclarationFault::RepeatedVariable(name) => Diagnostic::new(
            name,
            format!("the variable `{}` is declared twice", name_of(name)),
            "rename or remove one",
        ),
        DeclarationFault::ReservedName(name, kind) => {
            let (kind, text) = (noun(*kind), name_of(name));
            let message = format!("{kind} cannot be called `{text}`: every program has that state");
            Diagnostic::new(*name, message, "choose another name")
        }
        DeclarationFault::RepeatedName { name, first } => Diagnostic::new(
            *name,
            format!("there is already {} called `{}`", noun(*first), name_of(name)),
            "rename or remove one",
        ),
        DeclarationFault::PredicateCircle { circle, call } => {
            let ids = circle.iter().chain(&circle[..1]);
            let names: Vec<_> = ids.map(|&id| name_of(&source.predicates[id].name)).collect();
            Diagnostic::new(
                *call,
                format!("predicates are defined in a circle: {}", names.join(" -> ")),
                "break the circle; for recursion, call an ordinary function",
            )
        }
        DeclarationFault::PredicateTooLarge { name, max_tokens } => Diagnostic::new(
            *name,
            format!("with the predicates that it calls, `{name}` has over {max_tokens} tokens"),
            "move some of the work into an ordinary function",
        ),
        DeclarationFault::ChangedVariable { predicate, variable, at } => {
            changed_variable(predicate, variable, *at)
        }
        DeclarationFault::StrayJump(at) => Diagnostic::new(
            *at,
            "this jump has no loop of its own to act on",
            "guards choose the next step; use `return` to leave the function",
        ),
    }
}

/// The probe finds this fault too, where the syntax does not show it.
pub fn changed_variable(predicate: &Predicate<'_>, variable: &str, at: Span) -> Diagnostic {
    let subject = match predicate.kind {
        PredicateKind::Declared(declaration) => format!("the predicate `{}`", declaration.name),
        _ => "this condition".to_owned(),
    };
    let help = "a predicate only asks; make the change in an operation";
    Diagnostic::new(at, format!("{subject} changes the variable `{variable}`"), help)
}

pub fn no_machine(at: Extent, obstacle: MachineObstacle) -> Diagnostic {
    let (subject, help) = match obstacle {
        MachineObstacle::Method => {
            ("a method", "make it a free function; the machine is a type with methods of its own")
        }
        MachineObstacle::Async => {
            ("an `async fn`", "remove `async`, and make what it awaits an input")
        }
        MachineObstacle::Unsafe => {
            ("an `unsafe fn`", "remove `unsafe`, and use `unsafe` blocks in the operations")
        }
        MachineObstacle::ImplTrait => {
            ("a function with `impl Trait`", "write a type parameter or the type itself")
        }
        MachineObstacle::NoInput => (
            "a program with no input",
            "give an operation a parameter, as in `#[op] fn read(input: u8)`",
        ),
    };
    Diagnostic::new(at, format!("{subject} cannot be a machine"), help)
}

pub fn no_fingerprint(at: Extent, obstacle: &FingerprintObstacle) -> Diagnostic {
    let (message, help) = match obstacle {
        FingerprintObstacle::NoMachine => (
            "only a machine has a fingerprint".to_owned(),
            "add `machine`, or remove `fingerprint`",
        ),
        FingerprintObstacle::Derive(name) => (
            format!("only serde checks a fingerprint, and `{name}` does not seem to be serde's"),
            "derive `serde::Serialize` and `serde::Deserialize` by these paths, or remove `fingerprint`",
        ),
        FingerprintObstacle::Option(name) => (
            format!("serde's `{name}` replaces the stored format, which has the fingerprint"),
            "remove one of the two",
        ),
    };
    Diagnostic::new(at, message, help)
}

fn noun(kind: NameKind) -> &'static str {
    match kind {
        NameKind::Operation => "an operation",
        NameKind::Predicate => "a predicate",
        NameKind::Decision => "a decision",
    }
}
