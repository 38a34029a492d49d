//! Structured code must walk like its graph, stay small, and read as hand-written.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use trace_core::structure::{Dispatcher, Label, Node, Stmt, structure};

fn graph<S: AsRef<[usize]>>(successors: impl IntoIterator<Item = S>, size: usize) -> Vec<Node> {
    let node = |s: S| Node { successors: s.as_ref().to_vec(), size, sealed: false };
    successors.into_iter().map(node).collect()
}

enum Flow {
    Next,
    Break(Label),
    Continue(Label),
    Stop,
}

/// Interprets the code, and walks the graph beside it with the same choices.
struct Walk<'a> {
    nodes: &'a [Node],
    at: usize,
    steps: usize,
    rng: TestRng,
    selected: BTreeMap<Dispatcher, usize>,
}

impl Walk<'_> {
    fn step(&mut self, node: usize) -> Option<usize> {
        assert_eq!(node, self.at);
        self.steps += 1;
        let successors = &self.nodes[node].successors;
        if successors.is_empty() || self.steps > 100 {
            return None;
        }
        let choice = self.rng.next_u32() as usize % successors.len();
        self.at = successors[choice];
        Some(choice)
    }

    fn run(&mut self, code: &[Stmt]) -> Flow {
        for stmt in code {
            let flow = match stmt {
                Stmt::Run(node) => self.step(*node).map_or(Flow::Stop, |_| Flow::Next),
                Stmt::Branch { node, branches } => {
                    self.step(*node).map_or(Flow::Stop, |choice| self.run(&branches[choice]))
                }
                Stmt::Block { label, body } => match self.run(body) {
                    Flow::Break(to) if to == *label => Flow::Next,
                    flow => flow,
                },
                Stmt::Loop { label, body } => loop {
                    match self.run(body) {
                        Flow::Next => {}
                        Flow::Continue(to) if Some(to) == *label => {}
                        Flow::Break(to) if Some(to) == *label => break Flow::Next,
                        flow => break flow,
                    }
                },
                Stmt::Break(label) => Flow::Break(*label),
                Stmt::Continue(label) => Flow::Continue(*label),
                Stmt::Select { dispatcher, node } => {
                    assert_eq!(self.selected.insert(*dispatcher, *node), None);
                    Flow::Next
                }
                Stmt::Dispatch { dispatcher, arms } => {
                    let selected = self.selected.remove(dispatcher).unwrap();
                    self.run(&arms.iter().find(|arm| arm.0 == selected).unwrap().1)
                }
            };
            if !matches!(flow, Flow::Next) {
                return flow;
            }
        }
        Flow::Next
    }
}

/// Checks the rules of tidiness, and counts what the code holds.
#[derive(Default)]
struct Survey {
    copies: BTreeMap<usize, usize>,
    dispatchers: usize,
    in_dispatch: bool,
    labels: BTreeSet<Label>,
    broken: BTreeSet<Label>,
    continued: BTreeSet<Label>,
}

impl Survey {
    /// Whether control can run off the end. `idle` are the jumps that would do the same.
    fn code(&mut self, nodes: &[Node], code: &[Stmt], idle: &[Stmt]) -> bool {
        let mut live = true;
        for (index, stmt) in code.iter().enumerate() {
            assert!(live, "unreachable: {stmt:?}");
            live = self.stmt(nodes, stmt, if index + 1 == code.len() { idle } else { &[] });
        }
        live
    }

    fn stmt(&mut self, nodes: &[Node], stmt: &Stmt, idle: &[Stmt]) -> bool {
        assert!(!idle.contains(stmt), "needless: {stmt:?}");
        match stmt {
            Stmt::Run(node) => {
                *self.copies.entry(*node).or_default() += 1;
                assert!(nodes[*node].successors.len() < 2);
                !nodes[*node].successors.is_empty()
            }
            Stmt::Branch { node, branches } => {
                *self.copies.entry(*node).or_default() += 1;
                assert!(branches.len() > 1 && branches.len() == nodes[*node].successors.len());
                let jump = |s: &Stmt| {
                    matches!(s, Stmt::Select { .. } | Stmt::Break(_) | Stmt::Continue(_))
                };
                assert!(!nodes[*node].sealed || branches.iter().flatten().all(jump));
                for (branch, to) in branches.iter().zip(&nodes[*node].successors) {
                    assert!(to != node || branch.is_empty(), "a self-loop is not tight");
                }
                branches.iter().filter(|branch| self.code(nodes, branch, idle)).count() > 0
            }
            Stmt::Block { label, body } => {
                assert!(self.labels.insert(*label));
                assert!(!matches!(body[..], [Stmt::Loop { .. } | Stmt::Block { .. }]));
                self.code(nodes, body, &[idle, &[Stmt::Break(*label)]].concat());
                assert!(self.broken.contains(label) && !self.continued.contains(label));
                true
            }
            Stmt::Loop { label, body } => {
                self.code(nodes, body, label.map(Stmt::Continue).as_slice());
                label.is_some_and(|label| {
                    assert!(self.labels.insert(label));
                    assert!(self.broken.contains(&label) || self.continued.contains(&label));
                    self.broken.contains(&label)
                })
            }
            Stmt::Break(label) => {
                self.broken.insert(*label);
                false
            }
            Stmt::Continue(label) => {
                self.continued.insert(*label);
                false
            }
            Stmt::Select { .. } => true,
            Stmt::Dispatch { arms, .. } => {
                assert!(!std::mem::replace(&mut self.in_dispatch, true), "nested dispatchers");
                self.dispatchers += 1;
                let live = arms.iter().filter(|arm| self.code(nodes, &arm.1, idle)).count() > 0;
                self.in_dispatch = false;
                live
            }
        }
    }

    fn has_split(&self) -> bool {
        self.copies.values().any(|&copies| copies > 1)
    }
}

/// Structures the graph from node 0 and checks all that is promised of the result.
fn check(nodes: &[Node], exit: Option<usize>) -> Survey {
    let code = structure(nodes, 0, exit);
    let mut survey = Survey::default();
    assert!(!survey.code(nodes, &code, &[]));

    let mut reachable = BTreeSet::new();
    let mut stack = vec![0];
    while let Some(node) = stack.pop() {
        if reachable.insert(node) {
            stack.extend(&nodes[node].successors);
        }
    }
    assert!(survey.copies.keys().eq(&reachable));
    if let Some(exit) = exit.filter(|exit| reachable.contains(exit)) {
        assert_eq!((code.last(), survey.copies[&exit]), (Some(&Stmt::Run(exit)), 1));
    }
    let size = |node: &usize| nodes[*node].size.max(1);
    let before: usize = reachable.iter().map(size).sum();
    let after: usize = survey.copies.iter().map(|(node, copies)| size(node) * copies).sum();
    assert!(after <= before * 5 / 2 + 500);

    let rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut walk = Walk { nodes, at: 0, steps: 0, rng, selected: BTreeMap::new() };
    for _ in 0..10 {
        (walk.at, walk.steps) = (0, 0);
        assert!(matches!(walk.run(&code), Flow::Stop));
    }
    survey
}

/// Checks random graphs. Returns how many were split, and how many dispatched.
fn sample(
    cases: u32,
    most_nodes: usize,
    degree: impl Strategy<Value = usize> + Clone,
) -> (u32, u32) {
    let graphs = (1..=most_nodes).prop_flat_map(|n| {
        let successors = degree.clone().prop_flat_map(move |degree| vec(0..=n, degree));
        let node = (successors, 0..200usize, proptest::bool::weighted(0.2))
            .prop_map(|(successors, size, sealed)| Node { successors, size, sealed });
        vec(node, n)
    });
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let (split, dispatched) = (Cell::new(0), Cell::new(0));
    let test = |(mut nodes, has_exit): (Vec<Node>, bool)| {
        nodes.extend(graph([[]], 1));
        let survey = check(&nodes, has_exit.then_some(nodes.len() - 1));
        split.set(split.get() + u32::from(survey.has_split()));
        dispatched.set(dispatched.get() + u32::from(survey.dispatchers > 0));
        Ok(())
    };
    TestRunner::new_with_rng(config, rng).run(&(graphs, any::<bool>()), test).unwrap();
    (split.get(), dispatched.get())
}

#[test]
fn small_graphs_with_dead_ends() {
    let (split, _) = sample(1500, 9, 0..4usize);
    assert!(split > 20, "{split}");
}

#[test]
fn sparse_graphs() {
    let (split, dispatched) = sample(300, 40, 1..4usize);
    assert!(split > 10 && dispatched > 10, "{split}, {dispatched}");
}

#[test]
fn dense_graphs() {
    let (split, dispatched) = sample(150, 14, 3..9usize);
    assert!(split > 10 && dispatched > 10, "{split}, {dispatched}");
}

#[test]
fn a_while_loop_reads_as_one() {
    let nodes = graph([&[1][..], &[3, 2], &[1], &[4], &[]], 1);
    let branches = vec![vec![Stmt::Break(Label(0))], vec![]];
    let body = vec![Stmt::Branch { node: 1, branches }, Stmt::Run(2)];
    let repeat = Stmt::Loop { label: Some(Label(0)), body };
    assert_eq!(structure(&nodes, 0, Some(4)), [Stmt::Run(0), repeat, Stmt::Run(3), Stmt::Run(4)]);
}

#[test]
fn the_entry_may_be_the_exit() {
    assert_eq!(structure(&graph([[]], 1), 0, Some(0)), [Stmt::Run(0)]);
}

#[test]
fn the_smaller_entry_is_copied() {
    for (large, small) in [(1, 2), (2, 1)] {
        let mut nodes = graph([[1, 2], [2, 2], [1, 1]], 10);
        nodes[large].size = 100;
        let copies = check(&nodes, None).copies;
        assert_eq!((copies[&large], copies[&small]), (1, 2));
    }
}

#[test]
fn only_the_costly_region_is_dispatched() {
    let mut successors = vec![(1..=9).collect::<Vec<_>>(); 9];
    successors.extend([vec![10, 11], vec![11], vec![10]]);
    let survey = check(&graph(successors, 50), None);
    assert_eq!(survey.dispatchers, 1);
    assert_eq!(survey.copies.values().sum::<usize>(), 13);
}

#[test]
fn lindells_graph_needs_no_dispatcher() {
    let compare = &[1, 4, 5, 6][..];
    let result = &[3, 8, 17][..];
    let successors = [
        compare,                         // INIT
        &[2, 9],                         // NB
        compare,                         // GC
        compare,                         // RET
        result,                          // isomorphic
        result,                          // less
        result,                          // greater
        compare,                         // PUSH
        &[5, 6, 10, 12, 13, 14, 15, 16], // RET2
        &[11],                           // SETH
        &[1, 4, 11],                     // INCH
        &[7],                            // FINDS
        &[7],                            // FINDT
        &[7],                            // NXTS
        &[7],                            // NCS
        &[7],                            // NXTT
        &[7],                            // NCT
        &[],                             // end
    ];
    for size in [1, 20, 50, 100] {
        let survey = check(&graph(successors, size), Some(17));
        assert!(survey.has_split() && survey.dispatchers == 0, "size {size}");
    }
}

#[test]
fn long_sequences_do_not_recurse() {
    const LENGTH: usize = 20_000;
    let straight = |v: usize| vec![v + 1];
    let self_loops = |v: usize| vec![v, v + 1];
    let diamonds = |v: usize| vec![v + 1, (v | 1) + 1];
    for successors in [straight, self_loops, diamonds] {
        let nodes = graph((0..LENGTH).map(successors).chain([vec![]]), 1);
        check(&nodes, Some(LENGTH));
    }
}

#[test]
fn large_irreducible_graphs_are_quick() {
    let mut rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    for degree in [2, 3, 10, 200] {
        let successors = |_| (0..degree).map(|_| rng.next_u32() as usize % 200).collect::<Vec<_>>();
        let nodes = graph((0..200).map(successors), 30);
        let start = Instant::now();
        structure(&nodes, 0, None);
        // Loose, for busy machines; a search without bounds would take far longer.
        assert!(start.elapsed() < Duration::from_secs(5));
        assert!(check(&nodes, None).dispatchers > 0);
    }
}
