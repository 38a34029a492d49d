//! Finds variables that are read before anything has assigned them.

use super::fault::CheckFault;
use crate::lower::{Assume, Cfg};
use crate::resolve::Effects;
use crate::resolve::program::Program;

/// One fault for each such variable, with a shortest path.
pub fn check_reads(program: &Program<'_>, cfg: &Cfg, assume: Assume) -> Vec<CheckFault> {
    let facts = cfg.facts(program, assume);
    let faults = (0..program.variables.len()).filter_map(|variable| {
        let read = |effects: &Effects| {
            let reads = if assume == Assume::May { &effects.reads } else { &effects.uses };
            reads.get(&variable).copied()
        };
        let reads = (0..cfg.nodes.len()).filter_map(|node| {
            let path = facts.path_without(node, variable)?;
            match cfg.effects(program, node).and_then(read) {
                Some(at) => Some((path, at, false)),
                None if facts.is_assigned_after(node, variable) => None,
                None => {
                    Some((path, cfg.guard_effects(program, node).into_iter().find_map(read)?, true))
                }
            }
        });
        let (nodes, at, in_guard) = reads.min_by_key(|(path, ..)| path.len())?;
        let path = nodes.into_iter().map(|node| cfg.nodes[node].state).collect();
        Some(CheckFault::UnassignedRead { variable, path, in_guard, at })
    });
    faults.collect()
}
