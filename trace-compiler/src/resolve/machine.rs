//! Which functions can be machines.

use syn::Safety;

use crate::errors::Errors;
use crate::syntax::Source;
use crate::syntax::tokens::names_in;

pub fn can_be_machine(source: &Source) -> bool {
    let errors = &mut Errors::default();
    check(source, errors);
    errors.is_empty()
        || source.function.sig.receiver().is_none()
            && source.operations.iter().all(|it| it.input.is_none())
}

/// Reports what a machine cannot be.
pub fn check(source: &Source, errors: &mut Errors) {
    let (Some(machine), sig) = (&source.options.machine, &source.function.sig) else { return };
    let (what, help) = if sig.receiver().is_some() || source.owner().is_some() {
        ("a method", "make it a free function; the machine is a type with methods of its own")
    } else if sig.asyncness.is_some() {
        ("an `async fn`", "remove `async`, and make what it awaits an input")
    } else if matches!(sig.safety, Safety::Unsafe(_)) {
        ("an `unsafe fn`", "remove `unsafe`, and use `unsafe` blocks in the operations")
    } else if names_in(&sig.inputs).contains("impl") || names_in(&sig.output).contains("impl") {
        ("a function with `impl Trait`", "write a type parameter or the type itself")
    } else if source.operations.iter().all(|it| it.input.is_none() && it.is_sound) {
        (
            "a program with no input",
            "give an operation a parameter, as in `#[op] fn read(input: u8)`",
        )
    } else {
        return;
    };
    errors.add(machine.extent, format!("{what} cannot be a machine"), help);
}
