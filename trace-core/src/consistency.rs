//! Whether some program, or some small program, produces a set of traces.

use std::collections::{BTreeMap, VecDeque};
use std::fmt;

use crate::budget::Budget;
use crate::coloring::{self, Run};
use crate::model::{ExtendedTrace, Model, Word};
use crate::program::{Program, cube};

/// Why no program produces the traces. A row is `(trace, index of a machine state)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inconsistent {
    /// This trace has no machine state.
    Empty(usize),
    /// No operation leads from this row to the next.
    NoOperation((usize, usize)),
    /// No program can tell these rows apart, yet only some of them are last, or no one operation
    /// leads on from all. None can be left out. They are two, unless several operations fit a step.
    Conflict(Vec<(usize, usize)>),
}

impl fmt::Display for Inconsistent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |(trace, row): &(usize, usize)| format!("row {row} of trace {trace}");
        match self {
            Self::Empty(trace) => write!(f, "trace {trace} is empty"),
            Self::NoOperation(row) => write!(f, "no operation leads on from {}", show(row)),
            Self::Conflict(rows) => {
                let rows: Vec<String> = rows.iter().map(show).collect();
                write!(f, "{} look alike and continue differently", rows.join(" and "))
            }
        }
    }
}

impl std::error::Error for Inconsistent {}

/// A tree-shaped program that produces the plain `traces`. Where several operations fit, it has
/// the first.
///
/// ```
/// use trace_core::consistency::{Inconsistent, witness};
/// use trace_core::model::CounterMachine;
///
/// // The machine can only ask for zero, so it cannot count down from 2 but up from 5.
/// let traces = [[vec![2], vec![1]], [vec![5], vec![6]]];
/// let conflict = Inconsistent::Conflict(vec![(0, 0), (1, 0)]);
/// assert_eq!(witness(&CounterMachine { registers: 1 }, &traces), Err(conflict));
/// ```
pub fn witness<M: Model>(
    model: &M,
    traces: &[impl AsRef<[M::State]>],
) -> Result<Program, Inconsistent> {
    let traces: Vec<&[M::State]> = traces.iter().map(AsRef::as_ref).collect();
    if let Some(empty) = traces.iter().position(|trace| trace.is_empty()) {
        return Err(Inconsistent::Empty(empty));
    }
    let mut program = Program::new();
    let mut queue = VecDeque::from([(Program::START, 0, Vec::from_iter(0..traces.len()))]);
    while let Some((state, row, members)) = queue.pop_front() {
        let mut groups: BTreeMap<Word, Vec<usize>> = BTreeMap::new();
        for trace in members {
            groups.entry(model.word(&traces[trace][row])).or_default().push(trace);
        }
        for (word, group) in groups {
            let moves: Vec<Moves> =
                group.iter().map(|&trace| moves(model, &traces[trace][row..])).collect();
            if let Some(stuck) = moves.iter().position(Vec::is_empty) {
                return Err(Inconsistent::NoOperation((group[stuck], row)));
            }
            let Some(shared) = shared_move(&moves) else {
                let rows = culprits(&moves).into_iter().map(|index| (group[index], row));
                return Err(Inconsistent::Conflict(rows.collect()));
            };
            if let Some(operation) = shared {
                let next = program.add_state(operation);
                program.add_edge(state, next, cube(word.into_iter().map(Some)));
                queue.push_back((next, row + 1, group));
            }
        }
    }
    Ok(program)
}

/// A program with the fewest states that produces the extended `traces`.
pub fn synthesize<M: Model>(
    model: &M,
    traces: &[ExtendedTrace<M::State>],
    budget: &mut Budget,
) -> Result<Program, coloring::Error> {
    let runs: Vec<Run> = traces.iter().map(|trace| trace.to_run(model)).collect();
    Ok(Program::from_coloring(&runs, &coloring::fewest_states(&runs, budget)?))
}

/// Whether a program with at most `k` states produces the extended `traces`.
///
/// The only error is that the budget ran out with `k` between the bounds.
pub fn is_k_consistent<M: Model>(
    model: &M,
    traces: &[ExtendedTrace<M::State>],
    k: usize,
    budget: &mut Budget,
) -> Result<bool, coloring::Error> {
    let runs: Vec<Run> = traces.iter().map(|trace| trace.to_run(model)).collect();
    match coloring::within(&runs, k, budget) {
        Err(coloring::Error::Conflict(_)) => Ok(false),
        found => Ok(found?.is_some()),
    }
}

/// The operations that explain a step, or `None` alone for ending.
type Moves = Vec<Option<usize>>;

fn moves<M: Model>(model: &M, rest: &[M::State]) -> Moves {
    let [state, next, ..] = rest else { return vec![None] };
    let fits = |&operation: &usize| model.apply(operation, state) == *next;
    (0..model.operations()).filter(fits).map(Some).collect()
}

fn shared_move<'a>(rows: impl IntoIterator<Item = &'a Moves>) -> Option<Option<usize>> {
    let mut rows = rows.into_iter();
    let mut shared = rows.next()?.clone();
    for row in rows {
        shared.retain(|next| row.contains(next));
    }
    shared.first().copied()
}

/// Indices of rows that share no move: a pair if there is one, and never more than it takes.
fn culprits(rows: &[Moves]) -> Vec<usize> {
    let clash = |indices: &[usize]| shared_move(indices.iter().map(|&it| &rows[it])).is_none();
    let mut firsts = BTreeMap::new();
    for (index, row) in rows.iter().enumerate() {
        firsts.entry(row).or_insert(index);
    }
    let mut kept: Vec<usize> = firsts.into_values().collect();
    kept.sort_unstable();
    let mut pairs = (0..kept.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
    if let Some((a, b)) = pairs.find(|&(a, b)| clash(&[kept[a], kept[b]])) {
        return vec![kept[a], kept[b]];
    }
    for index in (0..kept.len()).rev() {
        let row = kept.remove(index);
        if !clash(&kept) {
            kept.insert(index, row);
        }
    }
    kept
}
