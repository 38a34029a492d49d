//! What exploring has found.

use std::fmt::{self, Debug, Display};

/// The findings of a search over inputs of the type `I`, and the edges that it missed.
#[must_use = "call `assert_ok`, or look at the findings"]
pub struct Report<I> {
    pub(super) cases: usize,
    pub(super) findings: Vec<Finding<I>>,
    pub(super) never_taken: Vec<(&'static str, &'static str)>,
}

/// The smallest input found for one doubt.
pub struct Finding<I> {
    pub(super) doubt: Doubt,
    pub(super) input: I,
    pub(super) headline: String,
    pub(super) trace: String,
}

/// What is wrong with a run, or may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Doubt {
    /// It panics.
    Panic,
    /// It reaches the step limit.
    Unfinished,
    /// A machine is given the input of another operation.
    WrongInput,
    /// Its result is not the reference's.
    Reference,
    /// A property does not hold.
    Property,
    /// It takes an edge that no trace shows.
    Unwitnessed {
        /// The state that the edge leaves.
        from: &'static str,
        /// The state that it enters.
        to: &'static str,
    },
}

impl<I> Report<I> {
    pub(super) fn new() -> Self {
        Report { cases: 0, findings: Vec::new(), never_taken: Vec::new() }
    }

    /// How many inputs were tried, apart from shrinking.
    pub fn cases(&self) -> usize {
        self.cases
    }

    /// One for each doubt that came up, with `unwitnessed` edges last.
    pub fn findings(&self) -> &[Finding<I>] {
        &self.findings
    }

    /// The edges that none of the cases took, each as the names of its two states.
    pub fn never_taken(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.never_taken.iter().copied()
    }
}

impl<I: Debug> Report<I> {
    /// Makes a test of the search.
    ///
    /// # Panics
    ///
    /// If there is a finding. The message is the whole report.
    #[track_caller]
    pub fn assert_ok(&self) {
        assert!(self.findings.is_empty(), "{self}");
    }
}

impl<I> Finding<I> {
    /// What is wrong.
    pub fn doubt(&self) -> Doubt {
        self.doubt
    }

    /// The input, shrunk.
    pub fn input(&self) -> &I {
        &self.input
    }

    /// The run up to the doubtful step as a `trace!`, with the reference's result if there is one.
    pub fn trace(&self) -> &str {
        &self.trace
    }
}

impl<I: Debug> Display for Finding<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "on {:?}, {}\n\n{}", self.input, self.headline, self.trace)
    }
}

impl<I: Debug> Debug for Finding<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl<I: Debug> Display for Report<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.findings.iter().try_for_each(|finding| writeln!(f, "{finding}\n"))?;
        write!(f, "cases: {}, findings: {}", self.cases, self.findings.len())?;
        self.never_taken().try_for_each(|(from, to)| write!(f, "\nnever taken: {from} -> {to}"))
    }
}

impl<I: Debug> Debug for Report<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
