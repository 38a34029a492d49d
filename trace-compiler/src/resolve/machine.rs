//! Which functions can be machines.

use syn::Safety;

use super::fault::{Fault, MachineObstacle};
use crate::syntax::Source;
use crate::syntax::tokens::names_in;

pub fn can_be_machine(source: &Source) -> bool {
    check(source).is_none()
        || source.function.sig.receiver().is_none()
            && source.operations.iter().all(|it| it.input.is_none())
}

pub fn check(source: &Source) -> Option<Fault<'_>> {
    let (machine, sig) = (source.options.machine.as_ref()?, &source.function.sig);
    let obstacle = if sig.receiver().is_some() || source.owner().is_some() {
        MachineObstacle::Method
    } else if sig.asyncness.is_some() {
        MachineObstacle::Async
    } else if matches!(sig.safety, Safety::Unsafe(_)) {
        MachineObstacle::Unsafe
    } else if names_in(&sig.inputs).contains("impl") || names_in(&sig.output).contains("impl") {
        MachineObstacle::ImplTrait
    } else if source.operations.iter().all(|it| it.input.is_none() && it.is_sound) {
        MachineObstacle::NoInput
    } else {
        return None;
    };
    Some(Fault::NoMachine(machine.extent, obstacle))
}
