//! Learns guards from what the predicates say in a probe.

use std::borrow::Cow;
use std::collections::BTreeSet;

use syn::{Expr, Stmt};
use trace_core::decision::Tree;
use trace_runtime::replay::{Cause, Ending, Outcome};

use super::decisions::open_decisions;
use super::learned::{LearnedGuard, LearnedGuards};
use super::messages::{incomplete_states, keep_first_cause};
use super::tree::find_tree;
use crate::infer::fault::GuardFault;
use crate::infer::request::Request;
use crate::infer::samples::PlayedRun;
use crate::lower::{Cfg, Witnesses, witnesses};
use crate::probe::{Failure, Probe};
use crate::resolve::program::{END, Flow, Program};

/// How often the traces are played again with better guards. Only a function that calls itself
/// needs more than one further round, and each trace with a message may need one of its own.
const MAX_ROUNDS: usize = 12;

pub struct LastRound<'a> {
    pub learned: LearnedGuards,
    pub outcomes: Vec<Outcome>,
    /// `Some` if the rounds have shown whether a run leaves by `return`.
    pub flow: Option<Flow<'a>>,
}

/// Plays the traces. Those that need a guard for their gaps or for a recursive call are played
/// again once there is one. The rows after a message are learned from as soon as it can be played.
pub fn learn<'a>(
    program: &Program<'a>,
    cfg: &Cfg,
    probe: &mut Probe,
    request: &Request<'_>,
) -> Result<LastRound<'a>, Failure> {
    let (mut program, mut edges) = (Cow::Borrowed(program), Cow::Borrowed(&cfg.witnesses));
    let mut job = probe.job.clone();
    job.keeps_log = request.keeps_log;
    let has_message = Vec::from_iter(program.flow.runs.iter().map(|it| it.trace.has_message()));
    let last_round = MAX_ROUNDS + has_message.iter().filter(|it| **it).count();
    let (mut round, mut earlier) = (0, Vec::<Outcome>::new());
    let (learned, outcomes) = loop {
        let mut outcomes = probe.run(&job)?;
        // A guard that fits the rows after a message may lead that message astray. To forget those
        // rows then would be to go round in a circle.
        for ((outcome, earlier), &has_message) in outcomes.iter_mut().zip(earlier).zip(&has_message)
        {
            if has_message && outcome.surveys.len() < earlier.surveys.len() {
                outcome.surveys = earlier.surveys;
            }
        }
        if let Some(flow) = settle_returns(&program, &outcomes) {
            program = Cow::Owned(program.with_flow(flow));
            edges = Cow::Owned(witnesses(&program));
        }
        let learned = learn_from(&program, &edges, &outcomes, &probe.askable, request);
        let forks = learned.for_probe(&program);
        if forks == job.guards || outcomes.iter().all(|it| !it.guessed) {
            break keep_trustworthy(learned, outcomes);
        } else if round == last_round {
            // These have not been played with the guards that would ship.
            let unchecked = outcomes.iter_mut().zip(&has_message).filter(|it| *it.1);
            unchecked.for_each(|it| it.0.ending = Ending::Stopped);
            break keep_trustworthy(learned, outcomes);
        }
        (job.guards, round, earlier) = (forks, round + 1, outcomes);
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
    mut learned: LearnedGuards,
    mut outcomes: Vec<Outcome>,
) -> (LearnedGuards, Vec<Outcome>) {
    let is_wrong = |outcome: &Outcome| {
        outcome.astray
            || outcome.findings.iter().any(|it| matches!(it.cause, Cause::WrongResult { .. }))
    };
    let has_wrong_samples = outcomes.iter().any(|it| !it.guessed && is_wrong(it));
    let has_own_fault = learned.faults.iter().any(|it| incomplete_states(it).is_none());
    keep_first_cause(&mut learned.faults, &mut outcomes);
    if (has_wrong_samples || has_own_fault) && !learned.guards.is_empty() {
        outcomes.iter_mut().filter(|it| it.guessed).for_each(|it| *it = Outcome::default());
    }
    (if has_wrong_samples { LearnedGuards::default() } else { learned }, outcomes)
}
