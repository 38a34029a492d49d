//! Turns the situations that no row shows into a few whole runs to ask about.

use std::cmp::Reverse;

use super::player::{Player, Purpose, Trail};
use super::shrink::{Size, shrink, size};
use super::table::Table;
use super::walk::{ENDLESS, MAX_CRASHES, MAX_STEPS, Unshown, Walk};
use crate::replay::search::{Case, Question, RunEnd};

/// How many inputs are shrunk and played to their ends, and how many of those are asked about.
const PLAYED: usize = 12;
const ASKED: usize = 3;

/// With more open situations than this, one question is about a run that meets several of them. That
/// run may be so many steps longer than the shortest, since a person has to check it.
const MANY: usize = 2 * ASKED;
const MORE_STEPS: usize = 7;

/// Mishaps come first, and then the runs whose answers settle the most.
type Rank = (bool, Reverse<usize>, Size, Unshown);

/// With the number of further questions.
pub fn questions(mut walk: Walk) -> (Vec<Question>, usize) {
    let (player, search) = (walk.player, walk.search);
    let (mut all, mut played) = (Table::default(), Table::default());
    for (unshown, (size, case)) in std::mem::take(&mut walk.unshown).0 {
        all.insert((size, unshown), case);
    }
    let Table(all) = all;
    for ((_, unshown), case) in all.iter().take(PLAYED) {
        let case = shrink(search, case.clone(), &mut |case| {
            may_go_on(player)
                && walk.first_unshown(&player.play(case, Purpose::Coverage, MAX_STEPS))
                    == Some(*unshown)
        });
        ask(&walk, case, &mut played);
    }
    let shortest = played.0.iter().filter(|it| it.0.0).map(|it| it.1.run.steps.len()).min();
    let has_room = played.0.iter().take(ASKED).any(|it| it.0.0);
    if let Some(shortest) = shortest.filter(|_| has_room && all.len() > MANY) {
        let pool = all.iter().map(|it| it.1.clone()).collect();
        if let Some(case) = widest(&mut walk, pool, shortest + MORE_STEPS) {
            ask(&walk, case, &mut played);
        }
    }
    let (mut topics, mut asked) = (Vec::new(), Vec::new());
    for ((.., topic), question) in played.0 {
        if asked.len() < ASKED && !topics.contains(&topic) {
            topics.push(topic);
            asked.push(question);
        }
    }
    let more = all.len().saturating_sub(asked.len());
    (asked, more)
}

fn may_go_on(player: &Player) -> bool {
    player.crashes.get() < MAX_CRASHES + 4
}

fn ends_well(trail: &Trail) -> bool {
    matches!(trail.end, Some(RunEnd::Finished(_) | RunEnd::Paused))
}

fn ask(walk: &Walk, mut case: Case, questions: &mut Table<Rank, Question>) {
    let player = walk.player;
    let mut trail = player.play(&case, Purpose::Display, ENDLESS / 10);
    if trail.first_unshown.is_none() {
        // It has crashed before a step could be noted.
        trail = player.play(&case, Purpose::Coverage, MAX_STEPS);
        trail.end = Some(RunEnd::Crashed);
    }
    let (Some(situation), Some(topic)) = (trail.first_unshown, walk.first_unshown(&trail)) else {
        return;
    };
    let mut run = player.describe(&case, &trail);
    run.situations.truncate(situation + 1);
    if run.end == RunEnd::TooManySteps {
        run.steps.truncate(run.situations[situation].steps + 3);
    }
    let settles =
        if ends_well(&trail) { player.unsettled(&trail, &mut Table::default()) } else { 0 };
    let rank = (ends_well(&trail), Reverse(settles), size(walk.search, &mut case), topic);
    questions.insert(rank, Question { run, situation, is_about_edge: topic.1.is_some() });
}

/// The smallest input found among those whose runs settle the most, if that is more than one.
fn widest(walk: &mut Walk, mut pool: Vec<Case>, max_steps: usize) -> Option<Case> {
    let player = walk.player;
    let width = |case: &Case| {
        let trail = may_go_on(player).then(|| player.play(case, Purpose::Course, max_steps));
        trail.filter(ends_well).map_or(0, |trail| player.unsettled(&trail, &mut Table::default()))
    };
    let (limit, mut best) = (player.work.get() + walk.search.effort / 2, (1, None));
    while player.work.get() < limit && may_go_on(player) {
        let [at, other] = [(); 2].map(|()| walk.mutator.below(pool.len()));
        let (mut case, mut donor) = (pool[at.max(other)].clone(), pool[at.min(other)].clone());
        walk.mutator.mutate(&mut case, &mut donor);
        player.spend(4);
        let width = width(&case);
        if width > best.0 {
            best = (width, Some(case.clone()));
        }
        if width == best.0 && width > 1 {
            pool.push(case);
        }
    }
    Some(shrink(walk.search, best.1?, &mut |case| width(case) >= best.0))
}
