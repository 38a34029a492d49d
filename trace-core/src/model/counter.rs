//! The counter machine, as a ready model.

use super::Model;

/// A machine with some registers, numbered from 0, that each hold a natural number.
///
/// Predicate `r` asks whether register `r` is zero. A machine state must have a value for each
/// register, and an increment past `u64::MAX` panics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CounterMachine {
    /// The number of registers.
    pub registers: usize,
}

impl CounterMachine {
    /// The operation that adds one to `register`.
    pub const fn increment(register: usize) -> usize {
        2 * register
    }

    /// The operation that takes one from `register`, unless it is zero.
    pub const fn decrement(register: usize) -> usize {
        2 * register + 1
    }
}

impl Model for CounterMachine {
    type State = Vec<u64>;

    fn operations(&self) -> usize {
        2 * self.registers
    }

    fn predicates(&self) -> usize {
        self.registers
    }

    fn apply(&self, operation: usize, state: &Vec<u64>) -> Vec<u64> {
        let register = operation / 2;
        let mut next = state.clone();
        next[register] = if operation == Self::increment(register) {
            state[register].checked_add(1).expect("a register overflowed")
        } else {
            state[register].saturating_sub(1)
        };
        next
    }

    fn test(&self, predicate: usize, state: &Vec<u64>) -> bool {
        state[predicate] == 0
    }
}
