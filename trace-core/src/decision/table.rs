//! The samples as bit sets, and how a test divides them.
//!
//! Inner loops index slices with `while`, because iterators are slow in an unoptimized build.

use super::Sample;
use super::regions::{EVERYWHERE, Region, Regions};
use crate::budget::{Budget, OutOfSteps};
use crate::logic::{Assignment, Definitions};

type Word = u128;
const BITS: usize = Word::BITS as usize;

/// A sample's own values, or its cube. Sorting items makes the order of the samples irrelevant.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    target: usize,
    is_cube: bool,
    values: Assignment,
    sample: usize,
}

/// The items that reach a node. They alone decide which subtrees can stand there.
#[derive(PartialEq, Eq)]
pub(super) struct Group {
    members: Vec<Word>,
    /// What is left of each cube among the members, if any predicate is linked.
    cubes: Vec<(usize, Region)>,
}

impl Group {
    /// The steps that one pass over the group takes.
    pub fn cost(&self) -> usize {
        4 + self.members.len() + self.cubes.len()
    }

    pub fn hash(&self) -> u64 {
        let mix =
            |hash: u64, word: u64| (hash ^ hash >> 32 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut hash = 0;
        for &word in &self.members {
            hash = mix(mix(hash, word as u64), (word >> 64) as u64);
        }
        for &(_, region) in &self.cubes {
            hash = mix(hash, region as u64);
        }
        hash
    }

    fn contains(&self, item: usize) -> bool {
        self.members[item / BITS] >> (item % BITS) & 1 == 1
    }
}

/// The items of one word that share a target.
struct Run {
    word: usize,
    mask: Word,
    target: usize,
}

pub(super) struct Table<'a> {
    pub predicates: usize,
    pub regions: Regions<'a>,
    items: Vec<Item>,
    runs: Vec<Run>,
    /// For each predicate, the items that can answer no, and those that can answer yes.
    answers: Vec<[Vec<Word>; 2]>,
}

impl<'a> Table<'a> {
    /// Builds the table and the group of all its items.
    pub fn new(
        samples: &[Sample],
        definitions: &'a Definitions,
        budget: &mut Budget,
    ) -> Result<(Self, Group), OutOfSteps> {
        let predicates = samples[0].values.len();
        budget.spend(samples.len() * (1 + predicates))?;
        let items = distinct_items(samples, predicates);
        let mut regions = Regions::new(predicates, definitions, budget)?;
        let any_linked = (0..predicates).any(|predicate| regions.is_linked(predicate));

        let empty = vec![0; items.len().div_ceil(BITS)];
        let mut answers = vec![[empty.clone(), empty.clone()]; predicates];
        let mut all = Group { members: empty, cubes: Vec::new() };
        let mut runs: Vec<Run> = Vec::new();
        for (index, item) in items.iter().enumerate() {
            if item.is_cube && any_linked {
                let Some(region) = region_of(&item.values, &mut regions, budget)? else { continue };
                all.cubes.push((index, region));
            }
            let (word, bit) = (index / BITS, 1 << (index % BITS));
            all.members[word] |= bit;
            match runs.last_mut() {
                Some(run) if run.word == word && run.target == item.target => run.mask |= bit,
                _ => runs.push(Run { word, mask: bit, target: item.target }),
            }
            for (value, answers) in item.values.iter().zip(&mut answers) {
                match *value {
                    Some(value) => answers[value as usize][word] |= bit,
                    None if item.is_cube => answers.iter_mut().for_each(|set| set[word] |= bit),
                    None => {}
                }
            }
        }
        Ok((Self { predicates, regions, items, runs, answers }, all))
    }

    /// The groups for no and for yes, unless the test is forbidden or leaves one side as it was.
    pub fn split(
        &mut self,
        group: &Group,
        predicate: usize,
        budget: &mut Budget,
    ) -> Result<Option<[Group; 2]>, OutOfSteps> {
        budget.spend(1 + group.members.len())?;
        let [no, yes] = &self.answers[predicate];
        let (members, no, yes) = (group.members.as_slice(), no.as_slice(), yes.as_slice());
        let (mut word, mut only_no, mut only_yes) = (0, 0, 0);
        while word < members.len() {
            if members[word] & !(no[word] | yes[word]) != 0 {
                return Ok(None);
            }
            only_no |= members[word] & !yes[word];
            only_yes |= members[word] & !no[word];
            word += 1;
        }
        let narrows_cubes = !group.cubes.is_empty() && self.regions.is_linked(predicate);
        if !narrows_cubes && (only_no == 0 || only_yes == 0) {
            return Ok(None);
        }
        let no = self.side(group, predicate, false, budget)?;
        let yes = self.side(group, predicate, true, budget)?;
        Ok(if narrows_cubes && (no == *group || yes == *group) { None } else { Some([no, yes]) })
    }

    /// The part of `group` that gives this answer.
    pub fn side(
        &mut self,
        group: &Group,
        predicate: usize,
        value: bool,
        budget: &mut Budget,
    ) -> Result<Group, OutOfSteps> {
        budget.spend(group.cost())?;
        let mut side = Group { members: group.members.clone(), cubes: Vec::new() };
        let members = side.members.as_mut_slice();
        let answers = self.answers[predicate][value as usize].as_slice();
        let mut word = 0;
        while word < members.len() {
            members[word] &= answers[word];
            word += 1;
        }
        for &(item, region) in &group.cubes {
            let (word, bit) = (item / BITS, 1 << (item % BITS));
            if members[word] & bit != 0 {
                match self.regions.assume(region, predicate, value, budget)? {
                    Some(region) => side.cubes.push((item, region)),
                    None => members[word] &= !bit,
                }
            }
        }
        Ok(side)
    }

    /// The tests that `group` needs at least: each target takes a leaf.
    pub fn bound(&self, group: &Group) -> usize {
        let (members, runs) = (group.members.as_slice(), self.runs.as_slice());
        let (mut index, mut targets, mut last) = (0, 0, 0);
        while index < runs.len() {
            let run = &runs[index];
            if members[run.word] & run.mask != 0 && (targets == 0 || run.target != last) {
                targets += 1;
                last = run.target;
            }
            index += 1;
        }
        targets - 1
    }

    /// The lowest target in `group`.
    pub fn target(&self, group: &Group) -> usize {
        let run = self.runs.iter().find(|run| group.members[run.word] & run.mask != 0);
        run.expect("no group is empty").target
    }

    /// The number of pairs in `group` that have different targets.
    pub fn mixed_pairs(&self, group: &Group) -> u64 {
        let (members, runs) = (group.members.as_slice(), self.runs.as_slice());
        let (mut index, mut pairs, mut seen, mut others) = (0, 0, 0, 0);
        while index < runs.len() {
            let run = &runs[index];
            if index > 0 && runs[index - 1].target != run.target {
                others = seen;
            }
            let count = (members[run.word] & run.mask).count_ones() as u64;
            pairs += count * others;
            seen += count;
            index += 1;
        }
        pairs
    }

    /// Two samples with different targets from a group that no test divides.
    pub fn culprits(&self, group: &Group) -> [usize; 2] {
        let members = || (0..self.items.len()).filter(|&item| group.contains(item));
        let partner = |item: usize, group: &Group| {
            let mut later = item + 1..self.items.len();
            let target = self.items[item].target;
            let other = later.find(|&it| group.contains(it) && self.items[it].target != target)?;
            Some([item, other])
        };
        // A pair that no predicate at all tells apart explains the conflict without a third row.
        let alike = members().find_map(|item| partner(item, &self.look_alikes(item, group)));
        let pair = alike.or_else(|| partner(members().next()?, group));
        let mut pair = pair.expect("the group has two targets").map(|item| self.items[item].sample);
        pair.sort_unstable();
        pair
    }

    fn look_alikes(&self, item: usize, group: &Group) -> Group {
        let mut members = group.members.clone();
        for (value, answers) in self.items[item].values.iter().zip(&self.answers) {
            let Some(value) = *value else { continue };
            for (word, members) in members.iter_mut().enumerate() {
                *members &= answers[value as usize][word] | !answers[!value as usize][word];
            }
        }
        Group { members, cubes: Vec::new() }
    }

    /// Whether one item fixes the target of every combination that has the `known` values.
    pub fn covers(&self, known: &[Option<bool>], budget: &mut Budget) -> Result<bool, OutOfSteps> {
        budget.spend(self.items.len())?;
        Ok(self.items.iter().any(|item| {
            let fixed = |(value, known): (&Option<bool>, _)| value.is_none() || value == known;
            // What a sample leaves undefined is never asked on its path, so it is free too.
            item.values.iter().zip(known).all(fixed)
        }))
    }
}

fn distinct_items(samples: &[Sample], predicates: usize) -> Vec<Item> {
    let mut items = Vec::new();
    for (sample, &Sample { ref values, ref by, target }) in samples.iter().enumerate() {
        assert_eq!(values.len(), predicates, "all samples must have equally many values");
        items.push(Item { target, is_cube: false, values: values.clone(), sample });
        if let Some(by) = by {
            let values = (0..predicates).map(|p| values[p].filter(|_| by.contains(&p))).collect();
            items.push(Item { target, is_cube: true, values, sample });
        }
    }
    items.sort_unstable();
    items.dedup_by(|a, b| a.target == b.target && a.is_cube == b.is_cube && a.values == b.values);
    items
}

fn region_of(
    values: &[Option<bool>],
    regions: &mut Regions<'_>,
    budget: &mut Budget,
) -> Result<Option<Region>, OutOfSteps> {
    let mut region = EVERYWHERE;
    for (predicate, value) in values.iter().enumerate() {
        let Some(value) = *value else { continue };
        let Some(part) = regions.assume(region, predicate, value, budget)? else { return Ok(None) };
        region = part;
    }
    Ok(Some(region))
}
