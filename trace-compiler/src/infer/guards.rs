//! Gives a guard to each state that the flow says nothing about.

use std::collections::BTreeSet;

use syn::{Expr, Stmt};
use trace_core::decision::Tree;
use trace_runtime::replay::{Cause, Ending, Fork, Outcome};

use super::Stopped;
use super::samples::observations;
use super::text;
use super::tree::{Student, decision};
use crate::errors::{Errors, list};
use crate::invocation::settings::{SHOW_FLOW, Settings};
use crate::lower::{Cfg, Witnesses, successors, witnesses};
use crate::probe::Probe;
use crate::resolve::program::{Decision, END, Guard, Program};

/// How often the traces are played again with better guards. Only a function that calls itself
/// needs more than one further round.
const MAX_ROUNDS: usize = 12;

/// What the traces have to say about the missing guards.
#[derive(Default)]
pub struct Lesson {
    pub outcomes: Vec<Outcome>,
    /// For states that share a decision. Where `errors` has something on it, it is only a guess.
    guards: Vec<(Vec<usize>, Option<Tree>)>,
    errors: Errors,
}

impl Lesson {
    /// With `has_strays`, a run has left its trace, so nothing can be concluded.
    pub fn apply(self, program: &mut Program<'_>, has_strays: bool, errors: &mut Errors) {
        if has_strays || !self.errors.is_empty() {
            return errors.append(if has_strays { Errors::default() } else { self.errors });
        }
        for (states, tree) in &self.guards {
            for &state in states {
                let it = &mut program.flow.states[state];
                it.guard = tree
                    .as_ref()
                    .map_or(Guard::Final, |tree| Guard::Inferred(decision(tree, it.extent)));
            }
        }
    }
}

/// The groups of states whose guard is still to be found.
fn open_groups(program: &Program<'_>) -> Vec<Vec<usize>> {
    let is_open = |&state: &usize| program.is_open(state);
    let groups = (0..program.flow.states.len())
        .filter(is_open)
        .map(|state| program.group(state).into_iter().filter(is_open).collect());
    groups.collect::<BTreeSet<_>>().into_iter().collect()
}

/// The successors of `states`, and whether `end` is one only if no trace has left by `return`.
fn targets(
    program: &Program<'_>,
    witnesses: &Witnesses,
    states: &[usize],
) -> (BTreeSet<usize>, bool) {
    let mut targets = successors(witnesses, states);
    let mut last_rows = states.iter().filter_map(|&state| witnesses.get(&(state, END))).flatten();
    let is_doubtful =
        last_rows.all(|&(run, _)| program.flow.runs[run].returns.is_none()) && targets.remove(&END);
    (targets, is_doubtful)
}

/// A state whose rows all go the same way needs no test, and so no probe.
pub fn settle_single_ways(program: &mut Program<'_>) {
    let witnesses = witnesses(program);
    for states in open_groups(program) {
        let (targets, is_doubtful) = targets(program, &witnesses, &states);
        for state in states.into_iter().filter(|_| targets.len() == 1 && !is_doubtful) {
            let it = &mut program.flow.states[state];
            it.guard =
                Guard::Inferred(Decision::Go(targets.first().copied().unwrap_or(END), it.extent));
        }
    }
}

/// `obstacle` says why there is no probe.
pub fn learn_without_values(program: &Program<'_>, cfg: &Cfg, obstacle: &str) -> Lesson {
    let (witnesses, mut lesson) = (witnesses(program), Lesson::default());
    for states in open_groups(program) {
        let (targets, is_doubtful) = targets(program, &witnesses, &states);
        let tree = match Vec::from_iter(targets)[..] {
            [only] => Some(Tree::Leaf(only)),
            [] if is_doubtful => {
                cfg.graph.successors(states[0]).contains(&END).then_some(Tree::Leaf(END))
            }
            [] => {
                report_dead_end(program, states[0], &mut lesson.errors);
                None
            }
            ref targets => {
                let names: Vec<&str> =
                    targets.iter().map(|&target| &*program.flow.states[target].name).collect();
                let tests: String = names[1..]
                    .iter()
                    .rev()
                    .map(|name| format!("if … {{ {name} }} else "))
                    .collect();
                let from = text::sources(program, &states);
                lesson.errors.add(
                    program.operation_span(states[0]),
                    format!("`{from}` goes on to {}, and its guard cannot be inferred {obstacle}", list(&names, "and")),
                    format!(
                        "write it: `flow! {{ {from} -> {tests}{{ {} }}; }}`; where inference can run, {SHOW_FLOW}=1 prints it",
                        names[0],
                    ),
                );
                None
            }
        };
        lesson.guards.push((states, tree));
    }
    lesson
}

/// Plays the traces. Those that need a guard for their gaps or for a recursive call are played
/// again once there is one.
pub fn learn(
    program: &mut Program<'_>,
    probe: &mut Probe,
    settings: &Settings,
) -> Result<Lesson, Stopped> {
    let mut job = probe.job.clone();
    let mut lesson = Lesson::default();
    for round in 0..=MAX_ROUNDS {
        let outcomes = probe.run(&job)?;
        for (run, outcome) in program.flow.runs.iter_mut().zip(&outcomes) {
            if run.returns.is_none()
                && matches!(outcome.ending, Ending::End | Ending::Return | Ending::Refused(END))
                && !outcome.astray
            {
                run.returns = Some(outcome.ending == Ending::Return);
            }
        }
        lesson = Lesson { outcomes, ..Lesson::default() };
        Student { program, probe, settings }.study(&mut lesson);
        let mut guards = vec![Vec::new(); program.flow.states.len()];
        for (states, tree) in &lesson.guards {
            states
                .iter()
                .for_each(|&state| _ = tree.as_ref().map(|tree| forks(tree, &mut guards[state])));
        }
        if guards == job.guards
            || round == MAX_ROUNDS
            || lesson.outcomes.iter().all(|outcome| !outcome.guessed)
        {
            break;
        }
        job.guards = guards;
    }
    lesson.weigh();
    Ok(lesson)
}

impl Lesson {
    /// Keeps the errors of inference or the findings that rest on it, whichever can be trusted.
    fn weigh(&mut self) {
        let is_off = |outcome: &Outcome| {
            outcome.astray || outcome.findings.iter().any(|it| it.cause == Cause::Result)
        };
        let is_misled = self.outcomes.iter().any(|outcome| !outcome.guessed && is_off(outcome));
        if is_misled || !self.errors.is_empty() {
            let guessed = self
                .outcomes
                .iter_mut()
                .filter(|outcome| outcome.guessed && !self.guards.is_empty());
            guessed.for_each(|outcome| *outcome = Outcome::default());
        }
        if is_misled {
            (self.guards, self.errors) = Default::default();
        }
    }
}

/// Appends the nodes of `tree`, and gives the index of its root.
fn forks(tree: &Tree, nodes: &mut Vec<Fork>) -> usize {
    let fork = match tree {
        Tree::Leaf(target) => Fork::Go(*target),
        Tree::Test { predicate, yes, no } => {
            Fork::Test(*predicate, forks(yes, nodes), forks(no, nodes))
        }
    };
    nodes.push(fork);
    nodes.len() - 1
}

impl Student<'_> {
    fn study(&self, lesson: &mut Lesson) {
        let (program, witnesses) = (self.program, witnesses(self.program));
        let played = program.flow.runs.iter().zip(&lesson.outcomes).enumerate();
        let all: Vec<_> = played
            .flat_map(|(id, (run, outcome))| observations(program, id, &run.steps, outcome))
            .collect();
        for states in open_groups(program) {
            let (targets, is_doubtful) = targets(program, &witnesses, &states);
            let tree = match targets.first() {
                None if is_doubtful => Some(Tree::Leaf(END)),
                None if self.leaves_through_macro(states[0]) => None,
                None => {
                    report_dead_end(program, states[0], &mut lesson.errors);
                    None
                }
                Some(&only) if targets.len() == 1 => Some(Tree::Leaf(only)),
                Some(_) => {
                    let seen: Vec<_> = all.iter().filter(|it| states.contains(&it.state)).collect();
                    self.infer(&states, &seen, &witnesses, &mut lesson.errors)
                }
            };
            lesson.guards.push((states, tree));
        }
    }

    fn leaves_through_macro(&self, state: usize) -> bool {
        self.program.flow.states[state]
            .operation
            .map(|it| &self.program.operations[it])
            .is_some_and(|it| {
                let last = it.declaration.body.stmts.last();
                it.code.effects.is_opaque
                    && matches!(last, Some(Stmt::Macro(_) | Stmt::Expr(Expr::Macro(_), _)))
            })
    }
}

fn report_dead_end(program: &Program<'_>, state: usize, errors: &mut Errors) {
    let name = &program.flow.states[state].name;
    let help =
        format!("write the row after it in some trace, or its guard: `flow! {{ {name} -> …; }}`");
    errors.add(
        program.flow.states[state].extent,
        format!("no trace shows what follows `{name}`"),
        help,
    );
}
