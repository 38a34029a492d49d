//! The words for what the traces disagree with, or leave open.

use super::Diagnostic;
use crate::infer::Inferred;
pub use crate::infer::inferred_flow;
use crate::invocation::settings::Settings;

pub fn word(inferred: &Inferred<'_>, _: &Settings) -> Vec<Diagnostic> {
    inferred.faults.0.clone()
}
