//! From programs to traces and back.

use trace_core::budget::Budget;
use trace_core::coloring::{Run, fewest_states};
use trace_core::consistency::{Inconsistent, is_k_consistent, synthesize, witness};
use trace_core::logic::Formula::{All, Atom};
use trace_core::model::{CounterMachine, ExtendedTrace, Model};
use trace_core::program::{Program, RunError};
use trace_core::trace_graph::TraceGraph;

use crate::brute;
use crate::random::{Random, Table};

type Trace = ExtendedTrace<Vec<u64>>;

const MACHINE: CounterMachine = CounterMachine { registers: 2 };

fn run(program: &Program, input: &[u64]) -> Result<Trace, RunError> {
    program.run(&MACHINE, input.to_vec(), &mut Budget::new(20))
}

fn replays(program: &Program, traces: &[Trace]) -> bool {
    traces.iter().all(|trace| run(program, &trace.states()[0]).as_ref() == Ok(trace))
}

fn runs(traces: &[Trace]) -> Vec<Run> {
    traces.iter().map(|trace| trace.to_run(&MACHINE)).collect()
}

/// A random program, and its traces on the small inputs where it soon ends.
fn case(seed: u64) -> (Table, Vec<Trace>) {
    let table = Table::new(&mut Random(seed), MACHINE.operations());
    let program = table.program();
    let traces = (0..16).filter_map(|n| run(&program, &[n / 4, n % 4]).ok()).collect();
    (table, traces)
}

#[test]
fn the_doubling_program_gives_the_papers_trace() {
    let mut double = Program::new();
    let [clear, take, add, add_again] = [3, 1, 2, 2].map(|operation| double.add_state(operation));
    for from in [Program::START, clear] {
        double.add_edge(from, clear, !Atom(1));
        double.add_edge(from, take, All(vec![Atom(1), !Atom(0)]));
    }
    double.add_edge(take, add, All(vec![]));
    double.add_edge(add, add_again, All(vec![]));
    double.add_edge(add_again, take, !Atom(0));

    let states = [[2, 1], [2, 0], [1, 0], [1, 1], [1, 2], [0, 2], [0, 3], [0, 4]];
    assert_eq!(run(&double, &[2, 1]).unwrap().states(), states);
    let rest = double.run_from(clear, &MACHINE, vec![2, 0], &mut Budget::new(6)).unwrap();
    assert_eq!(rest.states(), &states[1..]);
    assert_eq!(run(&double, &[100, 0]), Err(RunError::OutOfSteps));

    double.add_edge(take, clear, Atom(0));
    assert_eq!(
        run(&double, &[1, 0]),
        Err(RunError::Ambiguous { state: take, targets: [clear, add] })
    );
}

#[test]
fn a_programs_traces_are_consistent_and_need_no_more_states() {
    let budget = &mut Budget::unlimited();
    for seed in 0..300 {
        let (table, traces) = case(seed);
        let plain: Vec<&[Vec<u64>]> = traces.iter().map(Trace::states).collect();
        let tree = witness(&MACHINE, &plain).unwrap();
        let edges: usize = (0..tree.states()).map(|state| tree.edges(state).count()).sum();
        assert_eq!(edges + 1, tree.states(), "seed {seed}");
        for states in plain {
            assert!(MACHINE.is_trace(states), "seed {seed}");
            assert_eq!(run(&tree, &states[0]).unwrap().states(), states, "seed {seed}");
        }

        let program = synthesize(&MACHINE, &traces, budget).unwrap();
        assert!(replays(&program, &traces) && program.states() <= table.next.len(), "seed {seed}");
        for k in 0..=table.next.len() {
            let consistent = is_k_consistent(&MACHINE, &traces, k, budget);
            assert_eq!(consistent, Ok(k >= program.states()), "seed {seed}");
        }
    }
}

#[test]
fn a_program_gives_a_restricted_coloring() {
    for seed in 0..150 {
        let (table, traces) = case(seed);
        let visited = |trace: &Trace| {
            let next = |state: &mut usize, values: &Vec<u64>| {
                let word = 2 * usize::from(values[0] == 0) + usize::from(values[1] == 0);
                *state = table.next[*state][word]?;
                Some(*state)
            };
            [0].into_iter().chain(trace.states().iter().scan(0, next)).collect()
        };
        let colors: Vec<Vec<usize>> = traces.iter().map(visited).collect();
        let runs = runs(&traces);
        let graph = TraceGraph::new(&runs);
        assert!(graph.is_restricted_coloring(&colors), "seed {seed}");
        assert!(graph.edges().all(|(a, b)| colors[a.0][a.1] != colors[b.0][b.1]), "seed {seed}");
    }
}

#[test]
fn a_restricted_coloring_gives_a_program() {
    let mut consistent = 0;
    for seed in 0..400 {
        let random = &mut Random(seed);
        let trace = |_| {
            let input = vec![random.below(3) as u64, random.below(2) as u64];
            ExtendedTrace::new(&MACHINE, input, (0..random.below(4)).map(|_| random.below(2)))
        };
        let traces: Vec<Trace> = (0..3).map(trace).collect();
        let runs = runs(&traces);
        let all = brute::colorings(&runs);
        assert_eq!(fewest_states(&runs, &mut Budget::unlimited()).is_err(), all.is_empty());
        let any_size = is_k_consistent(&MACHINE, &traces, usize::MAX, &mut Budget::unlimited());
        assert_eq!(any_size, Ok(!all.is_empty()), "seed {seed}");
        consistent += usize::from(!all.is_empty());
        for coloring in all {
            assert!(TraceGraph::new(&runs).is_restricted_coloring(&coloring.colors), "seed {seed}");
            let program = Program::from_coloring(&runs, &coloring);
            assert!(
                replays(&program, &traces) && program.states() == coloring.states,
                "seed {seed}"
            );
        }
    }
    assert!(consistent > 100, "{consistent}");
}

#[test]
fn a_proper_coloring_need_not_be_restricted() {
    // The first steps look alike, so one state must send them to one state.
    let runs = runs(&[5, 6].map(|n| ExtendedTrace::new(&MACHINE, vec![n, 0], [0, 1])));
    let graph = TraceGraph::new(&runs);
    assert!(!graph.unmergeable((0, 1), (1, 1)) && graph.unmergeable((0, 0), (1, 1)));
    assert!(graph.is_restricted_coloring(&[vec![0, 1, 2], vec![0, 1, 2]]));
    assert!(!graph.is_restricted_coloring(&[vec![0, 1, 2], vec![0, 1, 3]]));
    assert!(!graph.is_restricted_coloring(&[vec![0, 1, 1], vec![0, 1, 1]]));
    assert!(!graph.is_restricted_coloring(&[vec![0, 1, 2]]));
}

#[test]
fn inconsistent_traces_name_their_rows() {
    let check = |traces: &[&[u64]]| {
        let states = |trace: &&[u64]| trace.iter().map(|&n| vec![n]).collect();
        let traces: Vec<Vec<Vec<u64>>> = traces.iter().map(states).collect();
        witness(&CounterMachine { registers: 1 }, &traces).unwrap_err()
    };
    assert_eq!(check(&[&[1], &[]]), Inconsistent::Empty(1));
    assert_eq!(check(&[&[0, 1, 3]]), Inconsistent::NoOperation((0, 1)));
    let conflict = Inconsistent::Conflict(vec![(0, 1), (3, 1)]);
    assert_eq!(check(&[&[3, 2], &[0], &[4, 3], &[5, 4, 3]]), conflict);
}

#[test]
fn three_rows_can_conflict_where_no_two_do() {
    /// Operation n resets n, and leaves other numbers alone.
    struct Reset;

    impl Model for Reset {
        type State = usize;

        fn operations(&self) -> usize {
            3
        }

        fn predicates(&self) -> usize {
            0
        }

        fn apply(&self, operation: usize, &state: &usize) -> usize {
            if operation == state { 9 } else { state }
        }

        fn test(&self, _: usize, _: &usize) -> bool {
            unreachable!()
        }
    }

    let traces = [[0, 0], [1, 1], [5, 5], [2, 2]];
    assert!(witness(&Reset, &traces[..3]).is_ok());
    assert_eq!(witness(&Reset, &traces), Err(Inconsistent::Conflict(vec![(0, 0), (1, 0), (3, 0)])));
}
