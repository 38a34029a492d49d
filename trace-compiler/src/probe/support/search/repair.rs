//! Looks for a target for each situation that no row shows, such that the program gives what its
//! reference does.
//!
//! That is a constraint problem, with a constraint for each example. It is solved by backtracking that
//! jumps to the latest choice which a failed run has met. Each solution is then explored for new examples.

use std::cell::RefCell;
use std::rc::Rc;

use super::player::{Player, Purpose, Trail, hash};
use super::shrink::{shrink, size};
use super::situations::{Situations, are_alike};
use super::table::Table;
use super::walk::{ENDLESS, Example, MAX_CRASHES, MAX_STEPS, Walk, texts};
use crate::replay::Names;
use crate::replay::search::{Case, Disagreement, FoundRun, RunEnd};

/// How often a solution is explored, and how much more work than exploring all solving may take.
const ROUNDS: usize = 8;
const EFFORT: usize = 15;

/// The target that is being tried in one situation.
struct Choice {
    situation: usize,
    /// The last is the current one.
    targets: Vec<usize>,
    /// The earlier choices that have had a part in the failure of other targets.
    conflicts: Table<usize>,
}

#[derive(Default)]
struct Choices {
    stack: Vec<Choice>,
    /// The index in `stack` of each situation.
    levels: Table<usize, usize>,
    /// The targets of the last solution.
    earlier: Table<usize, usize>,
    /// While exploring, a new situation is left to its likeliest target and not kept.
    is_frozen: bool,
}

impl Choices {
    fn target(
        &mut self,
        player: &Player,
        situations: &Situations,
        situation: usize,
        state: usize,
        guess: Option<usize>,
    ) -> Option<usize> {
        if let Some(&level) = self.levels.get(&situation) {
            return self.stack[level].targets.last().copied();
        }
        let possible = &player.search.states[state].targets;
        let earlier = self.earlier.get(&situation).copied();
        let mut targets = Vec::new();
        for target in earlier
            .into_iter()
            .chain(situations.targets_elsewhere(situation))
            // Of two ways to the right result, the one without a needless step.
            .chain([Names::END])
            .chain(guess)
            .chain(possible.iter().copied())
        {
            if possible.contains(&target) && !targets.contains(&target) {
                targets.insert(0, target);
            }
        }
        // No guard tells two situations apart by a predicate that panics in one of them.
        let (known, mut conflicts) = (&situations.known[situation], Table::default());
        targets.retain(|&target| situations.targets_of_alike(situation).all(|it| it == target));
        for (level, choice) in self.stack.iter().enumerate() {
            let other = &situations.known[choice.situation];
            if other.decision == known.decision && are_alike(&other.answers, &known.answers) {
                targets.retain(|it| choice.targets.last() == Some(it));
                conflicts.add(level);
            }
        }
        let first = targets.last().copied();
        if !self.is_frozen {
            self.levels.insert(situation, self.stack.len());
            self.stack.push(Choice { situation, targets, conflicts });
        }
        first
    }

    /// Changes the latest of the choices at `levels`. Gives its level, unless none is left to change.
    fn back_up(&mut self, mut levels: Table<usize>) -> Option<usize> {
        loop {
            let (level, ()) = levels.0.pop()?;
            self.stack.truncate(level + 1);
            self.levels.0.retain(|it| it.1 <= level);
            let choice = &mut self.stack[level];
            for (earlier, ()) in levels.0 {
                choice.conflicts.add(earlier);
            }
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
        let agrees = |expected: Vec<_>| {
            walk.agrees(case, &player.play(case, Purpose::Comparison, MAX_STEPS), &expected)
        };
        player.crashes.get() < MAX_CRASHES + 4
            && walk.expected(case).and_then(agrees) == Some(false)
    });
    let trail = player.play(&case, Purpose::Display, ENDLESS / 10);
    let expected = walk.expected(&case).unwrap_or_default();
    let mut run = player.describe(&case, &trail);
    run.situations.clear();
    run.steps.truncate(MAX_STEPS);
    let actual = texts(&trail, !search.families[case.family].channels.is_empty());

    let smallest =
        Example { size: size(search, &mut case.clone()), case, expected: expected.clone() };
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
    let mut examples = Table::default();
    for _ in 0..ROUNDS {
        for example in walk.agreeing.iter().chain(&walk.differing) {
            examples.insert((example.size, hash(&example.case)), example.clone());
        }
        let examples = Vec::from_iter(examples.0.iter().map(|it| &it.1));
        let trails = solve(player, &choices, &examples, limit)?;

        choices.borrow_mut().is_frozen = true;
        walk.restart();
        walk.run();
        if walk.differing.is_empty() {
            let mut met = Table::default();
            let runs = examples
                .iter()
                .zip(trails)
                .filter(|(_, trail)| player.unsettled(trail, &mut met) > 0);
            return Some(
                runs.map(|(example, trail)| plainest_run(walk, &example.case, &trail)).collect(),
            );
        }
    }
    None
}

/// The smallest run that agrees with the reference and meets every situation that `trail` does.
fn plainest_run(walk: &Walk, case: &Case, trail: &Trail) -> FoundRun {
    let play = |case: &Case| walk.player.play(case, Purpose::Comparison, trail.steps.len());
    let case = shrink(walk.search, case.clone(), &mut |case| {
        let Some(expected) = walk.expected(case) else { return false };
        let smaller = play(case);
        let is_met = |situation| smaller.decisions.iter().any(|it| it.situation == situation);
        trail.decisions.iter().all(|it| is_met(it.situation))
            && smaller.end != Some(RunEnd::TooManySteps)
            && walk.agrees(case, &smaller, &expected) == Some(true)
    });
    walk.player.describe(&case, &play(&case))
}

/// Gives the run of each example under the solution.
fn solve(
    player: &'static Player,
    choices: &RefCell<Choices>,
    examples: &[&Example],
    limit: usize,
) -> Option<Vec<Trail>> {
    choices.replace_with(|old| {
        let mut fresh = Choices::default();
        for choice in &old.stack {
            choice.targets.last().map(|&target| fresh.earlier.insert(choice.situation, target));
        }
        fresh
    });
    // For an example that holds, its run and the latest choice that this rests on.
    let mut held: Vec<Option<(Trail, Option<usize>)>> = examples.iter().map(|_| None).collect();
    while let Some(at) = held.iter().position(Option::is_none) {
        if player.work.get() > limit || player.crashes.get() > MAX_CRASHES + 8 {
            return None;
        }
        let Example { case, expected, size } = examples[at];
        player.epoch.update(|epoch| epoch + 1);
        let max_steps = (40 + 20 * size.0 + size.1.min(1000) as usize).min(10 * MAX_STEPS);
        let trail = player.play(case, Purpose::Comparison, max_steps);
        let mut choices = choices.borrow_mut();
        let mut levels = Table::default();
        for decided in &trail.decisions {
            choices.levels.get(&decided.situation).map(|&level| levels.add(level));
        }
        let is_machine = !player.search.families[case.family].channels.is_empty();
        let ends = matches!(trail.end, Some(RunEnd::Finished(_) | RunEnd::Paused));
        if ends && texts(&trail, is_machine) == *expected {
            held[at] = Some((trail, levels.0.last().map(|it| it.0)));
            continue;
        }
        if trail.end == Some(RunEnd::Crashed) {
            levels = Table((0..choices.stack.len()).map(|level| (level, ())).collect());
        }
        let changed = choices.back_up(levels)?;
        held.iter_mut().for_each(|it| _ = it.take_if(|it| it.1 >= Some(changed)));
    }
    Some(held.into_iter().flatten().map(|it| it.0).collect())
}
