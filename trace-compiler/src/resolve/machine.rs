//! Which functions can be machines, and which machines can have a fingerprint.

use syn::Safety;

use super::fault::{Fault, FingerprintObstacle, MachineObstacle};
use crate::syntax::Source;
use crate::syntax::derives::{Derives, container_options, last_name};
use crate::syntax::serde::is_among;
use crate::syntax::tokens::{names_in, text};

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

/// A machine with no derive that stores it is sound: a `cfg_attr` may have taken serde's away.
pub fn check_fingerprint(source: &Source) -> Option<Fault<'_>> {
    const STORING: [&str; 6] = ["Archive", "Decode", "Deser", "Encode", "Ser", "Write"];
    const REPLACING: [&str; 5] = ["from", "into", "remote", "transparent", "try_from"];
    let (fingerprint, derives) = (source.options.fingerprint?, Derives::of(source));
    let obstacle = if source.options.machine.is_none() {
        FingerprintObstacle::NoMachine
    } else if derives.has_serde() {
        let option = container_options(source).into_iter().find(|it| is_among(it, &REPLACING))?;
        FingerprintObstacle::Option(text(option.path()))
    } else {
        let mut names = derives.others.iter().map(last_name);
        FingerprintObstacle::Derive(names.find(|name| STORING.iter().any(|it| name.contains(it)))?)
    };
    Some(Fault::NoFingerprint(fingerprint.extent, obstacle))
}
