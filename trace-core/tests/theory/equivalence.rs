//! Equivalence, against trying every sequence of words.

use std::collections::BTreeSet;

use trace_core::budget::Budget;
use trace_core::equivalence::{Difference, difference};
use trace_core::logic::Definitions;
use trace_core::logic::Formula::Atom;
use trace_core::program::{Program, RunError};

use crate::random::{Random, Table, WORDS};

fn operation(table: &Table, state: Option<usize>) -> Option<usize> {
    state.map(|state| table.operations[state])
}

/// The fewest words that tell two tables apart. A shortest run repeats no pair of states.
fn shortest(a: &Table, b: &Table) -> Option<usize> {
    let mut pairs = BTreeSet::from([(0, 0)]);
    (1..=a.next.len() * b.next.len()).find(|_| {
        let next: Vec<_> =
            pairs.iter().flat_map(|&(x, y)| a.next[x].into_iter().zip(b.next[y])).collect();
        pairs = next.iter().filter_map(|&(x, y)| x.zip(y)).collect();
        next.iter().any(|&(x, y)| operation(a, x) != operation(b, y))
    })
}

/// Two copies of every state, with each edge into either.
fn unrolled(table: &Table, random: &mut Random) -> Table {
    let states = table.next.len();
    let mut twice = Table { operations: table.operations.repeat(2), next: table.next.repeat(2) };
    for to in twice.next.iter_mut().flatten().flatten() {
        *to += states * random.below(2);
    }
    twice
}

fn follow(table: &Table, found: &Difference, unknown: bool) -> Vec<Option<usize>> {
    let mut state = Some(0);
    let step = |word: &Vec<Option<bool>>| {
        let word = [0, 1].map(|p| word.get(p).copied().flatten().unwrap_or(unknown));
        state = table.next[state?][WORDS.iter().position(|&it| it == word)?];
        operation(table, state)
    };
    found.words.iter().map(step).collect()
}

#[test]
fn differences_are_real_and_shortest() {
    let (mut equivalent, mut deep) = (0, 0);
    for seed in 0..400 {
        let random = &mut Random(seed);
        let a = Table::new(random, 2);
        let mut b = unrolled(&a, random);
        let states = b.next.len();
        b.next[random.below(states)][random.below(4)] =
            Some(random.below(states)).filter(|&to| to > 0);

        let budget = &mut Budget::unlimited();
        let found =
            difference(&a.program(), &b.program(), &Definitions::default(), budget).unwrap();
        assert_eq!(found.as_ref().map(|it| it.words.len()), shortest(&a, &b), "seed {seed}");
        let Some(found) = found else {
            equivalent += 1;
            continue;
        };
        deep += usize::from(found.words.len() > 2);
        assert_ne!(found.next[0], found.next[1], "seed {seed}");
        for (table, next) in [&a, &b].into_iter().zip(found.next) {
            let expected: Vec<_> =
                found.operations.iter().copied().map(Some).chain([next]).collect();
            assert_eq!(follow(table, &found, false), expected, "seed {seed}");
            assert_eq!(follow(table, &found, true), expected, "seed {seed}");
        }
    }
    assert!(equivalent > 30 && deep > 30, "{equivalent} {deep}");
}

#[test]
fn definitions_rule_words_out() {
    let program = |guards: &[_]| {
        let mut program = Program::new();
        for guard in guards.iter().cloned() {
            let state = program.add_state(0);
            program.add_edge(Program::START, state, guard);
        }
        program
    };
    let (free, opposite) = (Definitions::default(), Definitions::new(vec![None, Some(!Atom(0))]));
    let (a, b, both) = (program(&[Atom(0)]), program(&[!Atom(1)]), program(&[Atom(0), Atom(1)]));
    let budget = &mut Budget::unlimited();
    assert!(difference(&a, &b, &free, budget).unwrap().is_some());
    assert_eq!(difference(&a, &b, &opposite, budget), Ok(None));
    assert_eq!(difference(&both, &both, &opposite, budget), Ok(None));
    let ambiguous = RunError::Ambiguous { state: 0, targets: [1, 2] };
    assert_eq!(difference(&a, &both, &free, budget), Err(ambiguous));
    assert_eq!(difference(&a, &a, &free, &mut Budget::new(1)), Err(RunError::OutOfSteps));
}
