//! The one rule by which rows give a tree.

use trace_core::decision::{Error, FirstTree, Sample, conflict, first_tree, smallest_tree};
use trace_core::logic::{Definitions, Formula};

use super::default::TreeWithDefault;
use crate::invocation::settings::Settings;
use crate::resolve::program::Program;

/// The tree of the decision after `state`. Of several smallest that disagree, it is the one that
/// tests earlier-declared predicates first, if the program `takes_ties`.
pub fn choose_tree(
    program: &Program<'_>,
    state: usize,
    samples: &[Sample],
    takes_ties: &dyn Fn() -> bool,
    settings: &Settings,
) -> Result<FirstTree, Error> {
    let smallest = |samples: &[Sample]| smallest(program, samples, takes_ties, settings);
    let Some((target, inputs)) = program.default_after(state) else { return smallest(samples) };
    let definitions = with_exclusions(program, samples, settings).unwrap_or(&program.definitions);
    if let Ok(Some(pair)) = conflict(samples, definitions, &mut settings.budget()) {
        return Err(Error::Conflict(pair));
    }
    TreeWithDefault { samples, inputs, target, definitions, smallest: &smallest }
        .build(&mut settings.budget())
}

/// Exclusions are assumed only where the rows give no tree without them.
fn smallest(
    program: &Program<'_>,
    samples: &[Sample],
    takes_ties: &dyn Fn() -> bool,
    settings: &Settings,
) -> Result<FirstTree, Error> {
    let mut definitions = &program.definitions;
    let mut found = first_tree(samples, definitions, &mut settings.budget());
    if !found.as_ref().is_ok_and(|it| !it.is_tie)
        && let Some(narrower) = with_exclusions(program, samples, settings)
    {
        definitions = narrower;
        found = first_tree(samples, definitions, &mut settings.budget());
    }
    match found? {
        first if !first.is_tie || takes_ties() => Ok(first),
        _ => smallest_tree(samples, definitions, &mut settings.budget())
            .map(|tree| FirstTree { tree, is_tie: false }),
    }
}

/// `None` if there are none, or if a row refutes one, as it can where `==` is the user's own.
fn with_exclusions<'a>(
    program: &'a Program<'_>,
    samples: &[Sample],
    settings: &Settings,
) -> Option<&'a Definitions> {
    let (definitions, budget) = (program.with_exclusions.as_ref()?, &mut settings.budget());
    let mut answers: Vec<_> = samples.iter().map(|it| &it.values).collect();
    answers.sort_unstable();
    answers.dedup();
    let is_allowed =
        |values| matches!(definitions.satisfy(&Formula::answers(values), budget), Ok(Some(_)));
    answers.into_iter().map(Vec::as_slice).all(is_allowed).then_some(definitions)
}
