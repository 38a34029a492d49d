//! Whether any tree exists.
//!
//! A tree for a group also serves every part of it, so no permitted test is ever a wrong turn.

use super::table::{Group, Table};
use crate::budget::{Budget, OutOfSteps};

pub(super) enum Outcome {
    /// The size of some tree.
    Tests(usize),
    Conflict([usize; 2]),
}

pub(super) fn split(
    table: &mut Table<'_>,
    group: &Group,
    budget: &mut Budget,
) -> Result<Outcome, OutOfSteps> {
    if table.bound(group) == 0 {
        return Ok(Outcome::Tests(0));
    }
    let (mut best, mut fewest) = (None, u64::MAX);
    for predicate in 0..table.predicates {
        let Some(sides) = table.split(group, predicate, budget)? else { continue };
        let pairs = table.mixed_pairs(&sides[0]) + table.mixed_pairs(&sides[1]);
        if pairs < fewest {
            (best, fewest) = (Some(sides), pairs);
        }
    }
    let Some(sides) = best else { return Ok(Outcome::Conflict(table.culprits(group))) };
    let mut tests = 1;
    for side in &sides {
        match split(table, side, budget)? {
            Outcome::Tests(more) => tests += more,
            conflict => return Ok(conflict),
        }
    }
    Ok(Outcome::Tests(tests))
}
