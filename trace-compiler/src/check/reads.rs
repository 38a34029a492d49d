//! Finds variables that are read before anything has assigned them.

use proc_macro2::Span;

use crate::errors::Errors;
use crate::lower::{Assume, Cfg, Facts};
use crate::resolve::program::{END, Program};

/// Reports each such variable once, with a shortest path. Says whether there was none.
pub fn check_reads(program: &Program<'_>, cfg: &Cfg, assume: Assume, errors: &mut Errors) -> bool {
    let (facts, before) = (Facts::new(program, cfg, assume), errors.len());
    for variable in 0..program.variables.len() {
        let read = |effects: &crate::resolve::Effects| {
            let reads = if assume == Assume::May { &effects.reads } else { &effects.uses };
            reads.get(&variable).copied()
        };
        let mut found: Vec<(Vec<usize>, Span, bool)> = Vec::new();
        for node in 0..cfg.nodes.len() {
            let Some(path) = facts.path_without(node, variable) else { continue };
            if let Some(span) = cfg.effects(program, node).and_then(read) {
                found.push((path, span, false));
            } else if !facts.is_assigned_after(node, variable) {
                let span = cfg.guard_effects(program, node).into_iter().find_map(read);
                found.extend(span.map(|span| (path, span, true)));
            }
        }
        let Some((path, span, in_guard)) = found.into_iter().min_by_key(|found| found.0.len())
        else {
            continue;
        };
        let states: Vec<usize> = path.iter().map(|&node| cfg.nodes[node].state).collect();
        let names: Vec<&str> =
            states.iter().map(|&state| &*program.flow.states[state].name).collect();
        let (name, last) = (program.variable_name(variable), names[names.len() - 1]);
        let reader = match in_guard {
            true => format!("a guard of `{last}`"),
            false if states.last() == Some(&END) => "the result".to_owned(),
            false => format!("`{last}`"),
        };
        errors.add(
            span,
            format!(
                "{reader} reads `{name}` before it is assigned\non the path {}",
                names.join(" -> ")
            ),
            format!(
                "give `{name}` a value in its `let`, or assign it in an operation on this path"
            ),
        );
    }
    errors.len() == before
}
