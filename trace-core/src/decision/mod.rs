//! Exact smallest decision trees: how a state's guard is inferred from the rows that leave it.
//!
//! # The rules
//!
//! - The size of a tree is its number of tests.
//! - A tree must send every [`Sample`] to its target, and with it the sample's *cube* if it has
//!   one (see [`Sample::by`]).
//! - A node may test a predicate only if it is defined in every sample whose own values reach
//!   that node. Cubes play no part in this.
//! - If all smallest trees agree on every combination of values that the [`Definitions`] allow,
//!   the result is the one that tests lower predicates first: the least in preorder, yes before
//!   no. If they disagree, the result is [`Error::Ambiguous`].
//!
//! Neither the result nor the steps spent depend on the order of the samples.
//!
//! The search is exponential in the worst case. It is quick where the samples follow a tree of
//! some twenty tests, and slow on noise or where many tests can come in any order: a conjunction
//! of `n` predicates has `2^n` subproblems.
//!
//! ```
//! use trace_core::budget::Budget;
//! use trace_core::decision::{Sample, Tree, smallest_tree};
//! use trace_core::logic::Definitions;
//!
//! // Insertion sort: predicate 0 is `a[i - 1] > a[i]`, which panics where 1, `i == 0`, holds.
//! let (swap, advance) = (0, 1);
//! let samples = [
//!     Sample { values: vec![Some(true), Some(false)], by: None, target: swap },
//!     Sample { values: vec![Some(false), Some(false)], by: None, target: advance },
//!     Sample { values: vec![None, Some(true)], by: None, target: advance },
//! ];
//! let tree = smallest_tree(&samples, &Definitions::default(), &mut Budget::new(10_000))?;
//! let compare = Tree::test(0, Tree::Leaf(swap), Tree::Leaf(advance));
//! assert_eq!(tree, Tree::test(1, Tree::Leaf(advance), compare));
//! # Ok::<(), trace_core::decision::Error>(())
//! ```

mod chain;
mod greedy;
mod regions;
mod rivals;
mod search;
mod table;
mod tree;

use std::fmt;

use self::chain::Chains;
use self::greedy::Outcome;
pub use self::rivals::MOST_RIVALS;
use self::search::{ROOT, Search};
use self::table::Table;
pub use self::tree::Tree;
use crate::budget::{Budget, OutOfSteps};
use crate::logic::{Assignment, Definitions};

/// One row: what the predicates said, and where the run went next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sample {
    /// Each predicate's value, or `None` where it panicked or may not be asked.
    ///
    /// All samples have equally many values. Atoms of the [`Definitions`] with higher numbers are
    /// only parts of definitions, and are never tested.
    pub values: Vec<Option<bool>>,
    /// The predicates on which alone the target depends, if they are known.
    ///
    /// They give the sample a *cube*: every combination of values that the definitions allow and
    /// that agrees with the sample on these predicates. One that is undefined here restricts
    /// nothing.
    pub by: Option<Vec<usize>>,
    /// Where the tree must send this sample.
    pub target: usize,
}

/// Of the smallest trees, the one that tests lower predicates first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FirstTree {
    /// The least in preorder, yes before no.
    pub tree: Tree,
    /// Whether another disagrees with it, or the budget ran out before that was known.
    pub is_tie: bool,
}

/// Why the samples determine no tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// No tree exists. These are the two samples that [`conflict`] finds.
    Conflict([usize; 2]),
    /// The smallest trees disagree.
    Ambiguous {
        /// Two to four smallest trees, of which no two agree. The first is the least in preorder.
        /// Those past the second are left out if finding them takes too many steps.
        rivals: Vec<Tree>,
        /// An allowed combination on which the first two rivals differ. It has an entry for each
        /// predicate, and values only for those on their two paths.
        situation: Assignment,
    },
    /// The budget ran out. Equal bounds mean that the size is known, but not yet the tree.
    OutOfSteps {
        /// No tree has fewer tests.
        at_least: usize,
        /// A tree with this many tests exists.
        at_most: Option<usize>,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Conflict([a, b]) => write!(f, "no test separates samples {a} and {b}"),
            Self::Ambiguous { .. } => f.write_str("the smallest trees disagree"),
            Self::OutOfSteps { at_least, at_most: None } => {
                write!(f, "{OutOfSteps}; a tree needs {at_least} or more tests")
            }
            Self::OutOfSteps { at_least, at_most: Some(at_most) } => {
                write!(f, "{OutOfSteps}; a tree needs {at_least} to {at_most} tests")
            }
        }
    }
}

impl std::error::Error for Error {}

/// Finds the tree that the samples determine, by [the rules](self#the-rules).
///
/// Samples that all have one target give a leaf and spend nothing.
///
/// # Errors
///
/// If no tree exists, if the smallest trees disagree, or if the budget runs out.
///
/// ```
/// use trace_core::budget::Budget;
/// use trace_core::decision::{Error, Sample, smallest_tree};
/// use trace_core::logic::Definitions;
///
/// // No row tells the two predicates apart.
/// let mut samples = [
///     Sample { values: vec![Some(true), Some(true)], by: None, target: 0 },
///     Sample { values: vec![Some(false), Some(false)], by: None, target: 1 },
/// ];
/// let (definitions, budget) = (Definitions::default(), &mut Budget::new(10_000));
/// let Err(Error::Ambiguous { situation, .. }) = smallest_tree(&samples, &definitions, budget)
/// else {
///     panic!("either predicate would do")
/// };
/// assert_eq!(situation, [Some(true), Some(false)]);
///
/// samples[0].by = Some(vec![1]);
/// assert!(smallest_tree(&samples, &definitions, budget).is_ok());
/// ```
///
/// # Panics
///
/// If there are no samples, or if they differ in their number of values.
pub fn smallest_tree(
    samples: &[Sample],
    definitions: &Definitions,
    budget: &mut Budget,
) -> Result<Tree, Error> {
    solve(samples, definitions, budget, |tree| tree, rivals::judge)
}

/// Like [`smallest_tree`], but where the smallest trees disagree it gives the first of them.
///
/// # Errors
///
/// If no tree exists, or if the budget runs out before one is known to be the first.
///
/// # Panics
///
/// If there are no samples, or if they differ in their number of values.
pub fn first_tree(
    samples: &[Sample],
    definitions: &Definitions,
    budget: &mut Budget,
) -> Result<FirstTree, Error> {
    if let Some(chains) = Chains::of(samples) {
        let tree = chains.first_tree();
        let is_tie = tree.tests() > 0 && chains.disagree(definitions, budget).unwrap_or(true);
        return Ok(FirstTree { tree, is_tie });
    }
    let leaf = |tree| FirstTree { tree, is_tie: false };
    solve(samples, definitions, budget, leaf, |search, tree, budget| {
        let is_tie = rivals::has_rival(search, &tree, budget).unwrap_or(true);
        Ok(Ok(FirstTree { tree, is_tie }))
    })
}

/// Gives the first of the smallest trees to `judge`, or to `leaf` if it took no search.
fn solve<T>(
    samples: &[Sample],
    definitions: &Definitions,
    budget: &mut Budget,
    leaf: impl FnOnce(Tree) -> T,
    judge: impl FnOnce(&mut Search<'_>, Tree, &mut Budget) -> Result<Result<T, Error>, OutOfSteps>,
) -> Result<T, Error> {
    let mut targets: Vec<usize> = samples.iter().map(|sample| sample.target).collect();
    targets.sort_unstable();
    targets.dedup();
    let at_least = match targets[..] {
        [] => panic!("a tree needs at least one sample"),
        [target] => return Ok(leaf(Tree::Leaf(target))),
        _ => targets.len() - 1,
    };

    let early = |OutOfSteps| Error::OutOfSteps { at_least, at_most: None };
    let (mut table, all) = Table::new(samples, definitions, budget).map_err(early)?;
    let at_most = match greedy::split(&mut table, &all, budget).map_err(early)? {
        Outcome::Tests(tests) => tests,
        Outcome::Conflict(pair) => return Err(Error::Conflict(pair)),
    };

    let mut search = Search::new(table, all);
    search.solve(budget).and_then(|first| judge(&mut search, first, budget)).unwrap_or_else(
        |OutOfSteps| {
            let at_least = search.bound(ROOT);
            let at_most = if search.is_solved(ROOT) { at_least } else { at_most };
            Err(Error::OutOfSteps { at_least, at_most: Some(at_most) })
        },
    )
}

/// Decides whether any tree exists, without looking for a small one.
///
/// If none does, this gives two samples with different targets, lower index first, that no
/// permitted test separates. They may still differ in a predicate that a third sample beside them
/// leaves undefined, or outside the `by` of one of them.
///
/// ```
/// use trace_core::budget::Budget;
/// use trace_core::decision::{Sample, conflict};
/// use trace_core::logic::Definitions;
///
/// let samples = [(true, 0), (false, 1), (true, 1)]
///     .map(|(value, target)| Sample { values: vec![Some(value)], by: None, target });
/// let found = conflict(&samples, &Definitions::default(), &mut Budget::new(1000));
/// assert_eq!(found, Ok(Some([0, 2])));
/// ```
///
/// # Errors
///
/// If the budget runs out.
///
/// # Panics
///
/// If the samples differ in their number of values.
pub fn conflict(
    samples: &[Sample],
    definitions: &Definitions,
    budget: &mut Budget,
) -> Result<Option<[usize; 2]>, OutOfSteps> {
    if samples.iter().all(|sample| sample.target == samples[0].target) {
        return Ok(None);
    }
    let (mut table, all) = Table::new(samples, definitions, budget)?;
    Ok(match greedy::split(&mut table, &all, budget)? {
        Outcome::Tests(_) => None,
        Outcome::Conflict(pair) => Some(pair),
    })
}
