//! The words for what cannot be read.

use super::Diagnostic;
use crate::syntax::Faults;

pub fn word(faults: &Faults) -> Vec<Diagnostic> {
    faults.0.clone()
}
