//! Makes one decision of all the lines about a state.

use std::collections::BTreeSet;

use syn::Expr;
use trace_core::budget::Budget;
use trace_core::logic::Formula;

use super::fault::{Faults, FlowFault, Overlap};
use super::program::{Condition, Decision, Declarations, END};
use crate::syntax::StateName;
use crate::syntax::tokens::text;

/// The steps allowed for deciding whether two guards overlap.
const LOGIC_STEPS: u64 = 2_000_000;

/// What one line says about one state.
pub struct Entry<'a> {
    pub state: &'a StateName,
    /// The condition of an edge. Without one, the line covers every case.
    pub condition: Option<(Condition, &'a Expr)>,
    pub decision: Decision,
}

/// Lines that several states share are one mistake if they clash, so `clashes` lists those seen.
pub fn combine<'a>(
    declarations: &Declarations<'_>,
    mut entries: Vec<Entry<'a>>,
    clashes: &mut BTreeSet<[String; 2]>,
    faults: &mut Faults<'a>,
) -> Option<Decision> {
    let state = entries.first()?.state;
    if let Some(whole) = entries.iter().position(|entry| entry.condition.is_none()) {
        let whole = entries.remove(whole);
        let Some(other) = entries.first() else { return Some(whole.decision) };
        let (whole, other) = (whole.state.extent, other.state.extent);
        faults.push(FlowFault::SecondLine { state, whole, other }.into());
        return None;
    }

    let guards: Vec<_> = entries.iter().flat_map(|entry| &entry.condition).collect();
    for (at, (second, second_expr)) in guards.iter().enumerate() {
        for (first, first_expr) in &guards[..at] {
            let Some(overlap) = overlap(declarations, first, second) else { continue };
            if clashes.insert([text(first_expr), text(second_expr)]) {
                let guards = [*first_expr, *second_expr];
                faults.push(FlowFault::Overlap { state, guards, overlap }.into());
            }
            return None;
        }
    }

    // The edge to `end` stays where only an exclusion rules it out, as an `unwitnessed` line may name it.
    let none = !Formula::Any(guards.iter().map(|guard| guard.0.formula()).collect());
    let is_exhaustive =
        declarations.definitions.satisfy(&none, &mut Budget::new(LOGIC_STEPS)) == Ok(None);
    let mut decision =
        if is_exhaustive { entries.pop()?.decision } else { Decision::Go(END, state.extent) };
    for entry in entries.into_iter().rev() {
        decision = Decision::If(entry.condition?.0, entry.decision.into(), decision.into());
    }
    Some(decision)
}

fn overlap(declarations: &Declarations<'_>, a: &Condition, b: &Condition) -> Option<Overlap> {
    let both = Formula::All(vec![a.formula(), b.formula()]);
    let definitions = declarations.with_exclusions.as_ref().unwrap_or(&declarations.definitions);
    let Ok(values) = definitions.satisfy(&both, &mut Budget::new(LOGIC_STEPS)) else {
        return Some(Overlap::Undecided);
    };
    let (values, asked) = (values?, a.asks().into_iter().chain(b.asks()).collect::<BTreeSet<_>>());
    let answer = |id: usize| Some((declarations.predicates[id].text.clone(), (*values.get(id)?)?));
    Some(Overlap::When(asked.into_iter().filter_map(answer).collect()))
}
