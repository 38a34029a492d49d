//! Holds the edges that traces witness against those of the flow.

use std::collections::{BTreeMap, BTreeSet};

use super::fault::{CheckFault, Staleness};
use super::paths::check_paths;
use crate::lower::{Cfg, Witnesses};
use crate::resolve::program::{Decision, END, Guard, Program};

/// An edge that leads into a row, and that the flow lacks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct MissingEdge {
    pub row: usize,
    pub edge: (usize, usize),
}

/// The first of each run that has one.
pub fn missing_edges(program: &Program<'_>, witnesses: &Witnesses) -> BTreeMap<usize, MissingEdge> {
    let mut first = BTreeMap::new();
    for (&edge, rows) in witnesses {
        let is_missing = match &program.flow.states[edge.0].guard {
            Guard::Written(decision) => !decision.targets(&program.flow.shared).contains(&edge.1),
            Guard::Final => true,
            _ => false,
        };
        for &(run, row) in rows {
            if is_missing && surely_takes(program, run, edge) {
                let missing = MissingEdge { row, edge };
                let known = first.entry(run).or_insert(missing);
                *known = missing.min(*known);
            }
        }
    }
    first
}

/// A run that may have left by `return` need not have gone on to `end`.
fn surely_takes(program: &Program<'_>, run: usize, (_, to): (usize, usize)) -> bool {
    to != END || program.flow.runs[run].returns.is_some()
}

fn lacks_guard(program: &Program<'_>, state: usize) -> bool {
    matches!(program.flow.states[state].guard, Guard::Broken | Guard::Unknown)
}

/// In a program that `is_explored`, questions stand in for the witnesses of a shared inferred decision.
pub fn check_edges(
    program: &Program<'_>,
    cfg: &Cfg,
    is_explored: &dyn Fn() -> bool,
) -> Vec<CheckFault> {
    if !program.flow.has_all_traces {
        return Vec::new();
    }
    let lacks_guards = (0..program.flow.states.len()).any(|state| lacks_guard(program, state));
    let mut faults = if lacks_guards { Vec::new() } else { check_paths(program, cfg) };
    if faults.is_empty() {
        faults = check_witnesses(program, &cfg.witnesses, is_explored);
    }
    faults.extend(check_excuses(program, cfg));
    faults
}

fn check_witnesses(
    program: &Program<'_>,
    witnesses: &Witnesses,
    is_explored: &dyn Fn() -> bool,
) -> Vec<CheckFault> {
    let (flow, mut faults) = (&program.flow, Vec::new());
    let mut seen: BTreeSet<_> = witnesses.keys().copied().collect();
    seen.extend(flow.excuses.iter().map(|excuse| excuse.edge));
    // An operation that no trace uses has had its error.
    let shown: Vec<bool> = (0..flow.states.len()).map(|state| program.is_shown(state)).collect();
    for (from, state) in flow.states.iter().enumerate().filter(|(from, _)| shown[*from]) {
        let Some(decision) = state.guard.decision() else { continue };
        for node in decision.nodes(&flow.shared) {
            let &Decision::Go(to, leaf) = node else { continue };
            if !shown[to] || program.is_default_edge((from, to)) || !seen.insert((from, to)) {
                continue;
            }
            if matches!(state.guard, Guard::Inferred(_)) && state.group.is_some() && is_explored() {
                continue;
            }
            // Where other states share the leaf, it is this state's line that asks for the edge.
            let is_own = decision.nodes(&[]).iter().any(|it| std::ptr::eq(*it, node));
            let is_shared = !is_own && witnesses.keys().any(|edge| edge.1 == to);
            let at = if is_shared { state.extent } else { leaf };
            faults.push(CheckFault::Unwitnessed { edge: (from, to), at });
        }
    }
    faults
}

fn check_excuses(program: &Program<'_>, cfg: &Cfg) -> Vec<CheckFault> {
    let (mut seen, mut faults) = (BTreeSet::new(), Vec::new());
    for (excuse, edge) in program.flow.excuses.iter().map(|it| it.edge).enumerate() {
        let mut rows = cfg.witnesses.get(&edge).into_iter().flatten();
        let why = if lacks_guard(program, edge.0) {
            continue;
        } else if rows.any(|&(run, _)| surely_takes(program, run, edge)) {
            Staleness::Witnessed
        } else if !cfg.graph.successors(edge.0).contains(&edge.1) {
            Staleness::NoSuchEdge
        } else if !seen.insert(edge) {
            Staleness::Repeated
        } else {
            continue;
        };
        faults.push(CheckFault::StaleExcuse { excuse, why });
    }
    faults
}
