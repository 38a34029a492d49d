//! Which variables a copy of a machine takes across each pause.
//!
//! The probe and the recorder play a whole run in one call, yet must drop variables where the
//! machine does. They keep more than it only where that cannot be told, or where a guard that is
//! still to be inferred may need the variable.

use trace_core::graph::Paths;

use super::loans::{is_copied, loans};
use super::readout::Readout;
use crate::lower::{Assume, Cfg, acts_when_dropped, dropped_at, pauses};
use crate::resolve::program::{Guard, Program, START};

/// What a copy would like to keep, although the machine does not.
#[derive(Clone, Copy)]
pub struct Extras {
    /// The variables of the predicates, wherever a guard is not written.
    pub for_surveys: bool,
    /// Even those that may borrow from another variable, which rustc may refuse.
    pub with_borrows: bool,
}

#[derive(Default)]
pub struct Carried {
    /// Each node with an input that can be reached, and the variables that are taken into it.
    pub pauses: Vec<(usize, Vec<usize>)>,
    /// For each variable, the paths along which a pause has dropped it. Empty if no drop could be
    /// told, so that the copy need not pause at all.
    dropped: Vec<Paths>,
}

impl Carried {
    /// `sees` says which readouts there could be without pauses. With [`Assume::May`], rustc is
    /// left to say whether a step has assigned a dropped variable anew.
    pub fn new(
        program: &Program<'_>,
        cfg: &Cfg,
        sees: &dyn Fn(Readout) -> bool,
        assume: Assume,
        extras: Extras,
    ) -> Self {
        let (nodes, reached) = (0..cfg.nodes.len(), cfg.graph.search([START], |_| true));
        let facts = cfg.facts(program, Assume::Must);
        let waits = |&node: &usize| {
            let operation = program.declaration(cfg.nodes[node].state);
            reached.reaches(node)
                && !cfg.nodes[node].is_refused
                && operation.is_some_and(|it| it.input.is_some())
        };
        let mut pauses: Vec<_> = nodes.filter(waits).map(|node| (node, Vec::new())).collect();
        if pauses.is_empty() {
            return Carried::default();
        }
        let (reversed, loans) = (cfg.graph.reversed(), loans(program));
        let (mut dropped, mut holds_untyped) = (Vec::new(), false);
        for (id, variable) in program.variables.iter().enumerate() {
            let is_needed = |node| facts.is_live_before(node, id);
            let is_shown = !acts_when_dropped(variable) && !variable.is_output();
            let may_keep = extras.with_borrows || loans.iter().all(|it| it.holder != id);
            let surveys = surveys(program, cfg, id).filter(|_| extras.for_surveys);
            let keeps = |node| !renews(program, cfg, node, id, Assume::Must);
            let surveyed = reversed.search(surveys, keeps);
            let is_wanted = |node| is_shown || surveyed.reaches(node) && keeps(node);
            let mut holders: Vec<usize> = (pauses.iter().map(|it| it.0))
                .filter(|&node| facts.is_assigned_before(node, id))
                .filter(|&node| is_needed(node) || may_keep && is_wanted(node))
                .collect();
            // What cannot be read out before a pause cannot be taken across it either.
            dropped.push(loop {
                let others = pauses.iter().map(|it| it.0).filter(|it| !holders.contains(it));
                let keeps = |node| !renews(program, cfg, node, id, assume);
                let (paths, count) = (cfg.graph.search(others, keeps), holders.len());
                let is_there = |&node: &usize| {
                    !reached.reaches(node)
                        || sees(Readout { node, variable: id, on_exit: false })
                            && !(paths.reaches(node) && keeps(node))
                };
                holders.retain(|&it| is_needed(it) || reversed.successors(it).iter().all(is_there));
                if holders.len() == count {
                    break paths;
                }
            });
            holds_untyped |= variable.ty.is_none() && holders.iter().any(|&it| is_needed(it));
            let holding = pauses.iter_mut().filter(|it| holders.contains(&it.0));
            holding.for_each(|it| it.1.push(id));
        }
        let is_told = |id| is_felt(program, id) && dropped_at(program, cfg, &pauses, id).is_some();
        // A held variable without a type has an error of its own, which is better than rustc's.
        if holds_untyped || !(0..program.variables.len()).any(is_told) {
            dropped.clear();
        }
        Carried { pauses, dropped }
    }

    /// Whether the copy has to leave the scope of its variables at each pause.
    pub fn drops(&self) -> bool {
        !self.dropped.is_empty()
    }

    /// Whether a pause has dropped the variable that `readout` would read.
    pub fn lacks(
        &self,
        program: &Program<'_>,
        cfg: &Cfg,
        readout: Readout,
        assume: Assume,
    ) -> bool {
        let Readout { node, variable, on_exit } = readout;
        let is_renewed = || match cfg.effects(program, node) {
            Some(it) if on_exit => it.assigns_on_exit.iter().any(|it| it.contains(&variable)),
            _ => renews(program, cfg, node, variable, assume),
        };
        self.dropped.get(variable).is_some_and(|it| it.reaches(node)) && !is_renewed()
    }

    /// Whether the copy keeps a variable that the machine for `cfg` is felt to drop.
    pub fn keeps_more_than(&self, program: &Program<'_>, cfg: &Cfg) -> bool {
        pauses(program, cfg).iter().any(|(state, held)| {
            let mut carried = self.pauses.iter().filter(|it| it.0 == *state).flat_map(|it| &it.1);
            carried.any(|&id| !held.contains(&id) && is_felt(program, id))
        })
    }
}

fn is_felt(program: &Program<'_>, variable: usize) -> bool {
    acts_when_dropped(&program.variables[variable]) && !is_copied(program, variable)
}

fn renews(program: &Program<'_>, cfg: &Cfg, node: usize, variable: usize, assume: Assume) -> bool {
    cfg.effects(program, node).is_some_and(|effects| match assume {
        Assume::May => effects.may_assign.contains(&variable),
        _ => effects.assigns.as_ref().is_some_and(|it| it.contains(&variable)),
    })
}

/// The nodes after which a predicate that reads `variable` may be evaluated for inference.
fn surveys(program: &Program<'_>, cfg: &Cfg, variable: usize) -> impl Iterator<Item = usize> {
    let declared = &program.predicates[..program.source.predicates.len()];
    let is_read = declared.iter().any(|it| it.code.effects.uses.contains_key(&variable));
    (0..cfg.nodes.len()).filter(move |&node| {
        let guard = &program.flow.states[cfg.nodes[node].state].guard;
        is_read && !matches!(guard, Guard::Written(_) | Guard::Final)
    })
}
