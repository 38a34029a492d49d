//! Tells the probe what to explore.

use trace_runtime::replay::search::{Search, StatePlan, StatedDecision};
use trace_runtime::replay::{Job, Moment, RowStep};

use crate::infer::{Probed, guard_nodes};
use crate::lower::Cfg;
use crate::probe::Probe;
use crate::resolve::program::{Guard, Program, ResolvedTrace};

/// The work for any program, and for each of its states, in the unit of [`Search::effort`].
const EFFORT: usize = 60_000;
const EFFORT_PER_STATE: usize = 2_500;
/// With a reference each input is run twice, and no question stands in for the inputs that are missed.
const FOR_REFERENCE: usize = 3;

pub fn job(program: &Program<'_>, cfg: &Cfg, Probed { probe, logs }: &Probed) -> Job {
    let states = &program.flow.states;
    let guards = states.iter().map(|state| match &state.guard {
        Guard::Inferred(decision) => guard_nodes(decision),
        _ => Vec::new(),
    });
    let runs = program.flow.runs.iter().enumerate();
    let has_reference = program.source.options.reference.is_some();
    let search = Search {
        states: (0..states.len()).map(|state| plan(program, cfg, probe, state)).collect(),
        stated: runs
            .map(|(id, run)| stated(run, logs.get(id).map_or(&[], Vec::as_slice)))
            .collect(),
        has_reference,
        effort: (EFFORT + EFFORT_PER_STATE * states.len())
            * if has_reference { FOR_REFERENCE } else { 1 },
        ..probe.varied.as_ref().map(|plan| plan.search.clone()).unwrap_or_default()
    };
    Job { guards: guards.collect(), search: Some(search), ..Job::default() }
}

pub fn has_input(program: &Program<'_>) -> bool {
    !program.source.function.sig.inputs.is_empty() || program.source.options.machine.is_some()
}

fn plan(program: &Program<'_>, cfg: &Cfg, probe: &Probe, state: usize) -> StatePlan {
    let input = program.declaration(state).and_then(|it| it.input.as_ref());
    let channel = input.and_then(|ty| probe.varied.as_ref()?.channel(ty));
    let Guard::Inferred(decision) = &program.flow.states[state].guard else {
        return StatePlan { channel, ..StatePlan::default() };
    };
    let group = program.group(state);
    let group =
        group.iter().filter(|&&it| matches!(program.flow.states[it].guard, Guard::Inferred(_)));
    let askable = group.clone().map(|&it| probe.askable[it].clone()).reduce(|a, b| &a & &b);
    let is_unwitnessed = |&to: &usize| {
        group.clone().count() > 1
            && !cfg.witnesses.contains_key(&(state, to))
            && !program.flow.excuses.iter().any(|it| it.edge == (state, to))
    };
    StatePlan {
        decision: group.clone().next().copied(),
        predicates: askable.into_iter().flatten().collect(),
        default_by: program.default_after(state).map(|it| it.1.to_vec()),
        channel,
        targets: probe.targets[state].clone(),
        unwitnessed: decision.targets(&[]).into_iter().filter(is_unwitnessed).collect(),
    }
}

/// The decisions between two lines of the trace. After a gap, `log` tells how many steps came before.
fn stated(run: &ResolvedTrace<'_>, log: &[Moment]) -> Vec<StatedDecision> {
    let is_gap = |row: usize| run.steps.get(row) == Some(&RowStep::Gap);
    let first_gap = (0..run.steps.len()).find(|&row| is_gap(row)).unwrap_or(usize::MAX);
    let lines =
        (0..=run.steps.len()).filter(|&line| !is_gap(line) && (line == 0 || !is_gap(line - 1)));
    let stated = lines.filter_map(|line| {
        let logged = || Some(log[log.binary_search_by_key(&line, |it| it.line).ok()?].steps);
        Some(StatedDecision {
            steps: if line < first_gap { line } else { logged()? },
            by: run.by.get(&line).cloned(),
        })
    });
    stated.collect()
}
