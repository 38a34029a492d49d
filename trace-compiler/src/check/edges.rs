//! Holds the edges that traces witness against those of the flow.

use std::collections::{BTreeMap, BTreeSet};

use crate::errors::{Errors, list};
use crate::lower::{Cfg, Witnesses, witnesses};
use crate::resolve::program::{Decision, END, Guard, Program, ResolvedTrace, START};
use crate::syntax::tokens::Extent;

impl ResolvedTrace<'_> {
    /// The row that an edge leads into. For the edge to `end`, the last thing in the trace.
    pub fn extent(&self, row: usize) -> Extent {
        let row = self.trace.rows.get(row).or(self.trace.rows.last());
        row.map_or(self.trace.call_extent, |row| row.extent)
    }
}

/// For each run, the first edge that it witnesses and the flow lacks, with its row.
pub fn missing_edge(program: &Program<'_>) -> BTreeMap<usize, (usize, (usize, usize))> {
    let mut first = BTreeMap::new();
    for ((from, to), rows) in witnesses(program) {
        let is_missing = match &program.flow.states[from].guard {
            Guard::Written(decision) => !decision.targets(&program.flow.shared).contains(&to),
            Guard::Final => true,
            _ => false,
        };
        for (run, row) in rows {
            if is_missing && (to != END || program.flow.runs[run].returns.is_some()) {
                let known = first.entry(run).or_insert((row, (from, to)));
                *known = (*known).min((row, (from, to)));
            }
        }
    }
    first
}

pub fn check_edges(program: &Program<'_>, errors: &mut Errors) {
    if !program.flow.has_all_traces {
        return;
    }
    let (cfg, witnesses) = (Cfg::of(program), witnesses(program));
    let before = errors.len();
    let is_whole = program
        .flow
        .states
        .iter()
        .all(|state| !matches!(state.guard, Guard::Broken | Guard::Unknown));
    if is_whole {
        check_paths(program, &cfg, errors);
    }
    if errors.len() == before {
        check_witnesses(program, &witnesses, errors);
    }
    check_excuses(program, &cfg, &witnesses, errors);
}

fn check_paths(program: &Program<'_>, cfg: &Cfg, errors: &mut Errors) {
    let states = 0..program.flow.states.len();
    let forward = cfg.graph.search([START], |_| true);
    let unreachable: Vec<usize> = states
        .clone()
        .filter(|&state| state != END && !forward.reaches(state) && program.is_shown(state))
        .collect();
    // What follows an unreachable state is the same mistake.
    let mut explained = Vec::new();
    for &state in &unreachable {
        if !explained.iter().any(|&earlier| cfg.graph.search([earlier], |_| true).reaches(state)) {
            let below = cfg.graph.search([state], |_| true);
            explained.retain(|&earlier| !below.reaches(earlier));
            explained.push(state);
        }
    }
    for state in explained {
        let name = &program.flow.states[state].name;
        let message =
            format!("the state `{name}` is unreachable: no edge leads to it from `start`");
        errors.add(
            program.operation_span(state),
            message,
            format!("add an edge to `{name}`, or remove it"),
        );
    }

    let finishes = |&state: &usize| {
        matches!(program.flow.states[state].guard, Guard::Final)
            || program.effects(state).is_some_and(|it| it.may_exit())
            // A machine need not end, but it must not run for ever without waiting.
            || program.declaration(state).is_some_and(|it| it.input.is_some())
    };
    let backward = cfg.graph.reversed().search(states.clone().filter(finishes), |_| true);
    let is_stuck = |&state: &usize| forward.reaches(state) && !backward.reaches(state);
    if let Some(first) = states.clone().find(is_stuck) {
        // The trap is where the run stays, not the way into it.
        let reach = |state| cfg.graph.search([state], |_| true);
        let size = |&state: &usize| {
            let paths = reach(state);
            states.clone().filter(|&other| paths.reaches(other)).count()
        };
        let state = states.clone().filter(is_stuck).min_by_key(size).unwrap_or(first);
        let paths = reach(state);
        let trap = states
            .filter(|&other| paths.reaches(other))
            .map(|other| &program.flow.states[other].name);
        let name = &program.flow.states[state].name;
        errors.add(
            program.operation_span(state),
            format!("the state `{name}` can never finish: it leads only to {}", list(trap, "and")),
            "add an edge that leads out of there, towards `end`",
        );
    }
    if forward.reaches(END) && program.result.is_none() && program.source.function.has_result() {
        let name = &program.source.function.sig.ident;
        let help = "put the result last in the body, with no `;` after it";
        errors.add(name, format!("`{name}` reaches `end`, but has no result expression"), help);
    }
}

fn check_witnesses(program: &Program<'_>, witnesses: &Witnesses, errors: &mut Errors) {
    let mut seen: BTreeSet<_> = witnesses.keys().copied().collect();
    seen.extend(program.flow.excuses.iter().map(|excuse| excuse.edge));
    // An operation that no trace uses has had its error.
    let shown: Vec<bool> =
        (0..program.flow.states.len()).map(|state| program.is_shown(state)).collect();
    for (from, state) in program.flow.states.iter().enumerate().filter(|(from, _)| shown[*from]) {
        for node in state.guard.decision().iter().flat_map(|it| it.nodes(&program.flow.shared)) {
            let &Decision::Go(to, at) = node else { continue };
            if !shown[to] || !seen.insert((from, to)) {
                continue;
            }
            let edge = program.edge_name((from, to));
            let how = match (from, to) {
                (START, END) => "with no rows".to_owned(),
                (START, _) => format!("that begins with `{}`", program.flow.states[to].name),
                (_, END) => format!("that ends with `{}`", state.name),
                _ => format!(
                    "with `{}` straight after `{}`",
                    program.flow.states[to].name, state.name
                ),
            };
            // Where other states share the leaf, it is this state's line that asks for the edge.
            let is_own = state
                .guard
                .decision()
                .is_some_and(|it| it.nodes(&[]).iter().any(|it| std::ptr::eq(*it, node)));
            let is_shared = !is_own && witnesses.keys().any(|edge| edge.1 == to);
            errors.add(
                if is_shared { state.extent } else { at },
                format!("no trace witnesses the edge `{edge}`"),
                format!(
                    "add a trace {how}, or say why there is none: `unwitnessed {edge}: \"reason\";`"
                ),
            );
        }
    }
}

fn check_excuses(program: &Program<'_>, cfg: &Cfg, witnesses: &Witnesses, errors: &mut Errors) {
    let mut seen = BTreeSet::new();
    for excuse in &program.flow.excuses {
        let (from, to) = excuse.edge;
        let is_sure =
            |&(run, _): &(usize, usize)| to != END || program.flow.runs[run].returns.is_some();
        let why = if matches!(program.flow.states[from].guard, Guard::Broken | Guard::Unknown) {
            continue;
        } else if witnesses.get(&excuse.edge).is_some_and(|rows| rows.iter().any(is_sure)) {
            "a trace witnesses"
        } else if !cfg.graph.successors(from).contains(&to) {
            "the flow has no edge"
        } else if !seen.insert(excuse.edge) {
            "another line already excuses"
        } else {
            continue;
        };
        let message =
            format!("this `unwitnessed` line is stale: {why} `{}`", program.edge_name(excuse.edge));
        errors.add(excuse.extent, message, "remove the line");
    }
}
