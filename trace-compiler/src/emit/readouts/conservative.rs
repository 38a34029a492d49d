//! Where a test reads variables out: only where the syntax says that rustc will allow it.
//!
//! Types are not known, so much that is harmless looks like a move. But a variable is surely there
//! where the program still needs it, or where a cell says what it holds.

use trace_runtime::replay::RowStep;

use super::loans::{cells, is_copied, is_mutable, loans};
use super::readout::Readout;
use super::visible::Readouts;
use crate::lower::{Assume, Cfg};
use crate::resolve::program::{Program, START};
use crate::resolve::{Effects, Loan};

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
        readouts.carry();
        readouts
    }

    fn hide_both(&mut self, node: usize, variable: usize) {
        self.hide(Readout { node, variable, on_exit: false });
        self.hide(Readout { node, variable, on_exit: true });
    }

    /// The effects of the node's operation; at `start`, those of the `let`s.
    fn effects_with_lets(&self, node: usize) -> Option<&'a Effects> {
        self.cfg.effects(self.program, node).or((node == START).then_some(&self.program.lets))
    }

    /// For each node, whether a cell describes the value that the variable has after it.
    fn described(&self, variable: usize) -> Vec<bool> {
        let (nodes, cells) = (0..self.cfg.nodes.len(), cells(self.program, variable));
        let is_stated =
            |node: usize| cells.iter().any(|it| it.0 == RowStep::State(self.cfg.nodes[node].state));
        let preserves = |node| {
            !self.effects_with_lets(node).is_some_and(|it| it.may_assign.contains(&variable))
        };
        let paths =
            self.cfg.graph.reversed().search(nodes.clone().filter(|&it| is_stated(it)), preserves);
        nodes.map(|node| paths.reaches(node)).collect()
    }

    /// Hides a variable that is moved, or that borrows from one which has been used since.
    fn hide_moved(&mut self, variable: usize, loans: &[Loan]) {
        let (program, described) = (self.program, self.described(variable));
        let it = &program.variables[variable];
        let is_owned = !is_copied(program, variable) && it.pointee().is_none();
        let result_borrows = !it.is_plain() && is_mutable(&program.source.function.sig.output);
        for node in 0..self.cfg.nodes.len() {
            let Some(effects) = self.effects_with_lets(node) else { continue };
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
                        && !self
                            .effects_with_lets(next)
                            .is_some_and(|it| it.may_assign.contains(&loan.holder))
                });
                if self.facts.is_live_after(node, loan.holder) || is_described_later {
                    self.hide(Readout { node, variable, on_exit: false });
                }
            }
        }
    }
}
