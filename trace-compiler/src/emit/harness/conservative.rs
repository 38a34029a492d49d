//! Where a test looks at variables: only where the syntax says that rustc will allow it.
//!
//! Types are not known, so much that is harmless looks like a move. But a variable is surely there
//! where the program still needs it, or where a cell says what it holds.

use trace_runtime::replay::RowStep;

use super::{Readout, Readouts};
use crate::lower::{Assume, Cfg};
use crate::resolve::program::{Program, START};
use crate::resolve::{Effects, Loan};
use crate::syntax::tokens::{names_in, text};
use crate::syntax::{Cell, Value};

impl<'a> Readouts<'a> {
    pub fn conservative(program: &'a Program<'a>, cfg: &'a Cfg) -> Self {
        let mut readouts = Self::new(program, cfg, Assume::Must);
        let loans = loans(program);
        for variable in 0..program.variables.len() {
            let is_column = program
                .flow
                .runs
                .iter()
                .flat_map(|run| &run.places)
                .any(|&place| program.places[place].variable == variable);
            if is_column || program.variables[variable].is_plain() {
                readouts.hide_moved(variable, &loans);
                readouts.hide_lent(variable, &loans);
            } else {
                for node in 0..cfg.nodes.len() {
                    readouts.hide_both(node, variable);
                }
            }
        }
        readouts
    }

    fn hide_both(&mut self, node: usize, variable: usize) {
        self.hide(Readout { node, variable, on_exit: false });
        self.hide(Readout { node, variable, on_exit: true });
    }

    /// The effects of the node's operation; at `start`, those of the `let`s.
    fn doings(&self, node: usize) -> Option<&'a Effects> {
        self.cfg.effects(self.program, node).or((node == START).then_some(&self.program.lets))
    }

    /// For each node, whether a cell describes the value that the variable has after it.
    fn described(&self, variable: usize) -> Vec<bool> {
        let (nodes, cells) = (0..self.cfg.nodes.len(), cells(self.program, variable));
        let is_stated =
            |node: usize| cells.iter().any(|it| it.0 == RowStep::State(self.cfg.nodes[node].state));
        let keeps = |node| !self.doings(node).is_some_and(|it| it.may_assign.contains(&variable));
        let paths =
            self.cfg.graph.reversed().search(nodes.clone().filter(|&it| is_stated(it)), keeps);
        nodes.map(|node| paths.reaches(node)).collect()
    }

    /// Hides a variable that is moved, or that borrows from one which has been used since.
    fn hide_moved(&mut self, variable: usize, loans: &[Loan]) {
        let (program, described) = (self.program, self.described(variable));
        let it = &program.variables[variable];
        let is_owned = !is_copied(program, variable) && it.pointee().is_none();
        let result_borrows = !it.is_plain() && is_mutable(&program.source.function.sig.output);
        for node in 0..self.cfg.nodes.len() {
            let Some(effects) = self.doings(node) else { continue };
            let is_moved = is_owned && effects.may_move.contains(&variable);
            let is_split = is_owned && effects.may_split.contains(&variable);
            let is_consumed = is_owned && effects.may_consume.contains(&variable);
            let is_stale = loans.iter().filter(|it| it.holder == variable).any(|loan| {
                let lender = &loan.lender;
                loan.is_mutable && !effects.mentions.contains(&variable)
                    || effects.changes.contains_key(lender)
                    || effects.mentions.contains(lender) && !program.variables[*lender].is_plain()
            });
            let is_taken = is_moved || is_split || is_consumed;
            let is_renewed = effects.assigns.as_ref().is_some_and(|it| it.contains(&variable));
            let is_gone = |readouts: &Self, node: usize| {
                !described[node] && (is_split || !readouts.facts.is_live_after(node, variable))
            };
            if (is_taken || is_stale) && !is_renewed && is_gone(self, node) {
                self.hide_while(node, variable, is_gone);
                self.hide(Readout { node, variable, on_exit: true });
            }
            let only_exits = effects.assigns.is_none() && described[node];
            if result_borrows || is_taken && is_renewed || is_moved && !only_exits {
                self.hide(Readout { node, variable, on_exit: true });
            }
        }
    }

    /// Hides a variable for as long as a mutable borrow of it is needed.
    fn hide_lent(&mut self, variable: usize, loans: &[Loan]) {
        for loan in loans.iter().filter(|it| it.lender == variable && it.is_mutable) {
            let described = self.described(loan.holder);
            for node in 0..self.cfg.nodes.len() {
                let is_described_later = self.cfg.graph.successors(node).iter().any(|&next| {
                    described[next]
                        && !self.doings(next).is_some_and(|it| it.may_assign.contains(&loan.holder))
                });
                if self.facts.is_live_after(node, loan.holder) || is_described_later {
                    self.hide(Readout { node, variable, on_exit: false });
                }
            }
        }
    }
}

/// The loans whose holder has a type that can borrow.
pub fn loans(program: &Program<'_>) -> Vec<Loan> {
    let effects = program.operations.iter().map(|it| &it.code.effects).chain([&program.lets]);
    let loans = effects.flat_map(|it| &it.loans).filter_map(|&loan| {
        let is_mutable = match &program.variables[loan.holder].ty {
            Some(ty) if is_mutable(ty) => true,
            Some(ty) if text(ty).contains('&') => false,
            Some(ty) if !text(ty).contains('\'') => return None,
            None if is_copied(program, loan.holder) => return None,
            _ => loan.is_mutable,
        };
        // In `&mut items[at]`, only `items` is lent.
        let is_index = is_copied(program, loan.lender) && !loan.is_direct;
        Some(Loan { is_mutable: is_mutable && !is_index, ..loan })
    });
    loans.collect()
}

fn is_mutable(ty: &impl quote::ToTokens) -> bool {
    names_in(ty).iter().any(|name| name == "mut" || name.ends_with("Mut"))
}

/// The cells that give a value for the variable or one of its fields, and whether for all of it.
fn cells<'a>(program: &'a Program<'_>, variable: usize) -> Vec<(RowStep, &'a str, bool)> {
    let mut found = Vec::new();
    for run in &program.flow.runs {
        for (row, &step) in run.trace.rows.iter().zip(&run.steps) {
            for (Cell { value, .. }, &place) in row.cells.iter().zip(&run.places) {
                if let Value::Is(_, text) = value
                    && program.places[place].variable == variable
                {
                    found.push((step, &**text, place == variable));
                }
            }
        }
    }
    found
}

/// Whether its type is `Copy`, as written or else by the look of its cells.
fn is_copied(program: &Program<'_>, variable: usize) -> bool {
    let it = &program.variables[variable];
    let is_scalar = |text: &str| {
        text.parse::<f64>().is_ok() || text.parse::<bool>().is_ok() || text.starts_with('\'')
    };
    it.is_plain()
        || it.ty.is_none() && cells(program, variable).iter().any(|it| it.2 && is_scalar(it.1))
}
