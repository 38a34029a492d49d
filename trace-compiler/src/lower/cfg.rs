//! The graph that code is written from, and what holds along its paths.

use std::collections::{BTreeMap, BTreeSet};

use trace_core::graph::{Graph, Paths};
use trace_runtime::replay::RowStep;

use crate::resolve::Effects;
use crate::resolve::program::{Decision, END, Guard, Program, START};

/// The rows that witness each edge, as a run and a row. The edge to `end` is past the last row.
pub type Witnesses = BTreeMap<(usize, usize), Vec<(usize, usize)>>;

pub fn witnesses(program: &Program<'_>) -> Witnesses {
    let mut witnesses = Witnesses::new();
    for (index, run) in program.flow.runs.iter().enumerate() {
        let last = (run.returns != Some(true)).then_some(RowStep::State(END));
        let mut previous = RowStep::State(START);
        for (row, step) in run.steps.iter().copied().chain(last).enumerate() {
            if let (RowStep::State(from), RowStep::State(to)) = (previous, step) {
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

/// The leaves of its decisions are indices into `nodes`, which begins with `start` and `end`.
pub struct Cfg {
    pub nodes: Vec<Node>,
    pub shared: Vec<Decision>,
    pub graph: Graph,
    /// Whether it begins in the middle of a run, with no variable assigned until a node loads it.
    pub is_resumed: bool,
}

pub struct Node {
    pub state: usize,
    pub next: Option<Decision>,
    /// In the probe: the run is stopped here, because this way cannot be compiled.
    pub is_refused: bool,
    /// For a node that is no step of the program.
    pub effects: Option<Effects>,
}

impl Node {
    pub fn new(state: usize, next: Option<Decision>) -> Self {
        Node { state, next, is_refused: false, effects: None }
    }

    pub fn refused(state: usize) -> Self {
        Node { is_refused: true, ..Node::new(state, None) }
    }
}

impl Cfg {
    /// One node for each state. A state without a guard may go wherever a trace shows.
    pub fn of(program: &Program<'_>) -> Self {
        let witnesses = witnesses(program);
        let nodes = program.flow.states.iter().enumerate().map(|(state, it)| {
            let next = match &it.guard {
                Guard::Final => None,
                Guard::Written(decision) | Guard::Inferred(decision) => Some(decision.clone()),
                Guard::Unknown | Guard::Broken => Some(Decision::Open(
                    successors(&witnesses, &program.group(state)).into_iter().collect(),
                )),
            };
            Node::new(state, next)
        });
        let mut cfg = Cfg::new(nodes.collect(), program.flow.shared.clone());
        cfg.refuse_doubtful_ends(program, &witnesses);
        cfg
    }

    pub fn new(nodes: Vec<Node>, shared: Vec<Decision>) -> Self {
        let targets =
            |node: &Node| node.next.iter().flat_map(|next| next.targets(&shared)).collect();
        let graph = Graph::new(nodes.iter().map(targets).collect());
        Cfg { nodes, shared, graph, is_resumed: false }
    }

    /// A trace that stops at an operation with a `return` may or may not go on to `end`. Where the
    /// result could not be evaluated there, that way must not be compiled.
    fn refuse_doubtful_ends(&mut self, program: &Program<'_>, witnesses: &Witnesses) {
        let facts = Facts::new(program, self, Assume::Must);
        let refused = self.nodes.len();
        let has_result = program.result.is_some() || !program.source.function.has_result();
        let uses = program.effects(END).map(|effects| &effects.uses);
        for (state, node) in self.nodes.iter_mut().enumerate() {
            let (Some(Decision::Open(targets)), Some(rows)) =
                (&mut node.next, witnesses.get(&(state, END)))
            else {
                continue;
            };
            let is_doubtful = rows.iter().all(|&(run, _)| program.flow.runs[run].returns.is_none());
            let lacks = |variable: &usize| !facts.is_assigned_after(state, *variable);
            if is_doubtful && (!has_result || uses.is_some_and(|uses| uses.keys().any(lacks))) {
                targets.iter_mut().filter(|target| **target == END).for_each(|it| *it = refused);
            }
        }
        self.nodes.push(Node::refused(END));
        *self = Cfg::new(std::mem::take(&mut self.nodes), std::mem::take(&mut self.shared));
    }

    pub fn effects<'a>(&'a self, program: &'a Program<'_>, node: usize) -> Option<&'a Effects> {
        let node = &self.nodes[node];
        node.effects.as_ref().or(program.effects(node.state)).filter(|_| !node.is_refused)
    }

    /// The effects of the predicates that the guards out of `node` may evaluate.
    pub fn guard_effects<'a>(&self, program: &'a Program<'_>, node: usize) -> Vec<&'a Effects> {
        let nodes = self.nodes[node].next.iter().flat_map(|next| next.nodes(&self.shared));
        nodes.flat_map(Decision::asks).map(|id| &program.predicates[id].code.effects).collect()
    }
}

/// What to make of an operation that assigns a variable on some of its own paths only.
#[derive(Clone, Copy, PartialEq)]
pub enum Assume {
    May,
    Must,
    /// The same, in a cfg that [is resumed](Cfg::is_resumed).
    Resumed,
}

/// Where variables are assigned, and where they are still needed.
pub struct Facts {
    /// For each variable, the paths from `start` that do not assign it.
    unassigned: Vec<Paths>,
    assigns: Vec<BTreeSet<usize>>,
    /// For each variable, the nodes before and after whose operation it is needed.
    live: Vec<(Vec<bool>, Vec<bool>)>,
}

impl Facts {
    pub fn new(program: &Program<'_>, cfg: &Cfg, assume: Assume) -> Self {
        let nodes = 0..cfg.nodes.len();
        let effects: Vec<_> = nodes.clone().map(|node| cfg.effects(program, node)).collect();
        let guards: Vec<_> = nodes.map(|node| cfg.guard_effects(program, node)).collect();
        Self::over(program, &cfg.graph, &effects, &guards, assume)
    }

    /// Each node of `graph` has the `effects` of an operation, and then those of its `guards`.
    pub fn over(
        program: &Program<'_>,
        graph: &Graph,
        effects: &[Option<&Effects>],
        guards: &[Vec<&Effects>],
        assume: Assume,
    ) -> Self {
        let nodes = 0..effects.len();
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
            unassigned.push(graph.search(source, |node| !assigns[node].contains(&id)));

            let uses = |effects: &&Effects| effects.uses.contains_key(&id);
            let kills = |node: usize| effects[node].is_some_and(|it| it.surely_assigns(id));
            let used_first = |node: usize| effects[node].iter().any(uses);
            let asked = |node: usize| guards[node].iter().any(uses);
            let sources = nodes.clone().filter(|&node| used_first(node) || asked(node));
            let paths = reversed.search(sources, |node| used_first(node) || !kills(node));
            let before = |node| paths.reaches(node) && (used_first(node) || !kills(node));
            let after =
                |node| asked(node) || graph.successors(node).iter().any(|&next| before(next));
            live.push((nodes.clone().map(before).collect(), nodes.clone().map(after).collect()));
        }
        Facts { unassigned, assigns, live }
    }

    /// A shortest path from `start` to `node` along which nothing before `node` assigns `variable`.
    pub fn path_without(&self, node: usize, variable: usize) -> Option<Vec<usize>> {
        self.unassigned[variable].to(node)
    }

    pub fn is_assigned_before(&self, node: usize, variable: usize) -> bool {
        !self.unassigned[variable].reaches(node)
    }

    pub fn is_assigned_after(&self, node: usize, variable: usize) -> bool {
        self.is_assigned_before(node, variable) || self.assigns[node].contains(&variable)
    }

    pub fn is_live_before(&self, node: usize, variable: usize) -> bool {
        self.live[variable].0[node]
    }

    pub fn is_live_after(&self, node: usize, variable: usize) -> bool {
        self.live[variable].1[node]
    }
}
