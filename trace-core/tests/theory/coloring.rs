//! The search for colorings must agree with brute force, and stay quick on large inputs.

use crate::brute;
use crate::random::{self, Random};
use trace_core::budget::Budget;
use trace_core::coloring::{Coloring, Error, Line, Run, Smallest, fewest_states, smallest};

/// A few runs with up to 8 steps in all; by turns with partial words, labels and open ends.
fn small(seed: u64) -> Vec<Run> {
    let random = &mut Random(seed);
    let (partial, labels, open) = (seed & 1 != 0, seed & 2 != 0, seed & 4 != 0);
    let (operations, predicates) = (1 + random.below(3), random.below(3));
    let mut runs = Vec::new();
    let mut left = 4 + random.below(if operations == 1 { 4 } else { 5 });
    while left > 0 {
        let steps = random.below(left + 1);
        left -= steps;
        let line = |at| {
            let length =
                if at == 0 { 3 } else { predicates + usize::from(partial && random.one_in(4)) };
            Line {
                operation: 7 * random.below(operations),
                label: (labels && random.one_in(3)).then(|| random.below(2)),
                word: (0..length)
                    .map(|_| (!partial || !random.one_in(5)).then(|| random.one_in(2)))
                    .collect(),
            }
        };
        runs.push(Run { lines: (0..=steps).map(line).collect(), ends: !open || random.one_in(2) });
    }
    runs
}

fn smallest_of_all(runs: &[Run]) -> Result<Smallest, Error> {
    smallest(runs, &mut |_| true, &mut Budget::unlimited())
}

fn size(coloring: &Coloring) -> (usize, usize) {
    (coloring.states, coloring.edges)
}

fn assert_smallest(found: Smallest, all: &[Coloring], seed: u64) {
    let least = all.iter().map(size).min();
    let best: Vec<&Coloring> = all.iter().filter(|it| Some(size(it)) == least).collect();
    assert!(best.contains(&&found.coloring), "seed {seed}");
    assert_eq!(found.rival.is_some(), best.len() > 1, "seed {seed}");
    if let Some(rival) = found.rival {
        assert!(best.contains(&&rival) && rival != found.coloring, "seed {seed}");
    }
}

#[test]
fn states_edges_and_rivals_equal_brute_force() {
    let (mut conflicts, mut rivals, mut unique) = (0, 0, 0);
    for seed in 0..2000 {
        let runs = small(seed);
        let all = brute::colorings(&runs);
        match smallest_of_all(&runs) {
            Err(Error::Conflict([a, b])) => {
                assert!(all.is_empty() && a < b && brute::alike(&runs, a, b), "seed {seed}");
                conflicts += 1;
            }
            found => {
                let found = found.unwrap();
                let fewest = fewest_states(&runs, &mut Budget::unlimited()).unwrap();
                assert!(all.contains(&fewest), "seed {seed}");
                assert_eq!(fewest.states, found.coloring.states, "seed {seed}");
                *(if found.rival.is_some() { &mut rivals } else { &mut unique }) += 1;
                assert_smallest(found, &all, seed);
            }
        }
    }
    assert!(conflicts > 100 && rivals > 100 && unique > 100, "{conflicts} {rivals} {unique}");
}

#[test]
fn only_admitted_colorings_count() {
    for seed in 0..800 {
        let runs = small(seed);
        let mut all = brute::colorings(&runs);
        if all.is_empty() {
            continue;
        }
        let mut seen = Vec::new();
        let mut refuse = |coloring: &Coloring| {
            seen.push(coloring.colors.clone());
            false
        };
        assert_eq!(
            smallest(&runs, &mut refuse, &mut Budget::unlimited()),
            Err(Error::NoneAdmitted)
        );
        seen.sort();
        assert!(seen.iter().eq(all.iter().map(|it| &it.colors)), "seed {seed}");

        let random = &mut Random(seed);
        all.retain(|_| random.one_in(2));
        match smallest(&runs, &mut |it| all.contains(it), &mut Budget::unlimited()) {
            Ok(found) => assert_smallest(found, &all, seed),
            Err(error) => assert!(all.is_empty() && error == Error::NoneAdmitted, "seed {seed}"),
        }
    }
}

#[test]
fn the_order_of_runs_does_not_matter() {
    for seed in 0..800 {
        let runs = small(seed);
        let reversed: Vec<Run> = runs.iter().rev().cloned().collect();
        let (Ok(a), Ok(mut b)) = (smallest_of_all(&runs), smallest_of_all(&reversed)) else {
            assert!(smallest_of_all(&runs).is_err() && smallest_of_all(&reversed).is_err());
            continue;
        };
        assert_eq!((size(&a.coloring), a.rival.is_some()), (size(&b.coloring), b.rival.is_some()));
        b.coloring.colors.reverse();
        let (xs, ys) = (a.coloring.colors.concat(), b.coloring.colors.concat());
        let pairs: std::collections::BTreeSet<_> = xs.iter().zip(&ys).collect();
        assert_eq!(pairs.len(), a.coloring.states, "seed {seed}");
    }
}

fn plain(operations: &[(usize, Option<usize>)]) -> Run {
    let line = |&(operation, label)| Line { operation, label, word: Vec::new() };
    Run { lines: [(0, None)].iter().chain(operations).map(line).collect(), ends: true }
}

#[test]
fn a_conflict_names_the_lines_where_the_runs_part() {
    let runs = [plain(&[(0, None), (2, None)]), plain(&[(0, None), (1, None)])];
    assert_eq!(smallest_of_all(&runs), Err(Error::Conflict([(0, 1), (1, 1)])));
    let runs = [plain(&[(0, Some(0)), (1, Some(0)), (0, Some(0)), (1, Some(1))])];
    assert_eq!(smallest_of_all(&runs), Err(Error::Conflict([(0, 1), (0, 3)])));
}

#[test]
fn no_lines_need_only_the_start() {
    for runs in [vec![], vec![Run { lines: vec![], ends: true }]] {
        assert_eq!(size(&smallest_of_all(&runs).unwrap().coloring), (1, 0));
    }
}

#[test]
fn states_may_outnumber_the_bits_of_a_word() {
    let mut runs = vec![plain(&[(0, None); 70]), plain(&[(1, None), (0, None), (0, None)])];
    runs[0].lines[0].word = vec![Some(false)];
    runs[1].lines[0].word = vec![Some(true)];
    let found = smallest_of_all(&runs).unwrap();
    assert_eq!((size(&found.coloring), found.rival), ((72, 73), None));
}

#[test]
fn running_out_gives_true_bounds() {
    let runs = random::automaton(&mut Random(1));
    let states = fewest_states(&runs, &mut Budget::unlimited()).unwrap().states;
    for steps in (0..40).map(|n| 50 * n * n) {
        let fewest = fewest_states(&runs, &mut Budget::new(steps));
        let best = smallest(&runs, &mut |_| true, &mut Budget::new(steps));
        for result in [fewest, best.map(|it| it.coloring)] {
            match result {
                Err(Error::OutOfSteps { at_least, at_most }) => {
                    assert!((at_least..=at_most.unwrap_or(usize::MAX)).contains(&states));
                }
                found => assert_eq!(found.unwrap().states, states),
            }
        }
    }
}

#[test]
fn operations_may_outnumber_the_bits_of_a_word() {
    let steps: Vec<_> = (0..70).chain([68, 69]).map(|operation| (operation, None)).collect();
    assert_eq!(size(&smallest_of_all(&[plain(&steps)]).unwrap().coloring), (73, 73));
}

#[test]
fn words_may_outnumber_the_buckets_of_a_class() {
    let line = |n: usize| {
        let word = (0..7).map(|bit| Some(n >> bit & 1 == 1)).collect();
        Line { operation: 0, label: None, word }
    };
    let run =
        |numbers: Vec<usize>| Run { lines: numbers.into_iter().map(line).collect(), ends: true };
    let runs = [run((0..100).collect()), run(vec![1, 5])];
    assert!(brute::is_valid(&runs, &smallest_of_all(&runs).unwrap().coloring.colors));
    assert_eq!(fewest_states(&runs, &mut Budget::unlimited()).unwrap().states, 3);
}

/// Operations, predicates, and tests in each state; no operations stands for an automaton.
type Shape = (usize, usize, usize);

fn large(shape: Shape, seed: u64) -> Vec<Run> {
    match shape {
        (0, ..) => random::automaton(&mut Random(seed)),
        (operations, predicates, tests) => {
            random::planted(&mut Random(seed), operations, predicates, tests)
        }
    }
}

#[test]
fn a_thousand_lines_take_few_steps() {
    for shape in [(0, 0, 0), (2, 3, 2), (3, 3, 2), (5, 4, 2)] {
        let runs = large(shape, 1);
        let found = smallest(&runs, &mut |_| true, &mut Budget::new(1_000_000)).unwrap();
        assert!(found.coloring.states <= 10, "{shape:?}");
        assert!(brute::is_valid(&runs, &found.coloring.colors), "{shape:?}");
    }
}

#[test]
#[ignore = "prints the times in docs/theory.md"]
fn time_a_thousand_lines() {
    const STEPS: u64 = 10_000_000;
    let shapes =
        [(0, 0, 0), (1, 2, 2), (3, 2, 2), (3, 3, 2), (3, 4, 2), (4, 3, 2), (4, 4, 2), (5, 4, 2)];
    for shape in shapes {
        let (mut times, mut steps, mut out) = (Vec::new(), 0, 0);
        for seed in 0..20 {
            let (runs, mut budget) = (large(shape, seed), Budget::new(STEPS));
            let clock = std::time::Instant::now();
            out += usize::from(smallest(&runs, &mut |_| true, &mut budget).is_err());
            times.push(clock.elapsed().as_secs_f64());
            steps += STEPS - budget.left();
        }
        times.sort_by(f64::total_cmp);
        println!(
            "{shape:?}: median {:.3} s, slowest {:.3} s, {out} out of steps, {:.1} M steps/s",
            times[10],
            times[19],
            steps as f64 / 1e6 / times.iter().sum::<f64>(),
        );
    }
}
