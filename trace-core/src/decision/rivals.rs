//! Whether all smallest trees agree, and if not, some that differ.
//!
//! No path of a smallest tree asks a predicate twice. So of the way to a node, only the answers to
//! linked predicates matter below it, and each node is visited once for each region.

use std::collections::{BTreeMap, BTreeSet};

use super::regions::{EVERYWHERE, Region, Regions};
use super::search::{ROOT, Search};
use super::{Error, Tree};
use crate::budget::{Budget, OutOfSteps};
use crate::logic::Assignment;

/// How many rivals [`Error::Ambiguous`] lists at most.
pub const MOST_RIVALS: usize = 4;

/// Rivals past the second only add to a message, and are not worth a long wait.
const STEPS_FOR_MORE_RIVALS: u64 = 2_000_000;

/// Accepts `first` if every smallest tree agrees with it.
pub(super) fn judge(
    search: &mut Search<'_>,
    first: Tree,
    budget: &mut Budget,
) -> Result<Result<Tree, Error>, OutOfSteps> {
    let mut path = vec![None; search.table.predicates];
    let Some(rival) = find_rival(search, &first, EVERYWHERE, &mut path, budget)? else {
        return Ok(Ok(first));
    };
    let ambiguous = |search: &mut Search<'_>, rivals: Vec<Tree>, budget: &mut Budget| {
        let mut situation = vec![None; search.table.predicates];
        let regions = &mut search.table.regions;
        differ(regions, [&rivals[0], &rivals[1]], EVERYWHERE, &mut situation, budget)?;
        Ok(Error::Ambiguous { rivals, situation })
    };
    let two = ambiguous(search, vec![first, rival], budget)?;

    let allowance = budget.left().min(STEPS_FOR_MORE_RIVALS);
    let extra = &mut Budget::new(allowance);
    let more = variants(search, ROOT, EVERYWHERE, &mut BTreeMap::new(), extra)
        .and_then(|rivals| ambiguous(search, rivals, extra));
    budget.spend((allowance - extra.left()) as usize)?;
    Ok(Err(more.unwrap_or(two)))
}

pub(super) fn has_rival(
    search: &mut Search<'_>,
    first: &Tree,
    budget: &mut Budget,
) -> Result<bool, OutOfSteps> {
    let mut path = vec![None; search.table.predicates];
    Ok(find_rival(search, first, EVERYWHERE, &mut path, budget)?.is_some())
}

/// A smallest tree that disagrees with `tree` somewhere under `path`.
fn find_rival(
    search: &mut Search<'_>,
    tree: &Tree,
    region: Region,
    path: &mut Assignment,
    budget: &mut Budget,
) -> Result<Option<Tree>, OutOfSteps> {
    match *tree {
        Tree::Leaf(target) => {
            let known = with_consequences(&mut search.table.regions, region, path, budget)?;
            if search.table.covers(&known, budget)? {
                return Ok(None);
            }
            Leaf { known, target, seen: BTreeSet::new() }.dissent(search, ROOT, region, budget)
        }
        Tree::Test { predicate, ref yes, ref no } => {
            for (value, branch) in [(true, yes), (false, no)] {
                let part = search.table.regions.assume(region, predicate, value, budget)?;
                let Some(part) = part else { continue };
                path[predicate] = Some(value);
                let rival = find_rival(search, branch, part, path, budget)?;
                path[predicate] = None;
                if rival.is_some() {
                    return Ok(rival);
                }
            }
            Ok(None)
        }
    }
}

fn with_consequences(
    regions: &mut Regions<'_>,
    region: Region,
    path: &Assignment,
    budget: &mut Budget,
) -> Result<Assignment, OutOfSteps> {
    let mut known = path.clone();
    for (predicate, known) in known.iter_mut().enumerate() {
        for value in [false, true] {
            if regions.assume(region, predicate, value, budget)?.is_none() {
                *known = Some(!value);
            }
        }
    }
    Ok(known)
}

/// A leaf of the first tree.
struct Leaf {
    known: Assignment,
    target: usize,
    seen: BTreeSet<(usize, Region)>,
}

impl Leaf {
    /// A smallest tree for `node` that sends some of this leaf's combinations elsewhere.
    fn dissent(
        &mut self,
        search: &mut Search<'_>,
        node: usize,
        region: Region,
        budget: &mut Budget,
    ) -> Result<Option<Tree>, OutOfSteps> {
        budget.spend(8)?;
        if let Some(target) = search.leaf(node) {
            return Ok((target != self.target).then_some(Tree::Leaf(target)));
        }
        if !self.seen.insert((node, region)) {
            return Ok(None);
        }
        for split in search.candidates(node) {
            if !search.fits(node, split, budget)? {
                continue;
            }
            let predicate = search.predicate(node, split);
            for value in [true, false] {
                if self.known[predicate] == Some(!value) {
                    continue;
                }
                let part = search.table.regions.assume(region, predicate, value, budget)?;
                let Some(part) = part else { continue };
                let child = search.child(node, split, value, budget)?;
                let Some(found) = self.dissent(search, child, part, budget)? else { continue };
                let sibling = search.child(node, split, !value, budget)?;
                let other = search.first_tree(sibling, budget)?;
                let (yes, no) = if value { (found, other) } else { (other, found) };
                return Ok(Some(Tree::test(predicate, yes, no)));
            }
        }
        Ok(None)
    }
}

/// The first few smallest trees for `node` of which no two agree throughout `region`.
fn variants(
    search: &mut Search<'_>,
    node: usize,
    region: Region,
    memo: &mut BTreeMap<(usize, Region), Vec<Tree>>,
    budget: &mut Budget,
) -> Result<Vec<Tree>, OutOfSteps> {
    budget.spend(8 * (1 + search.bound(node)))?;
    if let Some(target) = search.leaf(node) {
        return Ok(vec![Tree::Leaf(target)]);
    }
    if let Some(trees) = memo.get(&(node, region)) {
        return Ok(trees.clone());
    }
    let mut trees = Vec::new();
    'splits: for split in search.candidates(node) {
        if !search.fits(node, split, budget)? {
            continue;
        }
        let predicate = search.predicate(node, split);
        let mut side = |value| {
            let child = search.child(node, split, value, budget)?;
            match search.table.regions.assume(region, predicate, value, budget)? {
                Some(part) => variants(search, child, part, memo, budget),
                None => Ok(vec![search.first_tree(child, budget)?]),
            }
        };
        let (yeses, noes) = (side(true)?, side(false)?);
        for yes in &yeses {
            for no in &noes {
                let tree = Tree::test(predicate, yes.clone(), no.clone());
                let mut is_new = true;
                for old in &trees {
                    let path = &mut vec![None; search.table.predicates];
                    let regions = &mut search.table.regions;
                    is_new = is_new && differ(regions, [old, &tree], region, path, budget)?;
                }
                if is_new {
                    trees.push(tree);
                }
                if trees.len() == MOST_RIVALS {
                    break 'splits;
                }
            }
        }
    }
    memo.insert((node, region), trees.clone());
    Ok(trees)
}

/// Whether two trees differ somewhere under `path`. If so, `path` is extended to such a place.
fn differ(
    regions: &mut Regions<'_>,
    trees: [&Tree; 2],
    region: Region,
    path: &mut Assignment,
    budget: &mut Budget,
) -> Result<bool, OutOfSteps> {
    budget.spend(1)?;
    let (predicate, yes, no, other) = match trees {
        [Tree::Leaf(a), Tree::Leaf(b)] => return Ok(a != b),
        [Tree::Test { predicate, yes, no }, other] | [other, Tree::Test { predicate, yes, no }] => {
            (*predicate, yes, no, other)
        }
    };
    if let Some(value) = path[predicate] {
        return differ(regions, [if value { yes } else { no }, other], region, path, budget);
    }
    for (value, branch) in [(true, yes), (false, no)] {
        let Some(part) = regions.assume(region, predicate, value, budget)? else { continue };
        path[predicate] = Some(value);
        if differ(regions, [branch, other], part, path, budget)? {
            return Ok(true);
        }
    }
    path[predicate] = None;
    Ok(false)
}
