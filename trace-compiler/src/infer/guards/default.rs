//! The tree of a waiting state under `_ -> target`: it picks out the inputs that rows give the
//! state, and sends all others to the target.

use trace_core::budget::{Budget, OutOfSteps};
use trace_core::decision::{Error, FirstTree, Sample, Tree};
use trace_core::logic::{Assignment, Definitions, Formula};

pub struct TreeWithDefault<'a> {
    /// No two are in conflict.
    pub samples: &'a [Sample],
    /// The predicates that tell inputs apart.
    pub inputs: &'a [usize],
    pub target: usize,
    pub definitions: &'a Definitions,
    /// Gives the tree for the rows of one input.
    pub smallest: &'a dyn Fn(&[Sample]) -> Result<FirstTree, Error>,
}

/// The situations that a row takes from the default: those with its input, or those of its `#[by]`.
struct Claim<'a> {
    sample: &'a Sample,
    answers: Assignment,
}

impl TreeWithDefault<'_> {
    pub fn build(&self, budget: &mut Budget) -> Result<FirstTree, Error> {
        let mut claims: Vec<Claim<'_>> = Vec::new();
        for (at, sample) in self.samples.iter().enumerate() {
            if self.samples[..at].contains(sample) {
                continue;
            }
            for on in [self.inputs].into_iter().chain(sample.by.as_deref()) {
                let answers = sample
                    .values
                    .iter()
                    .enumerate()
                    .map(|(id, it)| it.filter(|_| on.contains(&id)));
                claims.push(Claim { sample, answers: answers.collect() });
            }
        }
        let path = vec![None; self.samples.first().map_or(0, |it| it.values.len())];
        self.below(path, &Vec::from_iter(&claims), budget)
    }

    fn below(
        &self,
        path: Assignment,
        claims: &[&Claim<'_>],
        budget: &mut Budget,
    ) -> Result<FirstTree, Error> {
        let out_of_steps = |OutOfSteps| Error::OutOfSteps { at_least: 1, at_most: None };
        let known = self.consequences(path, budget).map_err(out_of_steps)?;
        let fits = |claim: &&Claim<'_>| {
            claim.answers.iter().zip(&known).all(|(a, b)| a.is_none() || b.is_none() || a == b)
        };
        let claims: Vec<_> = claims.iter().copied().filter(fits).collect();
        if claims.is_empty() {
            return Ok(FirstTree { tree: Tree::Leaf(self.target), is_tie: false });
        }
        let Some(predicate) = self.next_test(&known, &claims, budget).map_err(out_of_steps)? else {
            let samples: Vec<_> = claims.iter().map(|it| it.sample.clone()).collect();
            return (self.smallest)(&samples).map_err(|error| match error {
                Error::Conflict(pair) => {
                    Error::Conflict(pair.map(|at| {
                        self.samples.iter().position(|it| *it == samples[at]).unwrap_or(at)
                    }))
                }
                error => error,
            });
        };
        let mut side = |answer| self.below(answered(&known, predicate, answer), &claims, budget);
        let (yes, no) = (side(true)?, side(false)?);
        let is_tie = yes.is_tie || no.is_tie;
        let tree =
            if yes.tree == no.tree { no.tree } else { Tree::test(predicate, yes.tree, no.tree) };
        Ok(FirstTree { tree, is_tie })
    }

    /// `None` once the default is out of the question. Tests keep their declared order, as one may
    /// be there to keep the next from panicking, unless a later one answers all before it.
    fn next_test(
        &self,
        known: &Assignment,
        claims: &[&Claim<'_>],
        budget: &mut Budget,
    ) -> Result<Option<usize>, OutOfSteps> {
        let is_open =
            |claim: &Claim<'_>, id: usize| known[id].is_none() && claim.answers[id].is_some();
        if claims.iter().any(|claim| !(0..known.len()).any(|id| is_open(claim, id))) {
            return Ok(None);
        }
        let can_ask = |&id: &usize| {
            claims.iter().any(|it| is_open(it, id))
                && claims.iter().all(|it| it.sample.values[id].is_some())
        };
        let open: Vec<usize> = (0..known.len()).filter(can_ask).collect();
        if let Some(at) =
            open.iter().position(|&id| claims.iter().any(|it| it.answers[id] == Some(true)))
        {
            let then = self.consequences(answered(known, open[at], true), budget)?;
            if open[..at].iter().all(|&id| then[id].is_some()) {
                return Ok(Some(open[at]));
            }
        }
        Ok(open.first().copied())
    }

    /// The same answers, and those that follow from them.
    fn consequences(
        &self,
        mut known: Assignment,
        budget: &mut Budget,
    ) -> Result<Assignment, OutOfSteps> {
        let given = Formula::answers(&known);
        for (id, known) in known.iter_mut().enumerate() {
            for answer in [true, false] {
                let both = || Formula::All(vec![Formula::literal(id, answer), given.clone()]);
                if known.is_none() && self.definitions.satisfy(&both(), budget)?.is_none() {
                    *known = Some(!answer);
                }
            }
        }
        Ok(known)
    }
}

fn answered(known: &Assignment, predicate: usize, answer: bool) -> Assignment {
    let mut known = known.clone();
    known[predicate] = Some(answer);
    known
}
