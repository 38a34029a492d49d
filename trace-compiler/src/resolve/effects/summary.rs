//! What is known of a piece of code once it has been walked.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::Span;

pub type Variables = BTreeSet<usize>;

/// The variables assigned on every path to a point, or `None` if no path leads there.
pub type Assigned = Option<Variables>;

#[derive(Clone, Default)]
pub struct Effects {
    /// Surely read before anything here could have assigned them.
    pub reads: BTreeMap<usize, Span>,
    /// Perhaps read before they are assigned.
    pub uses: BTreeMap<usize, Span>,
    pub mentions: Variables,
    /// Assigned or mutably borrowed, in whole or in part.
    pub changes: BTreeMap<usize, Span>,
    pub may_move: Variables,
    /// Receivers of methods that might take `self`.
    pub may_consume: Variables,
    /// Those with a field that is used by value.
    pub may_split: Variables,
    pub loans: Vec<Loan>,
    pub may_assign: Variables,
    /// At the end of the code.
    pub assigns: Assigned,
    /// At each `return` and `?`.
    pub assigns_on_exit: Assigned,
    /// The predicates that it calls itself, with repeats.
    pub calls: Vec<usize>,
    /// Whether it has a loop, so that one call may be evaluated many times.
    pub loops: bool,
    pub has_closure: bool,
    pub has_items: bool,
    pub awaits: bool,
    /// Whether it calls a macro that could do anything, `return` included.
    pub is_opaque: bool,
    /// Whether it has `return` or `?` among the arguments of a standard macro.
    pub exits_in_macro: bool,
    /// Whether it calls a macro that could declare a `static`.
    pub may_hide_static: bool,
    pub stray_jump: Option<Span>,
    /// Every local name that it binds, and every name that it takes from outside.
    pub binds: BTreeSet<String>,
    pub free: BTreeSet<String>,
}

/// One variable is given a value made from another, so it may borrow from that.
#[derive(Clone, Copy)]
pub struct Loan {
    pub holder: usize,
    pub lender: usize,
    pub is_mutable: bool,
    /// Whether the code has changed the lender, or borrowed it with `&mut`.
    pub is_direct: bool,
}

impl Effects {
    pub fn surely_assigns(&self, variable: usize) -> bool {
        self.assigns.as_ref().is_none_or(|assigns| assigns.contains(&variable))
    }

    pub fn exits(&self) -> bool {
        self.assigns_on_exit.is_some()
    }

    /// Whether it may have an exit that cannot be rewritten as a jump.
    pub fn may_hide_exit(&self) -> bool {
        self.is_opaque || self.exits_in_macro
    }

    pub fn may_exit(&self) -> bool {
        self.exits() || self.is_opaque
    }
}
