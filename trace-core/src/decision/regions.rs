//! What the definitions still allow once some predicates have been answered.

use std::collections::BTreeMap;

use crate::budget::{Budget, OutOfSteps};
use crate::logic::{Definitions, Formula};

/// A satisfiable set of answers to linked predicates, by number.
///
/// Answers that follow from earlier ones are left out, so that many paths share one region.
pub(super) type Region = usize;

/// The region in which nothing is known.
pub(super) const EVERYWHERE: Region = 0;

type Answers = Vec<(usize, bool)>;

pub(super) struct Regions<'a> {
    definitions: &'a Definitions,
    /// Predicates of different families say nothing about each other. One with no family can take
    /// either value whatever the others say.
    families: Vec<Option<usize>>,
    answers: Vec<Answers>,
    numbers: BTreeMap<Answers, Region>,
    /// For each region and predicate, where no and yes lead, once asked.
    branches: Vec<Vec<Option<[Option<Region>; 2]>>>,
}

impl<'a> Regions<'a> {
    pub fn new(
        predicates: usize,
        definitions: &'a Definitions,
        budget: &mut Budget,
    ) -> Result<Self, OutOfSteps> {
        let mut labels: Vec<usize> = (0..predicates).collect();
        let mut users = BTreeMap::new();
        for predicate in 0..predicates {
            for atom in definitions.support(predicate) {
                let (old, new) =
                    (labels[predicate], labels[*users.entry(atom).or_insert(predicate)]);
                labels.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
            }
        }
        let mut families = Vec::new();
        for (predicate, &label) in labels.iter().enumerate() {
            let mut free = labels.iter().filter(|&&other| other == label).count() == 1;
            for value in [false, true] {
                let literal = Formula::literal(predicate, value);
                free = free && definitions.satisfy(&literal, budget)?.is_some();
            }
            families.push((!free).then_some(label));
        }
        Ok(Self {
            definitions,
            families,
            answers: vec![Vec::new()],
            numbers: BTreeMap::new(),
            branches: vec![vec![None; predicates]],
        })
    }

    /// Whether the definitions can rule out an answer to this predicate.
    pub fn is_linked(&self, predicate: usize) -> bool {
        self.families[predicate].is_some()
    }

    /// The part of `region` in which `predicate` has this `value`, if there is one.
    ///
    /// Answers to predicates that are not linked are not remembered.
    pub fn assume(
        &mut self,
        region: Region,
        predicate: usize,
        value: bool,
        budget: &mut Budget,
    ) -> Result<Option<Region>, OutOfSteps> {
        budget.spend(1)?;
        if !self.is_linked(predicate) {
            return Ok(Some(region));
        }
        if let Some(branches) = self.branches[region][predicate] {
            return Ok(branches[value as usize]);
        }
        let branches = if !self.allows(region, predicate, true, budget)? {
            [Some(region), None]
        } else if !self.allows(region, predicate, false, budget)? {
            [None, Some(region)]
        } else {
            budget.spend(4 * self.families.len())?;
            [false, true].map(|value| Some(self.extend(region, predicate, value)))
        };
        self.branches[region][predicate] = Some(branches);
        Ok(branches[value as usize])
    }

    fn allows(
        &self,
        region: Region,
        predicate: usize,
        value: bool,
        budget: &mut Budget,
    ) -> Result<bool, OutOfSteps> {
        budget.spend(self.answers[region].len())?;
        let mut literals = vec![Formula::literal(predicate, value)];
        for &(other, value) in &self.answers[region] {
            if self.families[other] == self.families[predicate] {
                literals.push(Formula::literal(other, value));
            }
        }
        Ok(self.definitions.satisfy(&Formula::All(literals), budget)?.is_some())
    }

    fn extend(&mut self, region: Region, predicate: usize, value: bool) -> Region {
        let mut answers = self.answers[region].clone();
        answers.insert(answers.partition_point(|answer| answer.0 < predicate), (predicate, value));
        *self.numbers.entry(answers).or_insert_with_key(|answers| {
            self.answers.push(answers.clone());
            self.branches.push(vec![None; self.families.len()]);
            self.answers.len() - 1
        })
    }
}
