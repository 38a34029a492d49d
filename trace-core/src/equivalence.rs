//! Whether two programs choose the same operations on every sequence of predicate words.
//!
//! Programs that do produce the same traces in every model. The converse can fail in a given
//! model: it may never show the words that tell them apart, or two operations may act alike.

use std::collections::BTreeSet;

use crate::budget::Budget;
use crate::logic::{Assignment, Definitions, Formula};
use crate::program::{Program, RunError};

/// A run that two programs share until its last word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    /// The word at the start and after each operation. A predicate with no value does not matter.
    pub words: Vec<Assignment>,
    /// The operations that both programs do.
    pub operations: Vec<usize>,
    /// The operation that each does on the last word; `None` if it ends.
    pub next: [Option<usize>; 2],
}

/// A shortest run that tells two programs apart, or `None` if they are equivalent.
///
/// Only words that `definitions` allows count. It is an error if the comparison reaches a state,
/// of either program, in which two guards can hold at once.
///
/// ```
/// use trace_core::logic::{Definitions, Formula::Atom};
/// use trace_core::{budget::Budget, equivalence::difference, program::Program};
///
/// let mut once = Program::new();
/// let state = once.add_state(7);
/// once.add_edge(Program::START, state, Atom(0));
/// let mut repeat = once.clone();
/// repeat.add_edge(state, state, Atom(0));
///
/// let found = difference(&once, &repeat, &Definitions::default(), &mut Budget::new(1000))?;
/// let found = found.unwrap();
/// assert_eq!((found.operations, found.next), (vec![7], [None, Some(7)]));
/// # Ok::<(), trace_core::program::RunError>(())
/// ```
pub fn difference(
    a: &Program,
    b: &Program,
    definitions: &Definitions,
    budget: &mut Budget,
) -> Result<Option<Difference>, RunError> {
    let start = [Program::START; 2];
    let mut visits = vec![Visit { states: start, from: 0, word: Vec::new() }];
    let mut seen = BTreeSet::from([start]);
    let mut at = 0;
    while let Some(&Visit { states, .. }) = visits.get(at) {
        let ways_a = ways_out(a, states[0], definitions, budget)?;
        let ways_b = ways_out(b, states[1], definitions, budget)?;
        for (to_a, guard_a) in &ways_a {
            for (to_b, guard_b) in &ways_b {
                let both = Formula::All(vec![guard_a.clone(), guard_b.clone()]);
                let Some(word) = definitions.satisfy(&both, budget)? else { continue };
                let next =
                    [to_a.and_then(|to| a.operation(to)), to_b.and_then(|to| b.operation(to))];
                if next[0] != next[1] {
                    return Ok(Some(retrace(a, &visits, at, word, next)));
                }
                if let Some(states) = to_a.zip(*to_b).map(<[usize; 2]>::from)
                    && seen.insert(states)
                {
                    visits.push(Visit { states, from: at, word });
                }
            }
        }
        at += 1;
    }
    Ok(None)
}

/// A pair of states, and the visit and word by which the breadth-first search came to it.
struct Visit {
    states: [usize; 2],
    from: usize,
    word: Assignment,
}

/// The edges of `state`, and last the way to the end.
fn ways_out(
    program: &Program,
    state: usize,
    definitions: &Definitions,
    budget: &mut Budget,
) -> Result<Vec<(Option<usize>, Formula)>, RunError> {
    let edges: Vec<(usize, &Formula)> = program.edges(state).collect();
    for (index, &(b, guard_b)) in edges.iter().enumerate() {
        for &(a, guard_a) in &edges[..index] {
            let both = Formula::All(vec![guard_a.clone(), guard_b.clone()]);
            if definitions.satisfy(&both, budget)?.is_some() {
                return Err(RunError::Ambiguous { state, targets: [a, b] });
            }
        }
    }
    let end = !Formula::Any(edges.iter().map(|&(_, guard)| guard.clone()).collect());
    Ok(edges.iter().map(|&(to, guard)| (Some(to), guard.clone())).chain([(None, end)]).collect())
}

fn retrace(
    a: &Program,
    visits: &[Visit],
    mut at: usize,
    last: Assignment,
    next: [Option<usize>; 2],
) -> Difference {
    let (mut words, mut operations) = (vec![last], Vec::new());
    while let Some(operation) = a.operation(visits[at].states[0]) {
        operations.push(operation);
        words.push(visits[at].word.clone());
        at = visits[at].from;
    }
    words.reverse();
    operations.reverse();
    Difference { words, operations, next }
}
