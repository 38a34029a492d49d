//! The words for mistakes in names, declarations and the flow.

use super::Diagnostic;
use crate::resolve::Faults;
use crate::resolve::program::Program;
use crate::syntax::Source;

pub fn word(faults: &Faults, _: &Source, _: Option<&Program<'_>>) -> Vec<Diagnostic> {
    faults.0.clone()
}
