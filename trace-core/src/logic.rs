//! Boolean formulas over predicates, some of which are defined from others.

use std::collections::BTreeSet;

use crate::budget::{Budget, OutOfSteps};

/// A Boolean formula. Atoms are predicates, by number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    /// The predicate with this number.
    Atom(usize),
    /// Negation.
    Not(Box<Formula>),
    /// Conjunction; true if empty.
    All(Vec<Formula>),
    /// Disjunction; false if empty.
    Any(Vec<Formula>),
}

impl Formula {
    /// The formula that holds where `atom` has this `value`.
    pub fn literal(atom: usize, value: bool) -> Self {
        if value { Self::Atom(atom) } else { !Self::Atom(atom) }
    }

    /// The formula that holds where the atoms have these values.
    pub fn answers(values: &[Option<bool>]) -> Self {
        let known = values.iter().enumerate();
        Self::All(known.filter_map(|(atom, value)| Some(Self::literal(atom, (*value)?))).collect())
    }
}

impl std::ops::Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Self::Not(Box::new(self))
    }
}

/// The values of some atoms, by number. `None` is unknown, or does not matter.
pub type Assignment = Vec<Option<bool>>;

/// Which atoms are defined by a formula over others. The rest are independent, but for the
/// pairs that exclude each other.
#[derive(Clone, Debug, Default)]
pub struct Definitions {
    formulas: Vec<Option<Formula>>,
    /// For each atom, those that cannot hold with it.
    excluded: Vec<Vec<usize>>,
}

impl Definitions {
    /// Takes each atom's definition, if it has one. Definitions must not form a circle.
    pub fn new(formulas: Vec<Option<Formula>>) -> Self {
        Self { formulas, excluded: Vec::new() }
    }

    /// The same, where no two atoms of a pair hold together. They must have no definitions.
    ///
    /// ```
    /// use trace_core::{budget::Budget, logic::{Definitions, Formula::*}};
    ///
    /// let definitions = Definitions::default().excluding(&[[0, 1]]);
    /// assert_eq!(definitions.satisfy(&All(vec![Atom(1), Atom(0)]), &mut Budget::new(1000)), Ok(None));
    /// ```
    pub fn excluding(mut self, pairs: &[[usize; 2]]) -> Self {
        for &[a, b] in pairs {
            self.excluded.resize(self.excluded.len().max(a.max(b) + 1), Vec::new());
            self.excluded[a].push(b);
            self.excluded[b].push(a);
        }
        self
    }

    fn excluded_by(&self, atom: usize) -> &[usize] {
        self.excluded.get(atom).map_or(&[], Vec::as_slice)
    }

    /// Finds values that the definitions allow and that make `formula` true.
    ///
    /// ```
    /// use trace_core::{budget::Budget, logic::{Definitions, Formula::*}};
    ///
    /// // Atom 2 is defined as "0 and 1", so it cannot hold without 0.
    /// let definitions = Definitions::new(vec![None, None, Some(All(vec![Atom(0), Atom(1)]))]);
    /// let formula = All(vec![Atom(2), !Atom(0)]);
    /// assert_eq!(definitions.satisfy(&formula, &mut Budget::new(1000)), Ok(None));
    /// ```
    pub fn satisfy(
        &self,
        formula: &Formula,
        budget: &mut Budget,
    ) -> Result<Option<Assignment>, OutOfSteps> {
        let mut choices: Vec<(usize, bool)> = Vec::new();
        loop {
            let mut values = Vec::new();
            for &(atom, value) in &choices {
                *slot(&mut values, atom) = Some(Ok(value));
                if value {
                    for &other in self.excluded_by(atom) {
                        *slot(&mut values, other) = Some(Ok(false));
                    }
                }
            }
            match self.evaluate(formula, &mut values, budget)? {
                Ok(true) => return Ok(Some(values.into_iter().map(|value| value?.ok()).collect())),
                Err(open) => choices.push((open, true)),
                Ok(false) => loop {
                    match choices.pop() {
                        Some((atom, true)) => break choices.push((atom, false)),
                        Some(_) => {}
                        None => return Ok(None),
                    }
                },
            }
        }
    }

    /// The independent atoms on which `atom` rests, and those that they exclude.
    pub(crate) fn support(&self, atom: usize) -> Vec<usize> {
        let (mut seen, mut support) = (BTreeSet::new(), Vec::new());
        let start = Formula::Atom(atom);
        let mut pending = vec![&start];
        while let Some(formula) = pending.pop() {
            match formula {
                Formula::Atom(atom) if !seen.insert(*atom) => {}
                Formula::Atom(atom) => match self.formulas.get(*atom) {
                    Some(Some(definition)) => pending.push(definition),
                    _ => support.extend([atom].into_iter().chain(self.excluded_by(*atom))),
                },
                Formula::Not(inner) => pending.push(inner),
                Formula::All(parts) | Formula::Any(parts) => pending.extend(parts),
            }
        }
        support
    }

    fn evaluate(
        &self,
        formula: &Formula,
        values: &mut Vec<Option<Value>>,
        budget: &mut Budget,
    ) -> Result<Value, OutOfSteps> {
        budget.spend(1)?;
        Ok(match formula {
            Formula::Atom(atom) => match (*slot(values, *atom), self.formulas.get(*atom)) {
                (Some(value), _) => value,
                (None, Some(Some(definition))) => {
                    let value = self.evaluate(definition, values, budget)?;
                    *slot(values, *atom).insert(value)
                }
                (None, _) => Err(*atom),
            },
            Formula::Not(inner) => self.evaluate(inner, values, budget)?.map(|value| !value),
            Formula::All(parts) | Formula::Any(parts) => {
                let decisive = matches!(formula, Formula::Any(_));
                let mut value = Ok(!decisive);
                for part in parts {
                    match self.evaluate(part, values, budget)? {
                        Ok(part) if part == decisive => return Ok(Ok(decisive)),
                        part => value = value.and(part),
                    }
                }
                value
            }
        })
    }
}

/// A truth value, or an independent atom on which it still depends.
type Value = Result<bool, usize>;

fn slot(values: &mut Vec<Option<Value>>, atom: usize) -> &mut Option<Value> {
    if values.len() <= atom {
        values.resize(atom + 1, None);
    }
    &mut values[atom]
}
