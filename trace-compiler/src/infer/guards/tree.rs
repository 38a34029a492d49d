//! Finds the tree of one decision, or says why there is none or more than one.

use std::collections::BTreeSet;

use trace_core::decision::{self, FirstTree, Sample};

use super::choice::choose_tree;
use super::decisions::OpenDecision;
use super::messages::incomplete_states;
use crate::infer::fault::GuardFault;
use crate::infer::request::Request;
use crate::infer::rows::TraceRow;
use crate::infer::samples::RowSample;
use crate::lower::Witnesses;
use crate::resolve::program::{END, Program};
use crate::syntax::Row;

/// `askable` has for each state the predicates that can be evaluated after it.
///
/// With an ambiguity it still gives one of the rivals, to go on with.
pub fn find_tree(
    program: &Program<'_>,
    witnesses: &Witnesses,
    decision: &OpenDecision<'_>,
    askable: &[BTreeSet<usize>],
    request: &Request<'_>,
) -> (Option<FirstTree>, Vec<GuardFault>) {
    let (states, rows) = (decision.states.clone(), &decision.samples);
    let askable = states.iter().map(|&state| askable[state].clone()).reduce(|a, b| &a & &b);
    let askable = askable.unwrap_or_default();
    let samples: Vec<Sample> = rows.iter().map(|row| row.restricted(&askable)).collect();

    let mut faults = Vec::from_iter(edge_only_after_gap(program, witnesses, decision));
    for (row, sample) in rows.iter().zip(&samples) {
        if let Some(&predicate) =
            sample.by.iter().flatten().find(|&&id| sample.values[id].is_none())
        {
            let at = TraceRow::new(program, row.run, row.line);
            faults.push(GuardFault::UnansweredBy { at, predicate });
        }
    }
    if samples.is_empty() {
        return (None, faults);
    }

    let (guess, fault) = match choose_tree(
        program,
        states[0],
        &samples,
        request.is_explored,
        request.probe.settings,
    ) {
        Ok(tree) => return (Some(tree), faults),
        Err(decision::Error::Conflict(pair)) => {
            let pair = pair.map(|at| RowSample { sample: samples[at].clone(), ..*rows[at] });
            (None, GuardFault::Conflict(pair))
        }
        Err(decision::Error::Ambiguous { rivals, situation }) => {
            let guess = FirstTree { tree: rivals[0].clone(), is_tie: true };
            (
                Some(guess),
                GuardFault::Ambiguous {
                    states,
                    rivals,
                    situation,
                    unexplored: request.why_unexplored(),
                },
            )
        }
        Err(decision::Error::OutOfSteps { at_least, at_most }) => {
            (None, GuardFault::OutOfSteps { states, at_least, at_most })
        }
        Err(_) => (None, GuardFault::Missing { state: states[0] }),
    };
    // The search has had the wrong samples if there is a fault already. But no sample that comes
    // after a message would resolve a conflict.
    let is_conflict = matches!(fault, GuardFault::Conflict(_));
    if faults.iter().all(|it| is_conflict && incomplete_states(it).is_some()) {
        faults.push(fault);
    }
    (guess, faults)
}

/// The first edge of the decision that rows witness, but no sample does.
fn edge_only_after_gap(
    program: &Program<'_>,
    witnesses: &Witnesses,
    OpenDecision { states, samples, .. }: &OpenDecision<'_>,
) -> Option<GuardFault> {
    let mut edges = witnesses
        .iter()
        .filter(|(edge, _)| states.contains(&edge.0) && !program.is_default_edge(**edge));
    edges.find_map(|(&edge, rows)| {
        let follows_gap = |&(run, row): &(usize, usize)| {
            program.flow.runs[run].trace.rows[..row].iter().any(Row::is_plain_gap)
        };
        let (run, row) = *rows.iter().find(|it| !follows_gap(it)).unwrap_or(&rows[0]);
        let is_sure = edge.1 != END || program.flow.runs[run].returns.is_some();
        (is_sure && samples.iter().all(|it| it.sample.target != edge.1)).then(|| {
            let at = TraceRow::new(program, run, row);
            match !follows_gap(&(run, row)) && program.flow.runs[run].trace.has_message() {
                true => GuardFault::EdgeOnlyAfterMessage { states: states.clone(), edge, at },
                false => GuardFault::EdgeOnlyAfterGap { states: states.clone(), edge, at },
            }
        })
    })
}
