//! The words for mistakes in names, declarations and the flow.

mod declarations;
mod flow;
mod traces;

pub use declarations::changed_variable;

use super::Diagnostic;
use crate::resolve::Faults;
use crate::resolve::fault::Fault;
use crate::resolve::program::Program;
use crate::syntax::Source;

pub fn word(faults: &Faults<'_>, source: &Source, _: Option<&Program<'_>>) -> Vec<Diagnostic> {
    let worded = faults.iter().flat_map(|fault| match fault {
        Fault::NoMachine(at, obstacle) => vec![declarations::no_machine(*at, *obstacle)],
        Fault::NoFingerprint(at, obstacle) => vec![declarations::no_fingerprint(*at, obstacle)],
        Fault::Declaration(fault) => vec![declarations::word(fault, source)],
        Fault::Trace(fault) => vec![traces::word(fault, source)],
        Fault::Flow(fault) => flow::word(fault),
        Fault::UnknownState(name, named_in) => vec![flow::unknown_state(name, *named_in, source)],
    });
    worded.collect()
}
