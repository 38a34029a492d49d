//! Branch and bound over merges: lists each coloring with a given number of states once.

use super::Coloring;
use super::classes::{Classes, Mark, SHARED_BIT};
use super::frontier::{Frontier, Open};
use super::lines::START;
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
    /// A lower bound on the states of each kind.
    needs: &'a [usize],
    /// The states left once each kind has those it needs.
    spare: usize,
    wanted: usize,
}

impl<'a, 'b> Search<'a, 'b> {
    pub fn new(classes: &'a mut Classes<'b>, needs: &'a [usize], states: usize) -> Self {
        classes.steps += classes.classes.len();
        let (root, mark) = (classes.root(START), classes.mark());
        Self {
            before: mark,
            frontier: Frontier::new(classes),
            choices: vec![Choice { root, moves: vec![Move::NewState], mark, states: 0 }],
            states: Vec::new(),
            kind_states: vec![Vec::new(); needs.len()].into(),
            kind_bits: vec![0; needs.len()].into(),
            needs,
            spare: states - needs.iter().sum::<usize>(),
            wanted: states,
            classes,
        }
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
            if self.frontier.edges > max_edges {
                continue;
            }
            if self.frontier.count > 0 {
                self.branch(self.frontier.edges == max_edges);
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

    fn push_state(&mut self, root: usize) {
        let class = self.classes.change(root);
        class.bit = 1 << self.states.len().min(63);
        self.spare -= usize::from(self.kind_states[class.kind].len() >= self.needs[class.kind]);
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
        self.spare += usize::from(self.kind_states[class.kind].len() >= self.needs[class.kind]);
    }

    /// Pushes a choice for the open class that has the fewest moves.
    fn branch(&mut self, no_new_edge: bool) {
        let mut best: Option<(usize, Vec<Move>)> = None;
        for index in 0..self.frontier.count {
            let open = self.frontier.open[index];
            let limit = best.as_ref().map_or(usize::MAX, |(_, moves)| moves.len());
            let Some(moves) = self.moves(open, no_new_edge, limit) else { continue };
            if moves.is_empty() {
                self.frontier.failures[open.root] += 1;
                return;
            }
            let forced = moves.len() == 1;
            best = Some((open.root, moves));
            if forced {
                break;
            }
        }
        if let Some((root, moves)) = best {
            let (mark, states) = (self.classes.mark(), self.states.len());
            self.choices.push(Choice { root, moves, mark, states });
        }
    }

    /// The moves for one class, if they are fewer than `limit`.
    fn moves(&mut self, open: Open, no_new_edge: bool, limit: usize) -> Option<Vec<Move>> {
        let kind = self.classes.classes[open.root].kind;
        let states = &self.kind_states[kind][..];
        let mut moves = Vec::new();
        let may_grow = self.spare > 0 || states.len() < self.needs[kind];
        if may_grow && (!no_new_edge || open.free == !0) {
            moves.push(((false, 0), Move::NewState));
        }
        self.classes.steps += states.len();
        let mut index = 0;
        while index < states.len() && moves.len() < limit {
            let state = states[index];
            index += 1;
            let bit = self.classes.classes[state].bit;
            let free = open.free & bit != 0;
            if self.classes.classes[open.root].apart & bit != 0 || (no_new_edge && !free) {
                continue;
            }
            match self.classes.try_merge(state, open.root) {
                Some(removed) => moves.push(((free, removed), Move::Join(state))),
                None => self.classes.change(open.root).apart |= bit & !SHARED_BIT,
            }
        }
        if moves.len() >= limit {
            return None;
        }
        moves.sort_by_key(|&(promise, _)| promise);
        Some(moves.into_iter().map(|(_, next)| next).collect())
    }
}

impl Drop for Search<'_, '_> {
    fn drop(&mut self) {
        self.classes.undo(self.before);
    }
}
