//! Which variables can be looked at after which step.
//!
//! A variable may be unassigned, moved or mutably borrowed there. The probe tries, and takes back
//! each look that rustc refuses. A test gets no second try: see `careful`.

use std::collections::BTreeSet;

use crate::chart::{Assume, Chart, Facts};
use crate::check::Effects;
use crate::program::{Program, START};

/// A look at a variable after a stop's operation, or on its way out by `return` or `?`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Glance {
    pub stop: usize,
    pub variable: usize,
    pub on_exit: bool,
}

/// A look at a variable ends the mutable borrows of it, so their holders come first.
pub fn in_order_of_looks(program: &Program<'_>) -> Vec<usize> {
    let loans = super::careful::loans(program);
    let mut variables: Vec<_> = (0..program.variables.len()).collect();
    variables.sort_by_cached_key(|&id| !loans.iter().any(|it| it.is_mutable && it.holder == id));
    variables
}

pub struct Sight<'a> {
    pub program: &'a Program<'a>,
    pub chart: &'a Chart,
    pub(super) facts: Facts,
    assume: Assume,
    hidden: BTreeSet<Glance>,
    /// Stops and predicates.
    unasked: BTreeSet<(usize, usize)>,
}

impl<'a> Sight<'a> {
    pub fn hopeful(program: &'a Program<'a>, chart: &'a Chart) -> Self {
        Self::new(program, chart, Assume::May)
    }

    pub(super) fn new(program: &'a Program<'a>, chart: &'a Chart, assume: Assume) -> Self {
        let facts = Facts::new(program, chart, assume);
        Sight { program, chart, facts, assume, hidden: BTreeSet::new(), unasked: BTreeSet::new() }
    }

    fn effects(&self, stop: usize) -> Option<&'a Effects> {
        self.chart.effects(self.program, stop)
    }

    pub fn sees(&self, glance: Glance) -> bool {
        let Glance { stop, variable, on_exit } = glance;
        let is_assigned = match self.effects(stop) {
            Some(effects) if on_exit => {
                let here =
                    effects.assigns_on_exit.as_ref().is_some_and(|it| it.contains(&variable));
                here || self.facts.is_assigned_before(stop, variable)
            }
            _ => self.facts.is_assigned_after(stop, variable),
        };
        is_assigned && !self.hidden.contains(&glance)
    }

    /// The looks that the harness takes. It spares a plain variable that is in no column where a
    /// step leaves it alone, so rustc has not been asked about those.
    pub fn seen(&self) -> BTreeSet<Glance> {
        let (program, mut seen) = (self.program, BTreeSet::new());
        let places = program.runs.iter().flat_map(|run| &run.places);
        let columns: BTreeSet<_> = places.map(|&place| program.places[place].variable).collect();
        for stop in 0..self.chart.stops.len() {
            for (variable, it) in program.variables.iter().enumerate() {
                let is_touched =
                    self.effects(stop).is_none_or(|it| it.mentions.contains(&variable));
                if is_touched || !it.is_plain() || columns.contains(&variable) {
                    let glances = [false, true].map(|on_exit| Glance { stop, variable, on_exit });
                    seen.extend(glances.into_iter().filter(|&glance| self.sees(glance)));
                }
            }
        }
        seen
    }

    /// Whether every step of `state` ends with `variable` in sight.
    pub fn always_sees(&self, state: usize, variable: usize) -> bool {
        if self.program.variables[variable].is_output() {
            return true;
        }
        let mut stops =
            (0..self.chart.stops.len()).filter(|&stop| self.chart.stops[stop].state == state);
        stops.all(|stop| {
            let sees = |on_exit| self.sees(Glance { stop, variable, on_exit });
            self.effects(stop).is_none_or(|it| !it.is_opaque && (!it.exits() || sees(true)))
                && sees(false)
        })
    }

    /// The declared predicates that can be evaluated after `stop`.
    pub fn askable(&self, stop: usize) -> impl Iterator<Item = usize> {
        (0..self.program.source.predicates.len()).filter(move |&predicate| {
            let mut variables = self.program.predicates[predicate].code.effects.uses.keys();
            !self.unasked.contains(&(stop, predicate))
                && variables.all(|&variable| self.facts.is_assigned_after(stop, variable))
        })
    }

    pub fn do_not_ask(&mut self, stop: usize, predicate: usize) {
        self.unasked.insert((stop, predicate));
    }

    /// Whether the program itself has no further use for the variable.
    pub fn is_spent(&self, glance: Glance) -> bool {
        glance.on_exit || !self.facts.is_live_after(glance.stop, glance.variable)
    }

    pub fn hide(&mut self, glance: Glance) {
        self.hidden.insert(glance);
    }

    /// Hides a variable that is gone, up to the operations that assign it anew.
    pub fn hide_onward(&mut self, glance: Glance) {
        self.hide(glance);
        if !glance.on_exit {
            self.hide_while(glance.stop, glance.variable, |_, _| true);
        }
    }

    pub(super) fn hide_while(
        &mut self,
        from: usize,
        variable: usize,
        holds: impl Fn(&Self, usize) -> bool,
    ) {
        let renews = |stop| {
            self.effects(stop).is_some_and(|effects| match self.assume {
                Assume::May => effects.may_assign.contains(&variable),
                _ => effects.surely_assigns(variable) && effects.assigns.is_some(),
            })
        };
        let is_gone = |stop| (stop == from || !renews(stop)) && holds(self, stop);
        let paths = self.chart.graph.search([from], is_gone);
        let mut hidden = Vec::new();
        for stop in (START..self.chart.stops.len()).filter(|&stop| paths.reaches(stop)) {
            hidden.extend(is_gone(stop).then_some(Glance { stop, variable, on_exit: false }));
            hidden.extend((stop != from).then_some(Glance { stop, variable, on_exit: true }));
        }
        self.hidden.extend(hidden);
    }
}
