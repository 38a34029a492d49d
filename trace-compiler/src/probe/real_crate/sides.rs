//! Which of the two builds this process is, and what it keeps for all programs of the crate.

use std::cell::{Cell, OnceCell, RefCell};
use std::env;

use super::exchange::{Exchange, Plan, VARIABLE};
use super::rounds::Rounds;
use crate::probe::failure::Obstruction;

#[derive(Clone, Copy, PartialEq)]
pub enum BuildRole {
    /// The user's build.
    Outer,
    /// The crate is being built as a probe.
    Inner,
    /// The crate is being checked as the user's build will do, to see whether that fails.
    Rehearsal,
}

pub enum Side {
    /// The rounds begin with the first program that needs them.
    Outer(Box<OnceCell<Result<RefCell<Rounds>, Obstruction>>>),
    Inner {
        exchange: Exchange,
        plan: Plan,
        /// A crate can have only one allocator, so the first harness brings it.
        lacks_allocator: Cell<bool>,
    },
}

impl Side {
    pub fn of_this_process() -> Self {
        let Some(folder) = env::var_os(VARIABLE) else { return Side::Outer(Box::default()) };
        let exchange = Exchange(folder.into());
        let plan = exchange.plan();
        Side::Inner { exchange, lacks_allocator: Cell::new(plan.bounds_heap), plan }
    }

    pub fn role(&self) -> BuildRole {
        match self {
            Side::Outer(_) => BuildRole::Outer,
            Side::Inner { plan, .. } if plan.is_rehearsal => BuildRole::Rehearsal,
            Side::Inner { .. } => BuildRole::Inner,
        }
    }
}
