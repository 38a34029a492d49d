//! What is done for a whole run of bytes.

use super::test::{Measure, Quantity, Test};

pub struct Skip {
    /// The bytes that stay in the loop.
    pub test: Test,
    /// For each of them, in this order.
    pub actions: Vec<Action>,
    /// Pairs that must keep their order, while the first rises or the second falls.
    pub bounds: Vec<(Quantity, Quantity)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    /// `variable = byte`
    Copy(usize),
    /// `variable += 1`
    Count(usize, Direction),
    /// `variable.push(byte)`
    Push(usize),
    /// `buffer[index] = byte`
    Write { buffer: usize, index: usize },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Up,
    Down,
}

/// Why a state with a loop takes its bytes one by one.
pub enum NoSkip {
    Statement(proc_macro2::TokenStream),
    Condition(usize),
    /// The operation of this state hands out a value.
    Output(usize),
    /// The loop changes this variable, and its tests depend on it in a way that cannot be foreseen.
    Unsteady(usize),
    FewBytes,
    ManyTests,
}

impl Action {
    pub fn variable(self) -> usize {
        match self {
            Action::Copy(it) | Action::Count(it, _) | Action::Push(it) => it,
            Action::Write { buffer, .. } => buffer,
        }
    }

    /// What it changes that a test could depend on, and if that is by steps of one, which way.
    pub fn moves(self) -> Option<(Measure, Option<Direction>)> {
        match self {
            Action::Copy(it) => Some((Measure::Value(it), None)),
            Action::Count(it, direction) => Some((Measure::Value(it), Some(direction))),
            Action::Push(it) => Some((Measure::Length(it), Some(Direction::Up))),
            Action::Write { .. } => None,
        }
    }
}
