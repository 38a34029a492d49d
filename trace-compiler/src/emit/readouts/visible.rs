//! The readouts of a cfg, less those that have been taken back.

use std::collections::BTreeSet;

use super::carried::{Carried, Extras};
use super::loans::loans;
use super::readout::Readout;
use crate::lower::{Assume, Cfg, Facts};
use crate::resolve::Effects;
use crate::resolve::program::{Decision, Program, START};

pub struct Readouts<'a> {
    pub program: &'a Program<'a>,
    pub cfg: &'a Cfg,
    pub(super) facts: &'a Facts,
    assume: Assume,
    hidden: BTreeSet<Readout>,
    /// Nodes, each with a predicate that cannot be evaluated after it.
    unasked: BTreeSet<(usize, usize)>,
    /// As of the last call of [`carry`](Self::carry).
    pub carried: Carried,
    extras: Extras,
}

impl<'a> Readouts<'a> {
    /// With `explores`, predicates are evaluated wherever a guard is inferred.
    pub fn optimistic(program: &'a Program<'a>, cfg: &'a Cfg, explores: bool) -> Self {
        let is_open = cfg.nodes.iter().any(|it| matches!(it.next, Some(Decision::Open(_))));
        let extras = Extras { for_surveys: explores || is_open, with_borrows: true };
        let mut readouts = Readouts { extras, ..Self::new(program, cfg, Assume::May) };
        readouts.carry();
        readouts
    }

    pub(super) fn new(program: &'a Program<'a>, cfg: &'a Cfg, assume: Assume) -> Self {
        Readouts {
            program,
            cfg,
            facts: cfg.facts(program, assume),
            assume,
            hidden: BTreeSet::new(),
            unasked: BTreeSet::new(),
            carried: Carried::default(),
            extras: Extras { for_surveys: false, with_borrows: false },
        }
    }

    /// Works out what a machine's copy takes across its pauses, given the readouts that are left.
    pub fn carry(&mut self) {
        let sees = |readout| self.would_see(readout);
        self.carried = Carried::new(self.program, self.cfg, &sees, self.assume, self.extras);
    }

    /// Leaves behind at pauses the borrows that the machine does not hold. Says whether there were any.
    pub fn carry_no_borrows(&mut self) -> bool {
        std::mem::take(&mut self.extras.with_borrows)
            && self.carried.drops()
            && !loans(self.program).is_empty()
    }

    fn effects(&self, node: usize) -> Option<&'a Effects> {
        self.cfg.effects(self.program, node)
    }

    pub fn sees(&self, readout: Readout) -> bool {
        self.would_see(readout) && !self.is_dropped(readout)
    }

    fn is_dropped(&self, readout: Readout) -> bool {
        self.carried.lacks(self.program, self.cfg, readout, self.assume)
    }

    /// Were it not for pauses.
    fn would_see(&self, readout: Readout) -> bool {
        let Readout { node, variable, on_exit } = readout;
        let is_assigned = match self.effects(node) {
            Some(effects) if on_exit => {
                let here =
                    effects.assigns_on_exit.as_ref().is_some_and(|it| it.contains(&variable));
                here || self.facts.is_assigned_before(node, variable)
            }
            _ => self.facts.is_assigned_after(node, variable),
        };
        is_assigned && !self.hidden.contains(&readout)
    }

    /// The readouts that the harness takes. It spares a plain variable that is in no column where a
    /// step leaves it alone, so rustc has not been asked about those.
    pub fn seen(&self) -> BTreeSet<Readout> {
        let (program, mut seen) = (self.program, BTreeSet::new());
        let places = program.flow.runs.iter().flat_map(|run| &run.places);
        let columns: BTreeSet<_> = places.map(|&place| program.places[place].variable).collect();
        for node in 0..self.cfg.nodes.len() {
            for (variable, it) in program.variables.iter().enumerate() {
                let is_touched =
                    self.effects(node).is_none_or(|it| it.mentions.contains(&variable));
                if is_touched || !it.is_plain() || columns.contains(&variable) {
                    let readouts = [false, true].map(|on_exit| Readout { node, variable, on_exit });
                    seen.extend(readouts.into_iter().filter(|&readout| self.sees(readout)));
                }
            }
        }
        seen
    }

    /// Whether every step of `state` ends with a readout of `variable`.
    pub fn always_sees(&self, state: usize, variable: usize) -> bool {
        if self.program.variables[variable].is_output() {
            return true;
        }
        let mut nodes =
            (0..self.cfg.nodes.len()).filter(|&node| self.cfg.nodes[node].state == state);
        nodes.all(|node| {
            let sees = |on_exit| self.sees(Readout { node, variable, on_exit });
            self.effects(node).is_none_or(|it| !it.is_opaque && (!it.exits() || sees(true)))
                && sees(false)
        })
    }

    /// The declared predicates that can be evaluated after `node`.
    pub fn askable(&self, node: usize) -> impl Iterator<Item = usize> {
        (0..self.program.source.predicates.len()).filter(move |&predicate| {
            let mut variables = self.program.predicates[predicate].code.effects.uses.keys();
            !self.unasked.contains(&(node, predicate))
                && variables.all(|&variable| {
                    self.facts.is_assigned_after(node, variable)
                        && !self.is_dropped(Readout { node, variable, on_exit: false })
                })
        })
    }

    pub fn do_not_ask(&mut self, node: usize, predicate: usize) {
        self.unasked.insert((node, predicate));
    }

    /// Whether the program itself has no further use for the variable.
    pub fn is_spent(&self, readout: Readout) -> bool {
        readout.on_exit || !self.facts.is_live_after(readout.node, readout.variable)
    }

    pub fn hide(&mut self, readout: Readout) {
        self.hidden.insert(readout);
    }

    /// Hides a variable that is gone, up to the operations that assign it anew.
    pub fn hide_onward(&mut self, readout: Readout) {
        self.hide(readout);
        if !readout.on_exit {
            self.hide_while(readout.node, readout.variable, |_, _| true);
        }
    }

    pub(super) fn hide_while(
        &mut self,
        from: usize,
        variable: usize,
        holds: impl Fn(&Self, usize) -> bool,
    ) {
        let renews = |node| {
            self.effects(node).is_some_and(|effects| match self.assume {
                Assume::May => effects.may_assign.contains(&variable),
                _ => effects.surely_assigns(variable) && effects.assigns.is_some(),
            })
        };
        let is_gone = |node| (node == from || !renews(node)) && holds(self, node);
        let paths = self.cfg.graph.search([from], is_gone);
        let mut hidden = Vec::new();
        for node in (START..self.cfg.nodes.len()).filter(|&node| paths.reaches(node)) {
            hidden.extend(is_gone(node).then_some(Readout { node, variable, on_exit: false }));
            hidden.extend((node != from).then_some(Readout { node, variable, on_exit: true }));
        }
        self.hidden.extend(hidden);
    }
}
