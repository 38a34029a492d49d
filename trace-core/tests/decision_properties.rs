//! Decision trees against brute force over explicit combinations, on seeded random cases.

use trace_core::budget::Budget;
use trace_core::decision::{Error, Sample, Tree, conflict, smallest_tree};
use trace_core::logic::{Assignment, Definitions, Formula};

struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        ((mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb) >> 33) as usize % limit
    }

    fn formula(&mut self, atoms: &[usize], depth: usize) -> Formula {
        if depth == 0 || self.below(4) == 0 {
            return Formula::literal(atoms[self.below(atoms.len())], self.below(2) == 0);
        }
        let parts = vec![self.formula(atoms, depth - 1), self.formula(atoms, depth - 1)];
        if self.below(2) == 0 { Formula::All(parts) } else { Formula::Any(parts) }
    }

    fn tree(&mut self, predicates: usize, targets: usize, depth: usize) -> Tree {
        if depth == 0 {
            return Tree::Leaf(self.below(targets));
        }
        let shorter = self.below(depth);
        let yes = self.tree(predicates, targets, shorter);
        Tree::test(self.below(predicates), yes, self.tree(predicates, targets, depth - 1))
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|index| items.swap(index, self.below(index + 1)));
    }
}

fn holds(formula: &Formula, atoms: usize) -> bool {
    match formula {
        Formula::Atom(atom) => atoms >> atom & 1 == 1,
        Formula::Not(inner) => !holds(inner, atoms),
        Formula::All(parts) => parts.iter().all(|part| holds(part, atoms)),
        Formula::Any(parts) => parts.iter().any(|part| holds(part, atoms)),
    }
}

fn extends(full: &[Option<bool>], part: &[Option<bool>]) -> bool {
    full.iter().zip(part).all(|(full, part)| part.is_none() || full == part)
}

type Point = (Assignment, usize);

struct Case {
    predicates: usize,
    definitions: Definitions,
    allowed: Vec<Assignment>,
    samples: Vec<Sample>,
}

impl Case {
    fn new(seed: u64, predicates: usize, targets: usize) -> Self {
        let random = &mut Random(seed);
        let [defined, undefined, cubes, noisy] = [2, 2, 2, 5].map(|odds| random.below(odds) == 0);
        let mut atoms: Vec<usize> = (0..predicates + 2).collect();
        random.shuffle(&mut atoms);
        let mut formulas = vec![None; atoms.len()];
        for index in 2..atoms.len() {
            if defined && random.below(2) == 0 {
                formulas[atoms[index]] = Some(random.formula(&atoms[..index], 2));
            }
        }
        let obeys = |&bits: &usize| {
            (0..atoms.len()).all(|atom| {
                formulas[atom].as_ref().is_none_or(|it| holds(it, bits) == (bits >> atom & 1 == 1))
            })
        };
        let mut allowed: Vec<Assignment> = (0..1 << atoms.len())
            .filter(obeys)
            .map(|bits| (0..predicates).map(|p| Some(bits >> p & 1 == 1)).collect())
            .collect();
        allowed.sort();
        allowed.dedup();

        let truth = random.tree(predicates, targets, 4);
        let mut samples = Vec::new();
        for _ in 0..2 + random.below(14) {
            let mut values = allowed[random.below(allowed.len())].clone();
            let (mut node, mut path) = (&truth, Vec::new());
            while let Tree::Test { predicate, yes, no } = node {
                path.push(*predicate);
                node = if values[*predicate] == Some(true) { yes } else { no };
            }
            let mut target = truth.decide(&values).unwrap();
            if noisy {
                target = random.below(targets);
                path.truncate(random.below(4));
                // Real rows obey the definitions, but the rules do not require it.
                values[0] = Some(random.below(2) == 0);
            }
            for (predicate, value) in values.iter_mut().enumerate() {
                if undefined && !path.contains(&predicate) && random.below(4) == 0 {
                    *value = None;
                }
            }
            path.extend((0..predicates).filter(|_| random.below(5) == 0));
            let by = (cubes && random.below(2) == 0).then_some(path);
            samples.push(Sample { values, by, target });
        }
        Self { predicates, definitions: Definitions::new(formulas), allowed, samples }
    }

    /// Every sample, and every combination in a cube.
    fn points(&self) -> Vec<Point> {
        let mut points = Vec::new();
        for Sample { values, by, target } in &self.samples {
            points.push((values.clone(), *target));
            let Some(by) = by else { continue };
            for full in &self.allowed {
                if by.iter().all(|&p| values[p].is_none() || values[p] == full[p]) {
                    points.push((full.clone(), *target));
                }
            }
        }
        points
    }

    fn solve(&self, budget: &mut Budget) -> Result<Tree, Error> {
        smallest_tree(&self.samples, &self.definitions, budget)
    }

    fn meaning(&self, tree: &Tree) -> Vec<Option<usize>> {
        self.allowed.iter().map(|values| tree.decide(values)).collect()
    }

    /// Checks the result against all the smallest trees, in order. Gives the kind of result.
    fn check(&self, smallest: &[Tree], seed: u64) -> usize {
        let mut distinct: Vec<Tree> = Vec::new();
        for tree in smallest {
            if distinct.len() < 4
                && distinct.iter().all(|it| self.meaning(it) != self.meaning(tree))
            {
                distinct.push(tree.clone());
            }
        }
        let pair = conflict(&self.samples, &self.definitions, &mut Budget::unlimited()).unwrap();
        assert_eq!(pair.is_some(), smallest.is_empty(), "seed {seed}");
        match self.solve(&mut Budget::unlimited()) {
            Ok(tree) => {
                assert_eq!([tree], distinct[..], "seed {seed}");
                0
            }
            Err(Error::Conflict([a, b])) => {
                assert_eq!(pair, Some([a, b]), "seed {seed}");
                assert!(a < b && self.samples[a].target != self.samples[b].target, "seed {seed}");
                if self.samples.iter().all(|it| it.by.is_none() && !it.values.contains(&None)) {
                    assert_eq!(self.samples[a].values, self.samples[b].values, "seed {seed}");
                }
                1
            }
            Err(Error::Ambiguous { rivals, situation }) => {
                assert_eq!(rivals, distinct, "seed {seed}");
                self.check_situation(&rivals, &situation, seed);
                2
            }
            Err(error) => panic!("seed {seed}: {error}"),
        }
    }

    fn check_situation(&self, rivals: &[Tree], situation: &Assignment, seed: u64) {
        assert_eq!(situation.len(), self.predicates);
        assert!(self.allowed.iter().any(|full| extends(full, situation)), "seed {seed}");
        let decide = |values: &Assignment| rivals[0].decide(values).zip(rivals[1].decide(values));
        assert!(decide(situation).is_some_and(|(a, b)| a != b), "seed {seed}");
        for predicate in (0..self.predicates).filter(|&p| situation[p].is_some()) {
            let mut fewer = situation.clone();
            fewer[predicate] = None;
            assert_eq!(decide(&fewer), None, "seed {seed}: {predicate} is on neither path");
        }
    }
}

/// All trees that test only `unused` and grow from `subtrees`, in preorder.
fn tests_over(
    unused: &[usize],
    mut subtrees: impl FnMut(usize, bool, &[usize]) -> Vec<Tree>,
) -> Vec<Tree> {
    let mut trees = Vec::new();
    for &predicate in unused {
        let rest: Vec<usize> = unused.iter().copied().filter(|&p| p != predicate).collect();
        let noes = subtrees(predicate, false, &rest);
        for yes in subtrees(predicate, true, &rest) {
            trees.extend(noes.iter().map(|no| Tree::test(predicate, yes.clone(), no.clone())));
        }
    }
    trees
}

fn only_smallest(mut trees: Vec<Tree>) -> Vec<Tree> {
    let size = trees.iter().map(Tree::tests).min();
    trees.retain(|tree| Some(tree.tests()) == size);
    trees
}

fn every_tree(unused: &[usize]) -> Vec<Tree> {
    [vec![Tree::Leaf(0), Tree::Leaf(1)], tests_over(unused, |_, _, rest| every_tree(rest))].concat()
}

fn smallest_trees(points: &[&Point], unused: &[usize]) -> Vec<Tree> {
    let target = points.first().map_or(0, |point| point.1);
    if points.iter().all(|point| point.1 == target) {
        return vec![Tree::Leaf(target)];
    }
    only_smallest(tests_over(unused, |predicate, value, rest| {
        if points.iter().any(|point| point.0[predicate].is_none()) {
            return Vec::new();
        }
        let side = points.iter().copied().filter(|point| point.0[predicate] == Some(value));
        smallest_trees(&side.collect::<Vec<_>>(), rest)
    }))
}

#[test]
fn equals_trying_every_tree() {
    let trees = every_tree(&[0, 1, 2]);
    for seed in 0..300 {
        let case = Case::new(seed, 3, 2);
        let points = case.points();
        let fits =
            |tree: &&Tree| points.iter().all(|(values, to)| tree.decide(values) == Some(*to));
        case.check(&only_smallest(trees.iter().filter(fits).cloned().collect()), seed);
    }
}

#[test]
fn equals_trying_every_test_at_every_node() {
    let mut kinds = [0; 3];
    for seed in 0..4000 {
        let case = Case::new(seed, 2 + seed as usize % 4, 2 + seed as usize % 3);
        let (points, all) = (case.points(), Vec::from_iter(0..case.predicates));
        kinds[case.check(&smallest_trees(&Vec::from_iter(&points), &all), seed)] += 1;
    }
    assert!(kinds.iter().all(|&count| count > 300), "too few of one kind of result: {kinds:?}");
}

#[test]
fn order_of_samples_changes_neither_result_nor_steps() {
    for seed in 0..1000 {
        let mut case = Case::new(seed, 6, 3);
        let outcome = |case: &Case| {
            let mut budget = Budget::unlimited();
            let result = match case.solve(&mut budget) {
                Err(Error::Conflict(pair)) => {
                    let mut targets = pair.map(|sample| case.samples[sample].target);
                    targets.sort_unstable();
                    Err(Error::Conflict(targets))
                }
                result => result,
            };
            (result, budget.left())
        };
        let before = outcome(&case);
        Random(seed).shuffle(&mut case.samples);
        assert_eq!(outcome(&case), before, "seed {seed}");
    }
}

#[test]
fn a_short_budget_gives_true_bounds_and_never_a_guess() {
    for seed in 0..300 {
        let case = Case::new(seed, 5, 3);
        let mut budget = Budget::unlimited();
        let full = case.solve(&mut budget);
        let first = match &full {
            Ok(tree) => Some(tree),
            Err(Error::Ambiguous { rivals, .. }) => Some(&rivals[0]),
            Err(_) => None,
        };
        let size = first.map_or(usize::MAX, Tree::tests);
        let steps = u64::MAX - budget.left();
        assert_eq!(case.solve(&mut Budget::new(steps)), full, "seed {seed}");
        for part in 0..16 {
            match case.solve(&mut Budget::new(steps * part / 16)) {
                Err(Error::OutOfSteps { at_least, at_most }) => {
                    assert!(at_least <= size && size <= at_most.unwrap_or(size), "seed {seed}");
                    assert!(first.is_some() || at_most.is_none(), "seed {seed}");
                }
                Err(Error::Ambiguous { rivals, situation }) => {
                    assert!(matches!(full, Err(Error::Ambiguous { .. })), "seed {seed}");
                    assert_eq!((Some(&rivals[0]), rivals[1].tests()), (first, size), "seed {seed}");
                    assert!(case.points().iter().all(|it| rivals[1].decide(&it.0) == Some(it.1)));
                    case.check_situation(&rivals, &situation, seed);
                }
                result => assert_eq!(result, full, "seed {seed}"),
            }
        }
    }
}

#[test]
fn recovers_a_tree_from_a_thousand_samples() {
    for seed in 0..4 {
        let random = &mut Random(seed);
        let truth = random.tree(20, 3, 4);
        let samples = Vec::from_iter((0..1000).map(|_| {
            let values = Vec::from_iter((0..20).map(|_| Some(random.below(2) == 0)));
            Sample { target: truth.decide(&values).unwrap(), values, by: None }
        }));
        let budget = &mut Budget::new(5_000_000);
        let tree = smallest_tree(&samples, &Definitions::default(), budget).unwrap();
        assert!(tree.tests() <= truth.tests());
        assert!(samples.iter().all(|sample| tree.decide(&sample.values) == Some(sample.target)));
    }
}
