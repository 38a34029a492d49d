//! Looks for a target for each situation that no row shows, such that the program gives what its
//! reference does.
//!
//! That is a constraint problem, with a constraint for each example. It is solved by backtracking that
//! jumps to the latest choice which a failed run has met. Each solution is then explored for new examples.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::player::{Player, Purpose, Trail, hash};
use super::shrink::{shrink, size};
use super::situations::Situations;
use super::walk::{ENDLESS, Example, MAX_CRASHES, MAX_STEPS, Walk, texts};
use crate::replay::search::{Disagreement, FoundRun, RunEnd};

/// How often a solution is explored, and how much more work than exploring all solving may take.
const ROUNDS: usize = 8;
const EFFORT: usize = 30;

/// The target that is being tried in one situation.
struct Choice {
    situation: usize,
    /// The last is the current one.
    targets: Vec<usize>,
    /// The earlier choices that have had a part in the failure of other targets.
    conflicts: BTreeSet<usize>,
}

#[derive(Default)]
struct Choices {
    stack: Vec<Choice>,
    /// The index in `stack` of each situation.
    levels: BTreeMap<usize, usize>,
    /// The targets of the last solution.
    earlier: BTreeMap<usize, usize>,
    /// While exploring, a new situation is left to its likeliest target and not kept.
    is_frozen: bool,
}

impl Choices {
    fn target(&mut self, player: &Player, situations: &Situations, situation: usize, state: usize, guess: Option<usize>) -> Option<usize> {
        if let Some(&level) = self.levels.get(&situation) {
            return self.stack[level].targets.last().copied();
        }
        let possible = &player.search.states[state].targets;
        let earlier = self.earlier.get(&situation).copied();
        let mut targets = Vec::new();
        for target in earlier.into_iter().chain(situations.targets_elsewhere(situation)).chain(guess).chain(possible.iter().copied()) {
            if possible.contains(&target) && !targets.contains(&target) {
                targets.insert(0, target);
            }
        }
        let first = targets.last().copied();
        if !self.is_frozen {
            self.levels.insert(situation, self.stack.len());
            self.stack.push(Choice { situation, targets, conflicts: BTreeSet::new() });
        }
        first
    }

    /// Changes the latest of the choices at `levels`. Gives its level, unless none is left to change.
    fn back_up(&mut self, mut levels: BTreeSet<usize>) -> Option<usize> {
        loop {
            let level = levels.pop_last()?;
            self.stack.drain(level + 1..).for_each(|it| _ = self.levels.remove(&it.situation));
            let choice = &mut self.stack[level];
            choice.conflicts.append(&mut levels);
            choice.targets.pop();
            if !choice.targets.is_empty() {
                return Some(level);
            }
            levels = std::mem::take(&mut choice.conflicts);
        }
    }
}

pub fn disagreement(mut walk: Walk) -> Option<Disagreement> {
    let (player, search) = (walk.player, walk.search);
    let first = walk.differing.iter().min_by_key(|it| it.size)?.case.clone();
    let case = shrink(search, first, &mut |case| {
        player.crashes.get() < MAX_CRASHES + 4
            && walk.judge(&mut case.clone(), &player.play(case, Purpose::Comparison, MAX_STEPS)).is_some_and(|it| !it.0)
    });
    let trail = player.play(&case, Purpose::Display, ENDLESS / 10);
    let reference = player.play(&case, Purpose::Reference, 0);
    let expected: Vec<_> = reference.observed.into_iter().map(|it| it.1.unwrap_or_default()).collect();
    let mut run = player.describe(&case, &trail);
    run.situations.clear();
    run.steps.truncate(MAX_STEPS);
    let actual = texts(&trail, !search.families[case.family].channels.is_empty());

    let smallest = Example { size: size(search, &mut case.clone()), case, expected: expected.clone() };
    walk.differing.push(smallest);
    Some(Disagreement { run, actual, expected, repairs: repair(&mut walk) })
}

fn repair(walk: &mut Walk) -> Option<Vec<FoundRun>> {
    let (player, choices) = (walk.player, Rc::new(RefCell::new(Choices::default())));
    let shared = Rc::clone(&choices);
    player.chooser.replace(Some(Box::new(move |situations, situation, state, guess| {
        shared.borrow_mut().target(player, situations, situation, state, guess)
    })));
    let limit = player.work.get() + EFFORT * walk.search.effort;
    let mut examples: Vec<Example> = Vec::new();
    for _ in 0..ROUNDS {
        examples.extend(walk.agreeing.iter().chain(&walk.differing).cloned());
        examples.sort_by_key(|it| it.size);
        let mut seen = BTreeSet::new();
        examples.retain(|it| seen.insert(hash(&it.case)));
        let trails = solve(player, &choices, &examples, limit)?;

        choices.borrow_mut().is_frozen = true;
        walk.restart();
        walk.run();
        if walk.differing.is_empty() {
            let mut settled = BTreeSet::new();
            let runs = examples.iter().zip(trails).filter(|(_, trail)| {
                let unsettled = trail.decisions.iter().filter(|it| !player.situations.borrow_mut().is_settled(it.situation));
                unsettled.filter(|it| settled.insert(it.situation)).count() > 0
            });
            return Some(runs.map(|(example, trail)| player.describe(&example.case, &trail)).collect());
        }
    }
    None
}

/// Gives the run of each example under the solution.
fn solve(player: &'static Player, choices: &RefCell<Choices>, examples: &[Example], limit: usize) -> Option<Vec<Trail>> {
    choices.replace_with(|old| {
        let earlier = old.stack.iter().filter_map(|it| Some((it.situation, *it.targets.last()?)));
        Choices { earlier: earlier.collect(), ..Choices::default() }
    });
    // For an example that holds, its run and the latest choice that this rests on.
    let mut held: Vec<Option<(Trail, Option<usize>)>> = examples.iter().map(|_| None).collect();
    while let Some(at) = held.iter().position(Option::is_none) {
        if player.work.get() > limit || player.crashes.get() > MAX_CRASHES + 8 {
            return None;
        }
        let Example { case, expected, size } = &examples[at];
        player.epoch.update(|epoch| epoch + 1);
        let max_steps = (40 + 20 * size.0 + size.1.min(1000) as usize).min(10 * MAX_STEPS);
        let trail = player.play(case, Purpose::Comparison, max_steps);
        let mut choices = choices.borrow_mut();
        let mut levels: BTreeSet<_> = trail.decisions.iter().filter_map(|it| choices.levels.get(&it.situation).copied()).collect();
        let is_machine = !player.search.families[case.family].channels.is_empty();
        let ends = matches!(trail.end, Some(RunEnd::Finished(_) | RunEnd::Paused));
        if ends && texts(&trail, is_machine) == *expected {
            held[at] = Some((trail, levels.last().copied()));
            continue;
        }
        if trail.end == Some(RunEnd::Crashed) {
            levels = (0..choices.stack.len()).collect();
        }
        let changed = choices.back_up(levels)?;
        held.iter_mut().for_each(|it| _ = it.take_if(|it| it.1 >= Some(changed)));
    }
    Some(held.into_iter().flatten().map(|it| it.0).collect())
}
