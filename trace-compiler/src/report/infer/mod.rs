//! The words for what the traces disagree with, or leave open.

mod conflict;
mod findings;
mod guards;
mod parts;
mod paste;
mod states;

pub use paste::inferred_flow;

use super::check;
use super::diagnostic::Diagnostic;
use crate::infer::{InferFault, Inferred};
use crate::invocation::settings::Settings;

pub fn word(inferred: &Inferred<'_>, settings: &Settings) -> Vec<Diagnostic> {
    let program = &inferred.program;
    let diagnostics = inferred.faults.iter().flat_map(|fault| match fault {
        InferFault::Check(fault) => vec![check::word(fault, program)],
        InferFault::Naming(fault) => vec![states::word_naming(fault, program)],
        InferFault::Split(fault) => states::word_split(fault, program, settings),
        InferFault::Guard(fault) => guards::word(fault, program, settings),
        InferFault::Disagreement { trace, finding, panicked_at } => {
            vec![findings::disagreement(program, *trace, finding, panicked_at.as_ref())]
        }
        InferFault::WrongResults { trace, finding, others } => {
            vec![findings::wrong_results(program, *trace, finding, *others)]
        }
        InferFault::MissingEdge { at, edge, finding } => {
            vec![findings::missing_edge(program, *at, *edge, finding.as_ref())]
        }
        InferFault::Unfinished { trace } => vec![findings::unfinished(program, *trace)],
    });
    diagnostics.collect()
}
