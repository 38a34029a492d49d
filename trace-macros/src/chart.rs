//! The graph that code is written from, and what holds along its paths.

use std::collections::{BTreeMap, BTreeSet};

use trace_core::graph::{Graph, Paths};
use trace_runtime::replay::Step;

use crate::check::Effects;
use crate::program::{Decision, END, Guard, Program, START};

/// The rows that witness each edge, as a run and a row. The edge to `end` is past the last row.
pub type Witnesses = BTreeMap<(usize, usize), Vec<(usize, usize)>>;

pub fn witnesses(program: &Program<'_>) -> Witnesses {
    let mut witnesses = Witnesses::new();
    for (index, run) in program.runs.iter().enumerate() {
        let last = (run.returns != Some(true)).then_some(Step::State(END));
        let mut previous = Step::State(START);
        for (row, step) in run.steps.iter().copied().chain(last).enumerate() {
            if let (Step::State(from), Step::State(to)) = (previous, step) {
                witnesses.entry((from, to)).or_default().push((index, row));
            }
            previous = step;
        }
    }
    witnesses
}

/// Where rows show any of `states` to go.
pub fn successors(witnesses: &Witnesses, states: &[usize]) -> BTreeSet<usize> {
    let edges = states.iter().flat_map(|&state| witnesses.range((state, 0)..(state + 1, 0)));
    edges.map(|(edge, _)| edge.1).collect()
}

/// The leaves of its decisions are indices into `stops`, which begins with `start` and `end`.
pub struct Chart {
    pub stops: Vec<Stop>,
    pub shared: Vec<Decision>,
    pub graph: Graph,
    /// Whether it begins in the middle of a run, with no variable assigned until a stop loads it.
    pub is_resumed: bool,
}

pub struct Stop {
    pub state: usize,
    pub next: Option<Decision>,
    /// In the probe: the run is stopped here, because this way cannot be compiled.
    pub is_refused: bool,
    /// For a stop that is no step of the program.
    pub effects: Option<Effects>,
}

impl Stop {
    pub fn new(state: usize, next: Option<Decision>) -> Self {
        Stop { state, next, is_refused: false, effects: None }
    }

    pub fn refused(state: usize) -> Self {
        Stop { is_refused: true, ..Stop::new(state, None) }
    }
}

impl Chart {
    /// One stop for each state. A state without a guard may go wherever a trace shows.
    pub fn of(program: &Program<'_>) -> Self {
        let witnesses = witnesses(program);
        let stops = program.states.iter().enumerate().map(|(state, it)| {
            let next = match &it.guard {
                Guard::Final => None,
                Guard::Written(decision) | Guard::Inferred(decision) => Some(decision.clone()),
                Guard::Unknown | Guard::Broken => Some(Decision::Open(
                    successors(&witnesses, &program.group(state)).into_iter().collect(),
                )),
            };
            Stop::new(state, next)
        });
        let mut chart = Chart::new(stops.collect(), program.shared.clone());
        chart.refuse_doubtful_ends(program, &witnesses);
        chart
    }

    pub fn new(stops: Vec<Stop>, shared: Vec<Decision>) -> Self {
        let targets =
            |stop: &Stop| stop.next.iter().flat_map(|next| next.targets(&shared)).collect();
        let graph = Graph::new(stops.iter().map(targets).collect());
        Chart { stops, shared, graph, is_resumed: false }
    }

    /// A trace that stops at an operation with a `return` may or may not go on to `end`. Where the
    /// result could not be evaluated there, that way must not be compiled.
    fn refuse_doubtful_ends(&mut self, program: &Program<'_>, witnesses: &Witnesses) {
        let facts = Facts::new(program, self, Assume::Must);
        let refused = self.stops.len();
        let has_result = program.result.is_some() || !program.source.function.has_result();
        let uses = program.effects(END).map(|effects| &effects.uses);
        for (state, stop) in self.stops.iter_mut().enumerate() {
            let (Some(Decision::Open(targets)), Some(rows)) =
                (&mut stop.next, witnesses.get(&(state, END)))
            else {
                continue;
            };
            let is_doubtful = rows.iter().all(|&(run, _)| program.runs[run].returns.is_none());
            let lacks = |variable: &usize| !facts.is_assigned_after(state, *variable);
            if is_doubtful && (!has_result || uses.is_some_and(|uses| uses.keys().any(lacks))) {
                targets.iter_mut().filter(|target| **target == END).for_each(|it| *it = refused);
            }
        }
        self.stops.push(Stop::refused(END));
        *self = Chart::new(std::mem::take(&mut self.stops), std::mem::take(&mut self.shared));
    }

    pub fn effects<'a>(&'a self, program: &'a Program<'_>, stop: usize) -> Option<&'a Effects> {
        let stop = &self.stops[stop];
        stop.effects.as_ref().or(program.effects(stop.state)).filter(|_| !stop.is_refused)
    }

    /// The effects of the predicates that the guards out of `stop` may evaluate.
    pub fn guard_effects<'a>(&self, program: &'a Program<'_>, stop: usize) -> Vec<&'a Effects> {
        let nodes = self.stops[stop].next.iter().flat_map(|next| next.nodes(&self.shared));
        nodes.flat_map(Decision::asks).map(|id| &program.predicates[id].code.effects).collect()
    }
}

/// What to make of an operation that assigns a variable on some of its own paths only.
#[derive(Clone, Copy, PartialEq)]
pub enum Assume {
    May,
    Must,
    /// The same, in a chart that [is resumed](Chart::is_resumed).
    Resumed,
}

/// Where variables are assigned, and where they are still needed.
pub struct Facts {
    /// For each variable, the paths from `start` that do not assign it.
    unassigned: Vec<Paths>,
    assigns: Vec<BTreeSet<usize>>,
    /// For each variable, the stops before and after whose operation it is needed.
    live: Vec<(Vec<bool>, Vec<bool>)>,
}

impl Facts {
    pub fn new(program: &Program<'_>, chart: &Chart, assume: Assume) -> Self {
        let stops = 0..chart.stops.len();
        let effects: Vec<_> = stops.clone().map(|stop| chart.effects(program, stop)).collect();
        let guards: Vec<_> = stops.map(|stop| chart.guard_effects(program, stop)).collect();
        Self::over(program, &chart.graph, &effects, &guards, assume)
    }

    /// Each node of `graph` has the `effects` of an operation, and then those of its `guards`.
    pub fn over(
        program: &Program<'_>,
        graph: &Graph,
        effects: &[Option<&Effects>],
        guards: &[Vec<&Effects>],
        assume: Assume,
    ) -> Self {
        let stops = 0..effects.len();
        let assigns = effects.iter().map(|effects| match (effects, assume) {
            (Some(effects), Assume::May) => effects.may_assign.clone(),
            (Some(effects), _) => effects.assigns.clone().unwrap_or_default(),
            (None, _) => BTreeSet::new(),
        });
        let assigns: Vec<_> = assigns.collect();
        let reversed = graph.reversed();
        let (mut unassigned, mut live) = (Vec::new(), Vec::new());
        for (id, variable) in program.variables.iter().enumerate() {
            let source = (!variable.starts_assigned || assume == Assume::Resumed).then_some(START);
            unassigned.push(graph.search(source, |stop| !assigns[stop].contains(&id)));

            let uses = |effects: &&Effects| effects.uses.contains_key(&id);
            let kills = |stop: usize| effects[stop].is_some_and(|it| it.surely_assigns(id));
            let used_first = |stop: usize| effects[stop].iter().any(uses);
            let asked = |stop: usize| guards[stop].iter().any(uses);
            let sources = stops.clone().filter(|&stop| used_first(stop) || asked(stop));
            let paths = reversed.search(sources, |stop| used_first(stop) || !kills(stop));
            let before = |stop| paths.reaches(stop) && (used_first(stop) || !kills(stop));
            let after =
                |stop| asked(stop) || graph.successors(stop).iter().any(|&next| before(next));
            live.push((stops.clone().map(before).collect(), stops.clone().map(after).collect()));
        }
        Facts { unassigned, assigns, live }
    }

    /// A shortest path from `start` to `stop` along which nothing before `stop` assigns `variable`.
    pub fn path_without(&self, stop: usize, variable: usize) -> Option<Vec<usize>> {
        self.unassigned[variable].to(stop)
    }

    pub fn is_assigned_before(&self, stop: usize, variable: usize) -> bool {
        !self.unassigned[variable].reaches(stop)
    }

    pub fn is_assigned_after(&self, stop: usize, variable: usize) -> bool {
        self.is_assigned_before(stop, variable) || self.assigns[stop].contains(&variable)
    }

    pub fn is_live_before(&self, stop: usize, variable: usize) -> bool {
        self.live[variable].0[stop]
    }

    pub fn is_live_after(&self, stop: usize, variable: usize) -> bool {
        self.live[variable].1[stop]
    }
}
