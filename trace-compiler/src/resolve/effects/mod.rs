//! What a piece of code does with the variables, as far as its syntax shows.
//!
//! rustc has the last word on all of this. The analysis is for errors that speak of states and
//! paths, and for knowing which variables the probe can look at.

mod macros;
mod walk;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::Expr;

use crate::syntax::tokens::names_in;

type Variables = BTreeSet<usize>;

/// The variables assigned on every path to a point, or `None` if no path leads there.
type Assigned = Option<Variables>;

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
    pub awaits: bool,
    /// Whether it calls a macro that could do anything, `return` included.
    pub is_opaque: bool,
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

    pub fn may_exit(&self) -> bool {
        self.exits() || self.is_opaque
    }
}

/// What names mean in the function's body.
#[derive(Default)]
pub struct Scope {
    pub variables: Vec<String>,
    pub predicates: Vec<String>,
    /// For each predicate, once it is known.
    pub effects: Vec<Effects>,
    /// The `macro_rules!` of the body, which can see the variables.
    pub macros: Vec<(String, TokenStream)>,
}

impl Scope {
    /// `bound` are the names that enclosing patterns bind.
    pub fn analyse(&self, expr: &Expr, bound: &[String]) -> Effects {
        walk::effects(self, expr, bound)
    }

    /// What `target = value` may lend, in code with these `effects`.
    pub fn loans(&self, target: &impl ToTokens, value: &Expr, effects: &Effects) -> Vec<Loan> {
        let (targets, names) = (names_in(target), names_in(value));
        let lends = |name: &String| {
            name.split('_').any(|word| word == "mut")
                || ["by_ref", "drain", "entry"].contains(&&**name)
        };
        let is_mutable = matches!(value, Expr::Closure(_)) || names.iter().any(lends);
        let all = || self.variables.iter().enumerate();
        let holders = all().filter(|it| targets.contains(it.1));
        let loans = holders.flat_map(|(holder, _)| {
            let lenders = all().filter(|it| names.contains(it.1) && !targets.contains(it.1));
            lenders.map(move |(lender, _)| Loan {
                holder,
                lender,
                is_mutable,
                is_direct: effects.changes.contains_key(&lender),
            })
        });
        loans.collect()
    }
}
