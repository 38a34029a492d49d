//! Selects among the findings of all runs, so that one mistake gives one fault.
//!
//! A mistake in an operation or a guard leads many runs astray, each in its own way. Of those, the
//! findings are kept that point at a culprit which no other has pointed at.

use std::collections::BTreeSet;

use trace_runtime::replay::{Activity, Cause, Finding, Outcome, RowStep};

use super::fault::InferFault;
use super::rows::{TraceRow, row_of, trace_of};
use crate::check::{MissingEdge, missing_edges};
use crate::lower::Witnesses;
use crate::resolve::program::{END, Program, ResolvedTrace};

/// The part of the program that a finding points at.
#[derive(Clone, Copy, PartialEq)]
pub enum Culprit<'a> {
    Value {
        state: usize,
        place: usize,
    },
    /// The run went this way, and its trace did not.
    Edge {
        from: usize,
        to: usize,
    },
    /// Anything that ran in a gap.
    Gap,
    Result,
    Panic(Activity),
    /// Code that hangs or crashes.
    Runaway,
    Crate(&'a str),
    /// Arguments that `requires` rules out.
    Arguments,
}

impl<'a> Culprit<'a> {
    pub fn of(finding: &'a Finding) -> Self {
        let state = finding.scene.state;
        match &finding.cause {
            Cause::WrongValue(mismatch) => Culprit::Value { state, place: mismatch.place },
            Cause::WrongWay { to, .. } | Cause::WaitsAfterLastRow(to) => {
                Culprit::Edge { from: state, to: *to }
            }
            Cause::EndsEarly { .. } => Culprit::Edge { from: state, to: END },
            Cause::GapNeverCloses(_)
            | Cause::WrongValuesAfterGap(_)
            | Cause::GapMeetsInput { .. }
            | Cause::InMessage(_) => Culprit::Gap,
            Cause::WrongResult { .. } => Culprit::Result,
            Cause::Panic(_) => Culprit::Panic(finding.scene.progress.activity),
            Cause::TooManySteps(_) | Cause::Crash(_) => Culprit::Runaway,
            Cause::NeedsCrate(name) => Culprit::Crate(name),
            Cause::NotAllowed => Culprit::Arguments,
        }
    }

    fn was_passed_by(self, outcome: &Outcome) -> bool {
        match self {
            Culprit::Edge { from, to } => outcome.edges.contains(&(from, to)),
            Culprit::Value { state, .. } | Culprit::Panic(Activity::Operation(state)) => {
                outcome.edges.iter().any(|edge| edge.1 == state)
            }
            _ => false,
        }
    }
}

pub struct SelectedFindings {
    pub faults: Vec<InferFault>,
    /// Whether a trace may be meant to have other rows. Then nothing follows from its edges.
    pub rows_may_be_wrong: bool,
}

/// `outcomes` has one for each run that was played.
pub fn select(
    program: &Program<'_>,
    witnesses: &Witnesses,
    outcomes: &[Outcome],
) -> SelectedFindings {
    let missing = missing_edges(program, witnesses);
    let (mut faults, mut edges, mut culprits) = (Vec::new(), BTreeSet::new(), Vec::new());
    let (mut vague, mut results) = (Vec::new(), Vec::new());
    for (id, run) in program.flow.runs.iter().enumerate() {
        let outcome = outcomes.get(id);
        for finding in outcome.iter().filter(|it| !it.astray).flat_map(|it| &it.findings) {
            match Culprit::of(finding) {
                Culprit::Result => results.push((id, finding)),
                _ => faults.push(disagreement(program, id, finding)),
            }
        }
        let departure = outcome.filter(|it| it.astray).and_then(|it| it.findings.first());
        let comes_first = |missing: &&MissingEdge| {
            departure.is_none_or(|it| {
                let row = row_of(run, it);
                is_about_way_into(run, it, missing.row)
                    || row >= missing.row
                    || run.steps.get(row) == Some(&RowStep::Gap)
            })
        };
        if let Some(&MissingEdge { row, edge }) = missing.get(&id).filter(comes_first) {
            let finding = departure.filter(|it| is_about_way_into(run, it, row));
            culprits.extend(finding.map(Culprit::of));
            if edges.insert(edge) {
                let at = TraceRow::new(program, id, row);
                faults.push(InferFault::MissingEdge { at, edge, finding: finding.cloned() });
            }
        } else if let Some(finding) = departure {
            let culprit = Culprit::of(finding);
            if !matches!(culprit, Culprit::Value { .. } | Culprit::Edge { .. }) {
                vague.push((id, finding, culprit));
            } else if !culprits.contains(&culprit) {
                culprits.push(culprit);
                faults.push(disagreement(program, id, finding));
            }
        }
    }

    let is_explained = |run: usize, culprits: &[Culprit<'_>]| {
        culprits.iter().any(|culprit| culprit.was_passed_by(&outcomes[run]))
    };
    // A panic says where it is. A gap that does not close only says that something went wrong.
    vague.sort_by_key(|(.., culprit)| *culprit == Culprit::Gap);
    for (run, finding, culprit) in vague {
        let is_new = culprit == Culprit::Gap || !culprits.contains(&culprit);
        if is_new && !is_explained(run, &culprits) {
            culprits.push(culprit);
            let is_panic = matches!(culprit, Culprit::Panic(_));
            faults.push(InferFault::Disagreement {
                trace: trace_of(program, run),
                finding: finding.clone(),
                panicked_at: outcomes[run].panicked_at.clone().filter(|_| is_panic),
            });
        }
    }

    results.retain(|&(run, _)| !is_explained(run, &culprits));
    if results.len() > 2 && results.len() * 2 > program.flow.runs.len() {
        let (trace, finding) = (trace_of(program, results[0].0), results[0].1.clone());
        faults.push(InferFault::WrongResults { trace, finding, others: results.len() - 1 });
    } else {
        faults.extend(results.into_iter().map(|(run, it)| disagreement(program, run, it)));
    }
    let only_values = culprits.iter().all(|it| matches!(it, Culprit::Value { .. }));
    SelectedFindings { faults, rows_may_be_wrong: !edges.is_empty() || !only_values }
}

fn is_about_way_into(run: &ResolvedTrace<'_>, finding: &Finding, row: usize) -> bool {
    matches!(Culprit::of(finding), Culprit::Edge { .. })
        && row_of(run, finding) == row.min(run.steps.len().saturating_sub(1))
}

pub fn disagreement(program: &Program<'_>, run: usize, finding: &Finding) -> InferFault {
    let (trace, finding) = (trace_of(program, run), finding.clone());
    InferFault::Disagreement { trace, finding, panicked_at: None }
}
