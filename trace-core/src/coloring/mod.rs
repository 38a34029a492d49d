//! Restricted colorings with the fewest states, found exactly.
//!
//! A coloring gives each line of each run a state, under these rules:
//!
//! - The start lines share one color, which no other line has.
//! - Lines of one color have one operation.
//! - Lines with the same operation and label share a color; lines with different labels never do.
//! - Lines of one color that [look alike](look_alike) have successors of one color, or both end.
//!
//! No result depends on the order of the runs, apart from the numbers of colors and runs.
//!
//! ```
//! use trace_core::budget::Budget;
//! use trace_core::coloring::{Line, Run, fewest_states};
//!
//! // One operation runs twice, and no predicate tells the first time from the second.
//! let line = Line { operation: 0, label: None, word: vec![] };
//! let run = Run { lines: vec![line; 3], ends: true };
//! let coloring = fewest_states(&[run], &mut Budget::new(1000))?;
//! assert_eq!((coloring.states, coloring.edges), (3, 3));
//! # Ok::<(), trace_core::coloring::Error>(())
//! ```

mod bounds;
mod classes;
mod frontier;
mod lines;
mod search;

use std::fmt;

use crate::budget::{Budget, OutOfSteps};
use classes::Classes;
use lines::Lines;
use search::Search;

/// One line of a run. Line 0 is the start line, whose operation and label are ignored.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line {
    /// The operation that led here.
    pub operation: usize,
    /// Names one of the operation's states. A line with none may join any of them.
    pub label: Option<usize>,
    /// The predicates after the operation. `None`, or no entry, means undefined there.
    pub word: Vec<Option<bool>>,
}

/// What a program can see of a trace.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Run {
    /// The start line, then one line for each step.
    pub lines: Vec<Line>,
    /// Whether the program ends after the last line. If not, that line's word is ignored.
    pub ends: bool,
}

/// A state for each line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coloring {
    /// By run and line. Colors are numbered by first appearance, so the start is 0.
    pub colors: Vec<Vec<usize>>,
    /// The number of colors. The start always counts; `end` is not a state.
    pub states: usize,
    /// The number of edges, with those to `end`.
    pub edges: usize,
}

/// The result of [`smallest`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Smallest {
    /// An admitted coloring with the fewest states, then the fewest edges.
    pub coloring: Coloring,
    /// Another that ties on both, if there is one.
    pub rival: Option<Coloring>,
}

/// Why a search gave no coloring.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// Two lines, each as `(run, line)` and in that order, that must share a color, look alike
    /// and continue differently.
    Conflict([(usize, usize); 2]),
    /// Colorings exist, but none was admitted.
    NoneAdmitted,
    /// The budget ran out.
    OutOfSteps {
        /// No (admitted) coloring has fewer states.
        at_least: usize,
        /// The states of the best (admitted) coloring found.
        at_most: Option<usize>,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Conflict([(run, line), (other_run, other_line)]) => write!(
                f,
                "line {line} of run {run} and line {other_line} of run {other_run} \
                 look alike and continue differently"
            ),
            Self::NoneAdmitted => f.write_str("no coloring was admitted"),
            Self::OutOfSteps { at_least, at_most: None } => {
                write!(f, "{OutOfSteps}; it takes at least {at_least} states")
            }
            Self::OutOfSteps { at_least, at_most: Some(at_most) } => {
                write!(f, "{OutOfSteps}; it takes {at_least} to {at_most} states")
            }
        }
    }
}

impl std::error::Error for Error {}

/// Whether no predicate is defined in both words with different values.
pub fn look_alike(a: &[Option<bool>], b: &[Option<bool>]) -> bool {
    !a.iter().zip(b).any(|pair| matches!(pair, (Some(a), Some(b)) if a != b))
}

/// Finds a coloring with the fewest states.
pub fn fewest_states(runs: &[Run], budget: &mut Budget) -> Result<Coloring, Error> {
    deepen(runs, None, budget)
}

/// Finds a coloring with at most `states` colors, or proves that there is none.
pub fn within(runs: &[Run], states: usize, budget: &mut Budget) -> Result<Option<Coloring>, Error> {
    Ok(Some(deepen(runs, Some(states), budget)?).filter(|coloring| coloring.states <= states))
}

/// Tries ever more states, and falls back on a greedy coloring where that settles the question.
fn deepen(runs: &[Run], limit: Option<usize>, budget: &mut Budget) -> Result<Coloring, Error> {
    let lines = Lines::new(runs, budget).map_err(out_of_steps(1, None))?;
    let mut classes = Classes::forced(&lines, budget)?;
    let clique = bounds::clique(&mut classes, budget).map_err(out_of_steps(1, None))?;
    let at_least = clique.len();
    let greedy = bounds::first_fit(&mut classes, budget).map_err(out_of_steps(at_least, None))?;
    let last = match limit {
        Some(limit) if greedy.states <= limit => return Ok(greedy),
        Some(limit) => limit,
        None => greedy.states - 1,
    };
    for states in at_least..=last {
        let found = Search::new(&mut classes, &clique, states).next(usize::MAX, budget);
        if let Some(coloring) = found.map_err(out_of_steps(states, Some(greedy.states)))? {
            return Ok(coloring);
        }
    }
    Ok(greedy)
}

/// Finds, among the colorings that `admits` accepts, one with the fewest states, then the fewest
/// edges, and a rival if there is a tie.
///
/// `admits` sees a coloring at most once, and only if it would beat the best so far or be its
/// first rival. Each call costs as many steps as there are lines.
pub fn smallest(
    runs: &[Run],
    admits: &mut dyn FnMut(&Coloring) -> bool,
    budget: &mut Budget,
) -> Result<Smallest, Error> {
    let lines = Lines::new(runs, budget).map_err(out_of_steps(1, None))?;
    let mut classes = Classes::forced(&lines, budget)?;
    let clique = bounds::clique(&mut classes, budget).map_err(out_of_steps(1, None))?;
    for states in clique.len()..=classes.roots().len() {
        let mut search = Search::new(&mut classes, &clique, states);
        let mut best: Option<Smallest> = None;
        let mut max_edges = usize::MAX;
        while let Some(coloring) = search
            .next(max_edges, budget)
            .map_err(out_of_steps(states, best.is_some().then_some(states)))?
        {
            if !admits(&coloring) {
                continue;
            }
            max_edges = coloring.edges;
            match &mut best {
                Some(best) if best.coloring.edges == coloring.edges => {
                    best.rival = Some(coloring);
                    // Two colorings differ in a line that an edge leads to, so there is an edge.
                    max_edges -= 1;
                }
                _ => best = Some(Smallest { coloring, rival: None }),
            }
        }
        if let Some(best) = best {
            return Ok(best);
        }
    }
    Err(Error::NoneAdmitted)
}

fn out_of_steps(at_least: usize, at_most: Option<usize>) -> impl Fn(OutOfSteps) -> Error {
    move |_| Error::OutOfSteps { at_least, at_most }
}
