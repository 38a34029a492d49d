//! The `lindell` example, and the same algorithm, with the same packed stack, in two other ways.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use crate::blocks::{
    block_after, block_len, first_in_block, is_last_in_block, next_in_block, shallow_order,
};
use crate::case::{BY_HAND, Case, LOOP_MATCH, TRACED, Way, agreed};
use crate::order::compare;
use crate::random::Random;
use crate::stack::Side::{S, T};
use crate::stack::Stack;
use crate::tree::Tree;

type Compare = for<'a> fn(&'a Tree, &'a Tree, &mut Stack) -> Ordering;

const WAYS: &[Way<Compare>] = &[(TRACED, compare), (BY_HAND, by_hand), (LOOP_MATCH, loop_match)];

fn by_hand(tree_s: &Tree, tree_t: &Tree, stack: &mut Stack) -> Ordering {
    *stack = Stack::default();
    let (mut s, mut t) = (tree_s.root(), tree_t.root());
    'compare: loop {
        let (mut res, mut k) = (shallow_order(s, t), 0);
        let (frame, u, v) = loop {
            if let Some(next) = res.is_eq().then(|| block_after(s, k)).flatten() {
                k = next;
                let (u, v) = (first_in_block(s, k), first_in_block(t, k));
                if block_len(s, k) > 1 {
                    break ((0, 0, 0, 0, 0, S), u, v);
                }
                (s, t) = (u, v);
                continue 'compare;
            }
            if s.is_root() {
                return res;
            }
            let (u, v) = (s, t);
            (s, t, k) = (s.parent(), t.parent(), s.size());
            let len = block_len(s, k);
            if len == 1 {
                continue;
            }
            let (h, mut sgt, mut seq, mut tgt, mut teq, side) = stack.pop();
            let first = |node| first_in_block(node, k);
            res = if side == S {
                sgt += usize::from(res.is_gt());
                seq += usize::from(res.is_eq());
                if !is_last_in_block(v) {
                    break ((h, sgt, seq, 0, 0, S), u, next_in_block(v));
                } else if sgt == h {
                    break ((h, sgt, seq, 0, 0, T), first(s), first(t));
                } else if !is_last_in_block(u) {
                    break ((h, 0, 0, 0, 0, S), next_in_block(u), first(t));
                }
                Greater
            } else {
                tgt += usize::from(res.is_lt());
                teq += usize::from(res.is_eq());
                if !is_last_in_block(u) {
                    break ((h, sgt, seq, tgt, teq, T), next_in_block(u), v);
                } else if tgt == h {
                    if seq == teq && h + seq != len {
                        break ((h + seq, 0, 0, 0, 0, S), first(s), first(t));
                    }
                    seq.cmp(&teq)
                } else if !is_last_in_block(v) {
                    break ((h, sgt, seq, 0, 0, T), first(s), next_in_block(v));
                } else {
                    Less
                }
            };
        };
        stack.push(frame, block_len(s, k));
        (s, t) = (u, v);
    }
}

fn loop_match(tree_s: &Tree, tree_t: &Tree, stack: &mut Stack) -> Ordering {
    enum State {
        Compare,
        NextBlock,
        Finish(Ordering),
        Search,
        EnterPair,
        CountForS,
        CountForT,
    }
    use State::*;

    *stack = Stack::default();
    let (mut s, mut t, mut k) = (tree_s.root(), tree_t.root(), 0);
    let (mut u, mut v, mut side) = (s, t, S);
    let (mut h, mut sgt, mut seq, mut tgt, mut teq) = (0, 0, 0, 0, 0);
    let go_on = |res| if res == Equal { NextBlock } else { Finish(res) };
    let mut state = Compare;
    loop {
        state = match state {
            Compare => {
                k = 0;
                go_on(shallow_order(s, t))
            }
            NextBlock => match block_after(s, k) {
                None => Finish(Equal),
                Some(next) if block_len(s, next) == 1 => {
                    (s, t) = (first_in_block(s, next), first_in_block(t, next));
                    Compare
                }
                Some(next) => {
                    (k, h, side) = (next, 0, S);
                    Search
                }
            },
            Search => {
                (u, v) = (first_in_block(s, k), first_in_block(t, k));
                if side == S {
                    (sgt, seq, tgt, teq) = (0, 0, 0, 0);
                }
                EnterPair
            }
            EnterPair => {
                stack.push((h, sgt, seq, tgt, teq, side), block_len(s, k));
                (s, t) = (u, v);
                Compare
            }
            Finish(res) if s.is_root() => return res,
            Finish(res) => {
                (s, t, k, u, v) = (s.parent(), t.parent(), s.size(), s, t);
                if block_len(s, k) == 1 {
                    go_on(res)
                } else {
                    (h, sgt, seq, tgt, teq, side) = stack.pop();
                    match (side, res) {
                        (S, Greater) => sgt += 1,
                        (S, Equal) => seq += 1,
                        (T, Less) => tgt += 1,
                        (T, Equal) => teq += 1,
                        (S, Less) | (T, Greater) => {}
                    }
                    if side == S { CountForS } else { CountForT }
                }
            }
            CountForS if !is_last_in_block(v) => {
                v = next_in_block(v);
                EnterPair
            }
            CountForS if sgt == h => {
                side = T;
                Search
            }
            CountForS if is_last_in_block(u) => Finish(Greater),
            CountForS => {
                (u, v, sgt, seq) = (next_in_block(u), first_in_block(t, k), 0, 0);
                EnterPair
            }
            CountForT if !is_last_in_block(u) => {
                u = next_in_block(u);
                EnterPair
            }
            CountForT if tgt == h && seq != teq => Finish(seq.cmp(&teq)),
            CountForT if tgt == h => {
                (h, side) = (h + seq, S);
                if h == block_len(s, k) { NextBlock } else { Search }
            }
            CountForT if is_last_in_block(v) => Finish(Less),
            CountForT => {
                (u, v, tgt, teq) = (first_in_block(s, k), next_in_block(v), 0, 0);
                EnterPair
            }
        };
    }
}

/// A tree whose derived order, with sorted children, is Lindell's.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Shape {
    size: usize,
    degree: usize,
    sizes: Vec<usize>,
    children: Vec<Shape>,
}

impl Shape {
    /// Often gives siblings one size, since only then does the algorithm have to count.
    fn random(size: usize, random: &mut Random) -> Self {
        let (mut left, mut children) = (size - 1, Vec::new());
        while left > 0 {
            let count = 1 + random.below(left.min(3));
            let size = 1 + random.below(left / count);
            children.extend((0..count).map(|_| Shape::random(size, random)));
            left -= count * size;
        }
        children.sort();
        let sizes = children.iter().map(|child| child.size).collect();
        Shape { size, degree: children.len(), sizes, children }
    }

    /// In brackets, with the children in any order.
    fn text(&self, random: &mut Random) -> String {
        let mut children = Vec::new();
        for child in &self.children {
            children.insert(random.below(children.len() + 1), child.text(random));
        }
        format!("({})", children.concat())
    }

    fn tree(&self, random: &mut Random) -> Tree {
        Tree::parse(&self.text(random)).expect("brackets that match")
    }
}

pub fn check() {
    let random = &mut Random(9);
    for _ in 0..30_000 {
        let size = 1 + random.below(14);
        let shapes = [(); 2].map(|()| Shape::random(size, random));
        let (a, b) = (&shapes[0], &shapes[random.below(4).min(1)]);
        let (s, t) = (a.tree(random), b.tree(random));
        let (order, _) = agreed(WAYS, &(a.text(random), b.text(random)), |compare| {
            let stack = &mut Stack::default();
            (compare(&s, &t, stack), stack.peak_bits())
        });
        assert_eq!(order, a.cmp(b));
    }
}

/// Pairs of isomorphic trees, which have to be walked to the end.
pub fn case() -> Case {
    let random = &mut Random(10);
    let pairs = [(); 20].map(|()| {
        let shape = Shape::random(100, random);
        (shape.tree(random), shape.tree(random))
    });
    Case::new("Lindell", WAYS, move |compare| {
        pairs.each_ref().map(|(s, t)| compare(s, t, &mut Stack::default()))
    })
}
