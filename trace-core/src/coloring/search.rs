//! Branch and bound over merges: lists each coloring with a given number of states once.

use std::cmp::Reverse;

use super::Coloring;
use super::classes::{Classes, Mark};
use super::frontier::{Frontier, Open};
use super::lines::{SHARED_BIT, bit};
use crate::budget::{Budget, OutOfSteps};

#[derive(Clone, Copy)]
enum Move {
    Join(usize),
    NewState,
}

/// A class, and the moves not yet tried for it, the most promising last.
struct Choice {
    root: usize,
    moves: Vec<Move>,
    mark: Mark,
    states: usize,
}

pub struct Search<'a, 'b> {
    classes: &'a mut Classes<'b>,
    before: Mark,
    frontier: Frontier,
    /// The depth can reach the number of lines, so this is not the call stack.
    choices: Vec<Choice>,
    states: Vec<usize>,
    kind_states: Box<[Vec<usize>]>,
    kind_bits: Box<[u64]>,
    wanted: usize,
}

impl<'a, 'b> Search<'a, 'b> {
    /// Begins with each class of `clique` as a state, and looks for `wanted` states in all.
    pub fn new(classes: &'a mut Classes<'b>, clique: &[usize], wanted: usize) -> Self {
        classes.steps += classes.classes.len();
        let mut search = Self {
            before: classes.mark(),
            frontier: Frontier::new(classes),
            choices: Vec::new(),
            states: Vec::new(),
            kind_states: vec![Vec::new(); classes.lines.kinds].into(),
            kind_bits: vec![0; classes.lines.kinds].into(),
            wanted,
            classes,
        };
        let (&last, others) = clique.split_last().expect("the clique holds the start");
        for &root in others {
            search.push_state(root);
        }
        search.push_choice(last, vec![Move::NewState]);
        search
    }

    /// The next coloring with at most `max_edges`, which must not grow from call to call.
    pub fn next(
        &mut self,
        max_edges: usize,
        budget: &mut Budget,
    ) -> Result<Option<Coloring>, OutOfSteps> {
        while self.advance() {
            self.frontier.scan(self.classes, &self.states, &self.kind_bits);
            self.classes.charge(budget)?;
            let Some(slack) = max_edges.checked_sub(self.frontier.edges) else { continue };
            if self.frontier.count > 0 {
                self.branch(slack);
            } else if self.states.len() == self.wanted {
                let coloring = self.classes.coloring();
                self.classes.charge(budget)?;
                return Ok(Some(coloring));
            }
        }
        self.classes.charge(budget)?;
        Ok(None)
    }

    /// Makes the next untried move of the latest choice that has one.
    fn advance(&mut self) -> bool {
        while let Some(choice) = self.choices.last_mut() {
            let Some(next) = choice.moves.pop() else {
                self.choices.pop();
                continue;
            };
            let Choice { root, mark, states, .. } = *choice;
            while self.states.len() > states {
                self.pop_state();
            }
            self.classes.undo(mark);
            match next {
                Move::NewState => self.push_state(root),
                Move::Join(state) if self.classes.merge(state, root) => {}
                Move::Join(_) => continue,
            }
            return true;
        }
        false
    }

    fn push_choice(&mut self, root: usize, moves: Vec<Move>) {
        let (mark, states) = (self.classes.mark(), self.states.len());
        self.choices.push(Choice { root, moves, mark, states });
    }

    fn push_state(&mut self, root: usize) {
        let class = self.classes.change(root);
        class.bit = bit(self.states.len());
        self.kind_bits[class.kind] |= class.bit;
        self.kind_states[class.kind].push(root);
        self.states.push(root);
    }

    fn pop_state(&mut self) {
        let Some(root) = self.states.pop() else { return };
        let class = &self.classes.classes[root];
        self.kind_states[class.kind].pop();
        // Others may still hold the shared bit; leaving it set only weakens a bound.
        self.kind_bits[class.kind] &= !class.bit | SHARED_BIT;
    }

    /// Pushes a choice for an open class with one move, or else the least width for its priority.
    fn branch(&mut self, slack: usize) {
        let mut best: Option<(Open, u64, Vec<Move>)> = None;
        for index in 0..self.frontier.count {
            let open = self.frontier.open[index];
            let limit = match &best {
                Some((best, width, _)) => width * open.priority as u64 / best.priority as u64,
                None => u64::MAX,
            };
            let Some((width, moves)) = self.moves(open, slack, limit) else { continue };
            match moves.len() {
                0 => {
                    self.frontier.failures[open.root] += 1;
                    return;
                }
                1 => return self.push_choice(open.root, moves),
                _ => best = Some((open, width, moves)),
            }
        }
        if let Some((open, _, moves)) = best {
            self.push_choice(open.root, moves);
        }
    }

    /// The width and the moves of one class; `None` if several moves are as wide as `limit`.
    ///
    /// A move that adds edges counts for less width, since the bound cuts it off sooner.
    fn moves(&mut self, open: Open, slack: usize, limit: u64) -> Option<(u64, Vec<Move>)> {
        let width_of = |new_edges: usize| 1 + 1024 / (1 + new_edges as u64);
        let class = self.classes.classes[open.root];
        let (mut width, mut moves) = (0, Vec::new());
        if self.states.len() < self.wanted {
            let new_edges = usize::from(open.free != !0)
                + (class.onward & self.classes.covered[class.kind]).count_ones() as usize;
            if new_edges <= slack {
                moves.push(((Reverse(usize::MAX), 0), Move::NewState));
                width += width_of(new_edges);
            }
        }
        let states = &self.kind_states[class.kind][..];
        self.classes.steps += states.len();
        for &state in states {
            let bit = self.classes.classes[state].bit;
            let own_edge = usize::from(open.free & bit == 0);
            if class.apart & bit != 0 || own_edge > slack {
                continue;
            }
            let removed = self.classes.try_merge(state, open.root);
            let new_edges = own_edge + self.classes.new_edges;
            let Some(removed) = removed.filter(|_| new_edges <= slack) else {
                self.classes.change(open.root).apart |= bit & !SHARED_BIT;
                continue;
            };
            moves.push(((Reverse(new_edges), removed), Move::Join(state)));
            width += width_of(new_edges);
            if width >= limit && moves.len() > 1 {
                return None;
            }
        }
        moves.sort_by_key(|&(promise, _)| promise);
        Some((width, moves.into_iter().map(|(_, next)| next).collect()))
    }
}

impl Drop for Search<'_, '_> {
    fn drop(&mut self) {
        self.classes.undo(self.before);
    }
}
