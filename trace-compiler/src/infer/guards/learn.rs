//! Learns guards from what the predicates say in a probe.

use std::borrow::Cow;
use std::collections::BTreeSet;

use syn::{Expr, Stmt};
use trace_core::decision::Tree;
use trace_runtime::replay::{Cause, Ending, Outcome};

use super::decisions::open_decisions;
use super::learned::{LearnedGuard, LearnedGuards};
use super::tree::find_tree;
use crate::infer::fault::GuardFault;
use crate::infer::request::Request;
use crate::infer::samples::PlayedRun;
use crate::lower::{Cfg, Witnesses, witnesses};
use crate::probe::{Failure, Probe};
use crate::resolve::program::{END, Flow, Program};

/// How often the traces are played again with better guards. Only a function that calls itself
/// needs more than one further round.
const MAX_ROUNDS: usize = 12;

pub struct LastRound<'a> {
    pub learned: LearnedGuards,
    pub outcomes: Vec<Outcome>,
    /// `Some` if the rounds have shown whether a run leaves by `return`.
    pub flow: Option<Flow<'a>>,
}

/// Plays the traces. Those that need a guard for their gaps or for a recursive call are played
/// again once there is one.
pub fn learn<'a>(
    program: &Program<'a>,
    cfg: &Cfg,
    probe: &mut Probe,
    request: &Request<'_>,
) -> Result<LastRound<'a>, Failure> {
    let (mut program, mut edges) = (Cow::Borrowed(program), Cow::Borrowed(&cfg.witnesses));
    let mut job = probe.job.clone();
    job.keeps_log = request.keeps_log;
    let mut round = 0;
    let (learned, outcomes) = loop {
        let outcomes = probe.run(&job)?;
        if let Some(flow) = settle_returns(&program, &outcomes) {
            program = Cow::Owned(program.with_flow(flow));
            edges = Cow::Owned(witnesses(&program));
        }
        let learned = learn_from(&program, &edges, &outcomes, &probe.askable, request);
        let forks = learned.for_probe(&program);
        if forks == job.guards || round == MAX_ROUNDS || outcomes.iter().all(|it| !it.guessed) {
            break keep_trustworthy(learned, outcomes);
        }
        (job.guards, round) = (forks, round + 1);
    };
    let flow = match program {
        Cow::Borrowed(_) => None,
        Cow::Owned(program) => Some(program.flow),
    };
    Ok(LastRound { learned, outcomes, flow })
}

/// Notes which runs have left by `return`. `None` if the outcomes say nothing new about that.
fn settle_returns<'a>(program: &Program<'a>, outcomes: &[Outcome]) -> Option<Flow<'a>> {
    let mut flow = None;
    for (id, (run, outcome)) in program.flow.runs.iter().zip(outcomes).enumerate() {
        let has_ended =
            matches!(outcome.ending, Ending::End | Ending::Return | Ending::Refused(END));
        if run.returns.is_none() && has_ended && !outcome.astray {
            let flow = flow.get_or_insert_with(|| program.flow.clone());
            flow.runs[id].returns = Some(outcome.ending == Ending::Return);
        }
    }
    flow
}

fn learn_from(
    program: &Program<'_>,
    witnesses: &Witnesses,
    outcomes: &[Outcome],
    askable: &[BTreeSet<usize>],
    request: &Request<'_>,
) -> LearnedGuards {
    let played = program.flow.runs.iter().zip(outcomes).enumerate();
    let samples: Vec<_> = played
        .flat_map(|(run, (it, outcome))| {
            PlayedRun { run, steps: &it.steps, outcome }.samples(program)
        })
        .collect();
    let mut learned = LearnedGuards::default();
    for decision in open_decisions(program, witnesses, &samples) {
        let state = decision.states[0];
        let tree = match decision.targets[..] {
            [] if decision.may_end => Some(Tree::Leaf(END)),
            [] if may_leave_through_macro(program, state) => None,
            [] => {
                learned.faults.push(GuardFault::NoSuccessor { state });
                None
            }
            [only] => Some(Tree::Leaf(only)),
            _ => {
                let (chosen, faults) = find_tree(program, witnesses, &decision, askable, request);
                learned.faults.extend(faults);
                if chosen.as_ref().is_some_and(|it| it.is_tie) {
                    learned.ties.extend(&decision.states);
                }
                chosen.map(|it| it.tree)
            }
        };
        learned.guards.push(LearnedGuard { states: decision.states, tree });
    }
    learned
}

fn may_leave_through_macro(program: &Program<'_>, state: usize) -> bool {
    let last = program.declaration(state).and_then(|it| it.body.stmts.last());
    program.effects(state).is_some_and(|it| it.is_opaque)
        && matches!(last, Some(Stmt::Macro(_) | Stmt::Expr(Expr::Macro(_), _)))
}

/// Guards rest on the runs that needed none, and the other runs rest on the guards. Whatever rests
/// on a fault is dropped.
fn keep_trustworthy(
    learned: LearnedGuards,
    mut outcomes: Vec<Outcome>,
) -> (LearnedGuards, Vec<Outcome>) {
    let is_wrong = |outcome: &Outcome| {
        outcome.astray
            || outcome.findings.iter().any(|it| matches!(it.cause, Cause::WrongResult { .. }))
    };
    let has_wrong_samples = outcomes.iter().any(|it| !it.guessed && is_wrong(it));
    if (has_wrong_samples || !learned.faults.is_empty()) && !learned.guards.is_empty() {
        outcomes.iter_mut().filter(|it| it.guessed).for_each(|it| *it = Outcome::default());
    }
    (if has_wrong_samples { LearnedGuards::default() } else { learned }, outcomes)
}
