//! The one rule by which rows give a tree.

use trace_core::decision::{Error, Sample, Tree, smallest_tree};

use crate::invocation::settings::Settings;
use crate::resolve::program::Program;

#[derive(Clone)]
pub struct ChosenTree {
    pub tree: Tree,
    /// Whether another tree of its size fits the rows and disagrees with it.
    pub is_tie: bool,
}

/// The smallest tree. Of several that disagree, the one that tests earlier-declared predicates
/// first, if the program `takes_ties`.
pub fn choose_tree(
    program: &Program<'_>,
    samples: &[Sample],
    takes_ties: &dyn Fn() -> bool,
    settings: &Settings,
) -> Result<ChosenTree, Error> {
    match smallest_tree(samples, &program.definitions, &mut settings.budget()) {
        Ok(tree) => Ok(ChosenTree { tree, is_tie: false }),
        Err(Error::Ambiguous { mut rivals, .. }) if takes_ties() => {
            Ok(ChosenTree { tree: rivals.swap_remove(0), is_tie: true })
        }
        Err(error) => Err(error),
    }
}
