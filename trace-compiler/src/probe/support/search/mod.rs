//! Runs the program on inputs of its own making, and looks for what the traces have left out.

mod mutate;
mod player;
mod questions;
pub mod reader;
mod repair;
mod shrink;
mod situations;
mod table;
mod walk;
pub mod watch;

use crate::replay::search::{Exploration, Search};
use crate::replay::{Job, Replay};
use player::Player;
use walk::Walk;

pub fn explore(job: &'static Job, search: &'static Search, harness: fn(Replay)) -> Exploration {
    let player = Player::new(job, search, harness);
    let mut found = Exploration { shown: player.play_traces(), ..Exploration::default() };
    if search.seeds.is_empty() {
        return found;
    }
    let mut walk = Walk::new(player, search);
    walk.run();
    (found.tried, found.is_cut_short) = (walk.tried, walk.is_cut_short);
    match search.has_reference {
        true => found.disagreement = repair::disagreement(walk),
        false => (found.questions, found.more) = questions::questions(walk),
    }
    found
}
