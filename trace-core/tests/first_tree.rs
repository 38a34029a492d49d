//! `first_tree` against `smallest_tree`, above all where it needs no search.

use trace_core::budget::Budget;
use trace_core::decision::{Error, FirstTree, Sample, first_tree, smallest_tree};
use trace_core::logic::Definitions;

const PREDICATES: usize = 5;

#[test]
fn it_is_the_smallest_tree_or_the_first_rival() {
    let (mut seed, mut counts) = (1_u64, [0; 2]);
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % limit
    };
    for case in 0..3000 {
        // The last two predicates may hold together.
        let pairs = (0..PREDICATES - 2).flat_map(|a| (a + 1..PREDICATES).map(move |b| [a, b]));
        let pairs: Vec<_> = pairs.filter(|_| case % 3 > 0 || below(2) == 0).collect();
        let definitions = Definitions::default().excluding(&pairs);
        let mut samples = Vec::new();
        for holding in [0b11000, 0, 1, 2, 4, 8, 16] {
            if holding == 1 || below(4) > usize::from(holding == 0b11000) * 2 {
                let values = (0..PREDICATES).map(|it| Some(holding >> it & 1 == 1)).collect();
                samples.push(Sample { values, by: None, target: below(3) });
            }
        }
        let expected = match smallest_tree(&samples, &definitions, &mut Budget::unlimited()) {
            Ok(tree) => FirstTree { tree, is_tie: false },
            Err(Error::Ambiguous { rivals, .. }) => {
                FirstTree { tree: rivals[0].clone(), is_tie: true }
            }
            Err(error) => panic!("case {case}: {error}"),
        };
        counts[usize::from(expected.is_tie)] += 1;
        let found = first_tree(&samples, &definitions, &mut Budget::unlimited());
        assert_eq!(found, Ok(expected), "case {case}");
    }
    assert!(counts.iter().all(|&it| it > 300), "{counts:?}");
}
