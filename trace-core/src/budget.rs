//! A limit on a search, counted in steps so that every machine gives the same answer.

use std::fmt;

/// The steps that a search may still take.
#[derive(Clone, Debug)]
pub struct Budget {
    left: u64,
}

impl Budget {
    /// A budget of this many steps.
    pub fn new(steps: u64) -> Self {
        Self { left: steps }
    }

    /// A budget that never runs out in practice.
    pub fn unlimited() -> Self {
        Self::new(u64::MAX)
    }

    /// The steps not yet spent.
    pub fn left(&self) -> u64 {
        self.left
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), OutOfSteps> {
        if self.left < steps as u64 {
            self.left = 0;
            return Err(OutOfSteps);
        }
        self.left -= steps as u64;
        Ok(())
    }
}

/// A search has spent its [`Budget`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfSteps;

impl fmt::Display for OutOfSteps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the search ran out of steps")
    }
}

impl std::error::Error for OutOfSteps {}
