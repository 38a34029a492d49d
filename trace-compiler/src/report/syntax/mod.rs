//! The words for what cannot be read.

mod flow;
mod item;
mod options;
mod trace;

use super::Diagnostic;
use crate::syntax::{Fault, Faults};

pub fn word(faults: &Faults) -> Vec<Diagnostic> {
    let diagnostics = faults.iter().map(|&(at, ref fault)| match fault {
        Fault::Option(fault) => options::option(at, fault),
        Fault::Item(fault) => item::item(at, fault),
        Fault::Signature { name, marker, fault } => item::signature(at, name, *marker, fault),
        Fault::Flow(fault) => flow::line(at, fault),
        Fault::Trace(fault) => trace::trace(at, fault),
        Fault::Row(fault) => trace::row(at, fault),
    });
    diagnostics.collect()
}
