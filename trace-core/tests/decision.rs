//! Decision trees on cases that show one rule each, and on shapes with many equal trees.

use trace_core::budget::{Budget, OutOfSteps};
use trace_core::decision::Tree::Leaf;
use trace_core::decision::{Error, Sample, Tree, conflict, smallest_tree};
use trace_core::logic::{Definitions, Formula};

/// Values are `1`, `0`, or `-` for undefined.
fn sample(values: &str, target: usize) -> Sample {
    let values = values.chars().map(|value| (value != '-').then_some(value == '1')).collect();
    Sample { values, by: None, target }
}

fn solve(samples: &[Sample]) -> Result<Tree, Error> {
    smallest_tree(samples, &Definitions::default(), &mut Budget::new(5_000_000))
}

/// Sample `i` differs from the last sample in predicate `i` alone.
fn neighbors(predicates: usize, usual: bool, target: impl Fn(usize) -> usize) -> Vec<Sample> {
    let values = |odd| (0..predicates).map(|p| Some(usual != (p == odd))).collect();
    (0..=predicates).map(|i| Sample { values: values(i), by: None, target: target(i) }).collect()
}

#[test]
fn one_target_takes_no_steps() {
    let (samples, definitions) = ([sample("1-", 4), sample("00", 4)], Definitions::default());
    assert_eq!(smallest_tree(&samples, &definitions, &mut Budget::new(0)), Ok(Leaf(4)));
    assert_eq!(conflict(&samples, &definitions, &mut Budget::new(0)), Ok(None));
    assert_eq!(conflict(&[], &definitions, &mut Budget::new(0)), Ok(None));
}

#[test]
fn no_steps_give_the_bound_from_the_targets() {
    let samples = [sample("10", 0), sample("01", 1), sample("00", 2)];
    let (definitions, budget) = (Definitions::default(), &mut Budget::new(0));
    let error = Error::OutOfSteps { at_least: 2, at_most: None };
    assert_eq!(smallest_tree(&samples, &definitions, budget), Err(error));
    assert_eq!(conflict(&samples, &definitions, budget), Err(OutOfSteps));
}

#[test]
fn two_targets_and_no_predicates_conflict() {
    assert_eq!(solve(&[sample("", 1), sample("", 0)]), Err(Error::Conflict([0, 1])));
}

#[test]
fn a_conflict_prefers_samples_that_look_alike() {
    let samples = [sample("0", 0), sample("1", 1), sample("-", 2)];
    assert_eq!(solve(&samples), Err(Error::Conflict([0, 2])));
}

#[test]
fn a_cube_conflicts_with_a_sample_inside_it() {
    let samples = [Sample { by: Some(vec![0]), ..sample("11", 0) }, sample("10", 1)];
    assert_eq!(solve(&samples), Err(Error::Conflict([0, 1])));
}

#[test]
fn a_cube_does_not_carry_undefined_values_along() {
    let cube = Sample { by: Some(vec![1]), ..sample("1-1", 0) };
    assert!(matches!(solve(&[cube, sample("000", 1)]), Err(Error::Conflict(_))));

    let cube = Sample { by: Some(vec![2]), ..sample("1-1", 0) };
    let samples = [cube, sample("100", 3), sample("010", 1), sample("000", 2), sample("1-0", 3)];
    let rest = Tree::test(0, Leaf(3), Tree::test(1, Leaf(1), Leaf(2)));
    assert_eq!(solve(&samples), Ok(Tree::test(2, Leaf(0), rest)));
}

#[test]
fn a_conjunction_is_tested_in_declared_order() {
    let chain = (0..10).rfold(Leaf(1), |rest, p| Tree::test(p, rest, Leaf(0)));
    assert_eq!(solve(&neighbors(10, true, |i| usize::from(i == 10))), Ok(chain));
}

#[test]
fn classes_agree_only_if_defined_to_exclude_each_other() {
    let samples = neighbors(12, false, |i| i);
    assert!(matches!(solve(&samples), Err(Error::Ambiguous { rivals, .. }) if rivals.len() == 4));

    let class = |i| Formula::All((0..=i).map(|j| Formula::literal(12 + j, j == i)).collect());
    let definitions = Definitions::new((0..12).map(|i| Some(class(i))).collect());
    let chain = (0..12).rfold(Leaf(12), |rest, p| Tree::test(p, Leaf(p), rest));
    assert_eq!(smallest_tree(&samples, &definitions, &mut Budget::new(500_000)), Ok(chain));
}
