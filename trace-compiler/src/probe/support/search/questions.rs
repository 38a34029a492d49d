//! Turns the situations that no row shows into a few whole runs to ask about.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::player::Purpose;
use super::shrink::{shrink, size};
use super::walk::{ENDLESS, MAX_CRASHES, MAX_STEPS, Walk};
use crate::replay::search::{Question, RunEnd};

/// How many inputs are shrunk and played to their ends, and how many of those are asked about.
const PLAYED: usize = 12;
const ASKED: usize = 3;

/// With the number of further questions.
pub fn questions(walk: &Walk) -> (Vec<Question>, usize) {
    let (player, search) = (walk.player, walk.search);
    let mut all: Vec<_> = walk.unshown.iter().collect();
    all.sort_by_key(|(_, (size, _))| *size);
    let mut played = Vec::new();
    for (&unshown, (_, case)) in all.into_iter().take(PLAYED) {
        let mut case = shrink(search, case.clone(), &mut |case| {
            player.crashes.get() < MAX_CRASHES + 4
                && walk.first_unshown(&player.play(case, Purpose::Coverage, MAX_STEPS)) == Some(unshown)
        });
        let mut trail = player.play(&case, Purpose::Display, ENDLESS / 10);
        if trail.first_unshown.is_none() {
            // It has crashed before a step could be noted.
            trail = player.play(&case, Purpose::Coverage, MAX_STEPS);
            trail.end = Some(RunEnd::Crashed);
        }
        let Some(situation) = trail.first_unshown else { continue };
        let ends_well = matches!(trail.end, Some(RunEnd::Finished(_) | RunEnd::Paused));
        // One answer should settle as many situations as it can.
        let met: BTreeSet<_> = trail.decisions.iter().map(|it| it.situation).collect();
        let settles = met.into_iter().filter(|&it| !player.situations.borrow_mut().is_settled(it)).count();
        let mut run = player.describe(&case, &trail);
        run.situations.truncate(situation + 1);
        if run.end == RunEnd::TooManySteps {
            run.steps.truncate(run.situations[situation].steps + 3);
        }
        let order = (ends_well, Reverse(settles), size(search, &mut case));
        played.push((order, Question { run, situation, is_about_edge: unshown.1.is_some() }));
    }
    played.sort_by_key(|it| it.0);
    let asked: Vec<_> = played.into_iter().take(ASKED).map(|it| it.1).collect();
    let more = walk.unshown.len() - asked.len();
    (asked, more)
}
