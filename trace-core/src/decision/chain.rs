//! The smallest trees where no sample has two true predicates, as with one predicate for each event.
//!
//! A test can then only split off one sample. So a smallest tree is a chain that tests, in any
//! order, the samples of all targets but one. The search would try each of those orders.

use std::collections::{BTreeMap, BTreeSet};

use super::{Sample, Tree};
use crate::budget::{Budget, OutOfSteps};
use crate::logic::{Definitions, Formula};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Chain {
    /// Ascending predicates, each with its target.
    tests: Vec<(usize, usize)>,
    rest: usize,
}

/// The smallest chains, the first of them first.
pub(super) struct Chains(Vec<Chain>);

impl Chains {
    /// `None` if the samples are of another kind, or in conflict.
    pub fn of(samples: &[Sample]) -> Option<Self> {
        let mut targets = BTreeMap::new();
        for Sample { values, by, target } in samples {
            let is_alike = values.len() == samples[0].values.len()
                && values.iter().zip(&samples[0].values).all(|(a, b)| a.is_some() == b.is_some());
            let mut holding = (0..values.len()).filter(|&it| values[it] == Some(true));
            let known = *targets.entry(holding.next()).or_insert(*target);
            if !is_alike || by.is_some() || holding.next().is_some() || known != *target {
                return None;
            }
        }
        // No test splits off the sample in which nothing holds.
        let rests: BTreeSet<usize> = match targets.get(&None) {
            Some(&rest) => [rest].into(),
            None => targets.values().copied().collect(),
        };
        let chains = rests.into_iter().map(|rest| {
            let others = targets.iter().filter(|it| *it.1 != rest);
            Chain { tests: others.filter_map(|(p, to)| Some(((*p)?, *to))).collect(), rest }
        });
        let mut chains: Vec<_> = chains.collect();
        let fewest = chains.iter().map(|it| it.tests.len()).min()?;
        chains.retain(|it| it.tests.len() == fewest);
        chains.sort();
        Some(Self(chains))
    }

    pub fn first_tree(&self) -> Tree {
        let Chain { tests, rest } = &self.0[0];
        tests.iter().rfold(Tree::Leaf(*rest), |no, &(p, to)| Tree::test(p, Tree::Leaf(to), no))
    }

    pub fn disagree(
        &self,
        definitions: &Definitions,
        budget: &mut Budget,
    ) -> Result<bool, OutOfSteps> {
        let mut allows = |parts| Ok(definitions.satisfy(&Formula::All(parts), budget)?.is_some());
        let first = &self.0[0];
        for (at, chain) in self.0.iter().enumerate() {
            let targets = chain.tests.iter().map(|it| it.1).chain([chain.rest]);
            for target in targets.collect::<BTreeSet<_>>() {
                let depends_on_order =
                    vec![chain.any(|to| to == target), chain.any(|to| to != target)];
                if at > 0 && allows(vec![chain.leads_to(target), !first.leads_to(target)])?
                    || allows(depends_on_order)?
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

impl Chain {
    /// Holds where a test for one of these targets does.
    fn any(&self, is_wanted: impl Fn(usize) -> bool) -> Formula {
        let tests = self.tests.iter().filter(|it| is_wanted(it.1));
        Formula::Any(tests.map(|it| Formula::Atom(it.0)).collect())
    }

    fn leads_to(&self, target: usize) -> Formula {
        if target == self.rest { !self.any(|_| true) } else { self.any(|to| to == target) }
    }
}
