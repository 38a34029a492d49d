//! Where a test looks at variables: only where the syntax says that rustc will allow it.
//!
//! Types are not known, so much that is harmless looks like a move. But a variable is surely there
//! where the program still needs it, or where a cell says what it holds.

use trace_runtime::replay::Step;

use super::{Glance, Sight};
use crate::chart::{Assume, Chart};
use crate::check::{Effects, Loan};
use crate::program::{Program, START};
use crate::syntax::{Cell, Value};
use crate::tokens::{names_in, text};

impl<'a> Sight<'a> {
    pub fn careful(program: &'a Program<'a>, chart: &'a Chart) -> Self {
        let mut sight = Self::new(program, chart, Assume::Must);
        let loans = loans(program);
        for variable in 0..program.variables.len() {
            let is_column = program
                .runs
                .iter()
                .flat_map(|run| &run.places)
                .any(|&place| program.places[place].variable == variable);
            if is_column || program.variables[variable].is_plain() {
                sight.hide_moved(variable, &loans);
                sight.hide_lent(variable, &loans);
            } else {
                for stop in 0..chart.stops.len() {
                    sight.hide_both(stop, variable);
                }
            }
        }
        sight
    }

    fn hide_both(&mut self, stop: usize, variable: usize) {
        self.hide(Glance { stop, variable, on_exit: false });
        self.hide(Glance { stop, variable, on_exit: true });
    }

    /// The effects of the stop's operation; at `start`, those of the `let`s.
    fn doings(&self, stop: usize) -> Option<&'a Effects> {
        self.chart.effects(self.program, stop).or((stop == START).then_some(&self.program.lets))
    }

    /// For each stop, whether a cell describes the value that the variable has after it.
    fn described(&self, variable: usize) -> Vec<bool> {
        let (stops, cells) = (0..self.chart.stops.len(), cells(self.program, variable));
        let is_stated =
            |stop: usize| cells.iter().any(|it| it.0 == Step::State(self.chart.stops[stop].state));
        let keeps = |stop| !self.doings(stop).is_some_and(|it| it.may_assign.contains(&variable));
        let paths =
            self.chart.graph.reversed().search(stops.clone().filter(|&it| is_stated(it)), keeps);
        stops.map(|stop| paths.reaches(stop)).collect()
    }

    /// Hides a variable that is moved, or that borrows from one which has been used since.
    fn hide_moved(&mut self, variable: usize, loans: &[Loan]) {
        let (program, described) = (self.program, self.described(variable));
        let it = &program.variables[variable];
        let is_owned = !is_copied(program, variable) && it.pointee().is_none();
        let result_borrows = !it.is_plain() && is_mutable(&program.source.function.sig.output);
        for stop in 0..self.chart.stops.len() {
            let Some(effects) = self.doings(stop) else { continue };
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
            let is_gone = |sight: &Self, stop: usize| {
                !described[stop] && (is_split || !sight.facts.is_live_after(stop, variable))
            };
            if (is_taken || is_stale) && !is_renewed && is_gone(self, stop) {
                self.hide_while(stop, variable, is_gone);
                self.hide(Glance { stop, variable, on_exit: true });
            }
            let only_exits = effects.assigns.is_none() && described[stop];
            if result_borrows || is_taken && is_renewed || is_moved && !only_exits {
                self.hide(Glance { stop, variable, on_exit: true });
            }
        }
    }

    /// Hides a variable for as long as a mutable borrow of it is needed.
    fn hide_lent(&mut self, variable: usize, loans: &[Loan]) {
        for loan in loans.iter().filter(|it| it.lender == variable && it.is_mutable) {
            let described = self.described(loan.holder);
            for stop in 0..self.chart.stops.len() {
                let is_described_later = self.chart.graph.successors(stop).iter().any(|&next| {
                    described[next]
                        && !self.doings(next).is_some_and(|it| it.may_assign.contains(&loan.holder))
                });
                if self.facts.is_live_after(stop, loan.holder) || is_described_later {
                    self.hide(Glance { stop, variable, on_exit: false });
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
fn cells<'a>(program: &'a Program<'_>, variable: usize) -> Vec<(Step, &'a str, bool)> {
    let mut found = Vec::new();
    for run in &program.runs {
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
