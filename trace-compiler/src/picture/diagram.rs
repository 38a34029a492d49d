//! Turns the decisions into nodes and links. Equal decisions become one node.

use std::collections::BTreeMap;

use trace_core::graph::Graph;
use trace_runtime::inspect::diagram::{Diagram, Link, Node, Shape};
use trace_runtime::inspect::{Edge, State};

use super::guards;
use crate::resolve::program::{Decision, END, Guard, Program, START};
use crate::syntax::Line;
use crate::syntax::tokens::name_of;

/// A decision as it is drawn.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Fork {
    label: String,
    /// The text of each, and where it leads.
    branches: Vec<(String, usize)>,
    is_inferred: bool,
}

/// Numbers the states as the program does, and the forks after them.
struct Forks<'a> {
    program: &'a Program<'a>,
    names: Vec<String>,
    all: Vec<Fork>,
    known: BTreeMap<Fork, usize>,
    shared: BTreeMap<usize, usize>,
    /// The target to which the state at hand gets no link.
    hidden: Option<usize>,
}

impl Forks<'_> {
    fn node(&mut self, decision: &Decision, is_inferred: bool) -> usize {
        let fork = match decision {
            Decision::Go(state, _) => return *state,
            Decision::Shared(id) => return self.shared(*id),
            _ => self.fork(decision, is_inferred),
        };
        self.add(fork)
    }

    fn add(&mut self, fork: Fork) -> usize {
        *self.known.entry(fork).or_insert_with_key(|fork| {
            self.all.push(fork.clone());
            self.program.flow.states.len() + self.all.len() - 1
        })
    }

    fn shared(&mut self, id: usize) -> usize {
        if let Some(&node) = self.shared.get(&id) {
            return node;
        }
        let mut fork = self.fork(&self.program.flow.shared[id], false);
        if let Some(name) = self.names.get(id) {
            fork.label = format!("{name}\n{}", fork.label).trim_end().to_owned();
        }
        let node = self.add(fork);
        self.shared.insert(id, node);
        node
    }

    /// A chain of `else if` is one fork, whose branches are numbered.
    fn fork(&mut self, mut decision: &Decision, is_inferred: bool) -> Fork {
        let (program, mut label, mut branches) = (self.program, String::new(), Vec::new());
        if let Decision::Match(scrutinee, arms) = decision {
            label = format!("match {}", program.predicates[*scrutinee].text);
            for arm in arms {
                branches.push((guards::arm(program, arm), self.node(&arm.then, is_inferred)));
            }
            return Fork { label, branches, is_inferred };
        }
        while let Decision::If(condition, yes, no) = decision {
            let test = guards::condition(program, condition).into_text();
            branches.push((test, self.node(yes, is_inferred)));
            decision = no;
        }
        if branches.len() > 1 {
            (1..).zip(&mut branches).for_each(|(at, it)| it.0 = format!("{at}. {}", it.0));
        }
        let rest = if branches.is_empty() { "" } else { "else" };
        match decision {
            Decision::Open(states) => branches.extend(states.iter().map(|&it| (String::new(), it))),
            _ => branches.push((rest.to_owned(), self.node(decision, is_inferred))),
        }
        branches.retain(|branch| Some(branch.1) != self.hidden);
        Fork { label, branches, is_inferred }
    }
}

/// The default edges that the note stands for. One is drawn if nothing else leads to its target.
fn hidden_edges(
    program: &Program<'_>,
    ends: &[(usize, usize)],
    edges: &[Edge],
) -> BTreeMap<usize, usize> {
    let (hidden, drawn): (Vec<_>, Vec<_>) = ends
        .iter()
        .zip(edges)
        .partition(|(ends, edge)| program.is_default_edge(**ends) && edge.unwitnessed().is_some());
    let target = program.flow.default.as_ref().and_then(|it| it.target);
    let is_cut_off = target
        .is_some_and(|target| drawn.iter().all(|((from, to), _)| *to != target || *from == target));
    hidden.into_iter().skip(usize::from(is_cut_off)).map(|it| *it.0).collect()
}

/// `ends` has the two states of each of the `edges`.
pub fn diagram(
    program: &Program<'_>,
    states: &[State],
    ends: &[(usize, usize)],
    edges: &[Edge],
) -> Diagram {
    let names = program.source.flow.iter().filter_map(|line| match line {
        Line::Let { name, .. } => Some(name_of(name)),
        _ => None,
    });
    let (known, shared) = Default::default();
    let mut forks =
        Forks { program, names: names.collect(), all: Vec::new(), known, shared, hidden: None };
    let hidden = hidden_edges(program, ends, edges);
    let mut ways = Vec::new();
    for (id, state) in program.flow.states.iter().enumerate() {
        forks.hidden = hidden.get(&id).copied();
        let is_inferred = matches!(state.guard, Guard::Inferred(_));
        let next = state.guard.decision().map(|it| (String::new(), forks.node(it, is_inferred)));
        let next = next.filter(|branch| Some(branch.1) != forks.hidden);
        ways.push(Fork { label: state.name.clone(), branches: Vec::from_iter(next), is_inferred });
    }
    ways.extend(forks.all);
    absorb_own_forks(&mut ways, states.len());

    let (mut diagram, ids) = connect(&ways, states);
    for (edge, &(from, to)) in ends.iter().enumerate() {
        if let (Some(&from), Some(&to)) = (ids.get(&from), ids.get(&to)) {
            trace_edge(&mut diagram, edge, from, to);
        }
    }
    for (id, (edge, (from, to))) in edges.iter().zip(ends).enumerate() {
        if hidden.get(from) != Some(to)
            && let (Some(_), Some(&from), Some(&to)) =
                (edge.unwitnessed(), ids.get(from), ids.get(to))
        {
            mark_unwitnessed(&mut diagram, edges, id, (from, to));
        }
    }
    diagram.note = program.flow.default.as_ref().map(|default| match default.target {
        Some(target) => format!("Default: other inputs lead to {}", states[target].name()),
        None => "Default: after other inputs, a state waits again".to_owned(),
    });
    diagram
}

/// A fork with no label that only one state leads to needs no node: its branches leave the state.
fn absorb_own_forks(ways: &mut [Fork], states: usize) {
    let mut uses = vec![0; ways.len()];
    ways.iter().flat_map(|way| &way.branches).for_each(|branch| uses[branch.1] += 1);
    for state in 0..states {
        if let [(_, next)] = ways[state].branches[..]
            && uses[next] == 1
            && ways[next].label.is_empty()
        {
            ways[state].branches = ways[next].branches.clone();
        }
    }
}

/// The nodes that `start` leads to, depth first, with the new number of each.
fn connect(ways: &[Fork], states: &[State]) -> (Diagram, BTreeMap<usize, usize>) {
    let (mut order, mut ids, mut stack) = (Vec::new(), BTreeMap::new(), vec![START]);
    while let Some(way) = stack.pop() {
        ids.entry(way).or_insert_with(|| {
            stack.extend(ways[way].branches.iter().rev().map(|branch| branch.1));
            order.push(way);
            order.len() - 1
        });
    }
    let mut diagram = Diagram::default();
    for (from, &way) in order.iter().enumerate() {
        let Fork { label, branches, is_inferred } = ways[way].clone();
        let label = if label.is_empty() { "if".to_owned() } else { label };
        let shape = match states.get(way) {
            None => Shape::Decision,
            Some(_) if way == START || way == END => Shape::Terminal,
            Some(state) if state.waits() => Shape::Waiting,
            Some(_) => Shape::Operation,
        };
        diagram.nodes.push(Node { label, shape, state: (way < states.len()).then_some(way) });
        let first = diagram.links.len();
        for (guard, to) in branches.into_iter().map(|(guard, to)| (guard, ids[&to])) {
            match diagram.links[first..].iter_mut().find(|link| link.to == to) {
                Some(twin) => twin.guard = format!("{}\n{guard}", twin.guard),
                None => {
                    diagram.links.push(Link { from, to, guard, is_inferred, ..Link::default() })
                }
            }
        }
    }
    (diagram, ids)
}

/// Adds `edge` to each link on a way from one state to the other through decisions alone.
fn trace_edge(diagram: &mut Diagram, edge: usize, from: usize, to: usize) {
    let Diagram { nodes, links, .. } = diagram;
    let is_decision = |node: usize| nodes[node].state.is_none();
    let is_usable = |link: &Link| {
        (link.from == from || is_decision(link.from)) && (link.to == to || is_decision(link.to))
    };
    let mut successors = vec![Vec::new(); nodes.len()];
    links.iter().filter(|it| is_usable(it)).for_each(|it| successors[it.from].push(it.to));
    let graph = Graph::new(successors);
    let (after, before) = (graph.search([from], |_| true), graph.reversed().search([to], |_| true));
    for link in links {
        if is_usable(link) && after.reaches(link.from) && before.reaches(link.to) {
            link.edges.push(edge);
        }
    }
}

/// Dashes the links that no witnessed edge shares. If there are none, the edge gets its own.
fn mark_unwitnessed(diagram: &mut Diagram, edges: &[Edge], id: usize, (from, to): (usize, usize)) {
    let reason = edges[id].unwitnessed().unwrap_or_default();
    let is_own = |link: &&mut Link| {
        link.edges.contains(&id) && link.edges.iter().all(|&it| edges[it].unwitnessed().is_some())
    };
    let mut own: Vec<_> = diagram.links.iter_mut().filter(is_own).collect();
    own.iter_mut().for_each(|link| _ = link.unwitnessed.get_or_insert_default());
    let last = own.into_iter().max_by_key(|link| link.to == to);
    match last.and_then(|link| link.unwitnessed.as_mut()) {
        Some(reasons) if reasons.is_empty() => *reasons = reason.to_owned(),
        Some(reasons) if reasons.contains(reason) => {}
        Some(reasons) => *reasons = format!("{reasons}; {reason}"),
        None => {
            let unwitnessed = Some(reason.to_owned());
            diagram.links.push(Link { from, to, unwitnessed, edges: vec![id], ..Link::default() });
        }
    }
}
