//! Lindell's order on rooted trees, under which two trees are equal just if they are isomorphic.
//!
//! Trees are ordered by size, then by the root's number of children, then by those children's sizes,
//! and last by the children's subtrees themselves: sorted, and compared like words in a dictionary.
//! Done directly, that takes a sorted list and a call frame on every level. This program has
//! neither. It goes through the root's *blocks*, the groups of equally large subtrees, smallest
//! first.
//!
//! - A block of one is compared by stepping down to it. Nothing is saved, because the way back and
//!   the place among the blocks can both be read off the tree.
//! - A larger block is compared by counting. A *candidate* from one tree is held against every
//!   *rival*, the members of the other tree's block; its *rank* is the number of smaller rivals. If
//!   the `h` smallest subtrees on both sides match, then both sides must have a candidate of rank
//!   `h`, with equally many isomorphic rivals. Only the counters are saved: see `stack.rs`.
//!
//! Operations carry the paper's abbreviations in their docs. `docs/corrections.md` lists where this
//! program departs from the printed one.

use from_traces::from_traces;

pub use lindell::{compare, compare_record};

#[from_traces(inspect)]
mod lindell {
    use std::cmp::Ordering::{self, Equal, Greater, Less};

    use crate::blocks::{
        block_after, block_len, first_in_block, is_last_in_block, next_in_block, shallow_order,
    };
    use crate::stack::Side::{self, S, T};
    use crate::stack::Stack;
    use crate::tree::{Node, Tree, tree};

    /// Orders two trees; `Equal` means isomorphic.
    ///
    /// The caller lends the stack, and can ask it afterwards how high it grew.
    #[program]
    pub fn compare<'a>(tree_s: &'a Tree, tree_t: &'a Tree, stack: &mut Stack) -> Ordering {
        // The roots of the two subtrees that are being compared.
        let (s, t): (Node<'a>, Node<'a>);
        // Their current block, or 0 before the first.
        let k: usize;
        // The outcome of the comparison that finished last.
        let res: Ordering;

        // The rest is for blocks of several subtrees.
        // A child of `s` and a child of `t`, the paper's s' and t'.
        let (u, v): (Node<'a>, Node<'a>);
        // Which of them is the candidate: `u` for `S`, `v` for `T`.
        let f: Side;
        // How many subtrees of the block are matched, and so the rank to look for.
        let h: usize;
        // How many rivals the candidate in S is greater than and equal to; the same for T.
        let (sgt, seq, tgt, teq): (usize, usize, usize, usize);

        res
    }

    // Going through the blocks.

    /// INIT: begins at the roots.
    #[op]
    fn init() {
        (s, t, k) = (tree_s.root(), tree_t.root(), 0);
        *stack = Stack::default();
    }

    /// NB: moves on to the block with the next larger subtrees.
    #[op]
    fn next_block() {
        k = block_after(s, k).expect("a block is left");
    }

    /// ≅: the subtrees at `s` and `t` are isomorphic.
    #[op]
    fn equal() {
        res = Equal;
    }

    /// ≺: the subtree at `s` sorts first.
    #[op]
    fn less() {
        res = Less;
    }

    /// ≻: the subtree at `t` sorts first.
    #[op]
    fn greater() {
        res = Greater;
    }

    // A block of one.

    /// GC: steps down to the block's only member, saving nothing.
    #[op]
    fn enter_child() {
        (s, t, k) = (first_in_block(s, k), first_in_block(t, k), 0);
    }

    /// RET: steps back up. The child's size tells which block this was.
    #[op]
    fn leave_child() {
        (s, t, k) = (s.parent(), t.parent(), s.size());
    }

    // A block of several.

    /// SETH: nothing in this block is matched yet.
    #[op]
    fn first_rank() {
        h = 0;
    }

    /// INCH: both candidates occur equally often, so all their copies are matched.
    #[op]
    fn next_rank() {
        h += seq;
    }

    /// FINDS: starts looking for a candidate of rank `h` in S.
    #[op]
    fn search_in_s() {
        (u, v, f) = (first_in_block(s, k), first_in_block(t, k), S);
        (sgt, seq, tgt, teq) = (0, 0, 0, 0);
    }

    /// FINDT: starts looking for its counterpart in T.
    #[op]
    fn search_in_t() {
        (u, v, f) = (first_in_block(s, k), first_in_block(t, k), T);
    }

    /// NXTS: keeps the candidate in S and takes its next rival.
    #[op]
    fn next_rival_in_t() {
        v = next_in_block(v);
    }

    /// NXTT: keeps the candidate in T and takes its next rival.
    #[op]
    fn next_rival_in_s() {
        u = next_in_block(u);
    }

    /// NCS: the candidate in S has the wrong rank; counts afresh for the next.
    #[op]
    fn next_candidate_in_s() {
        (u, v, sgt, seq) = (next_in_block(u), first_in_block(t, k), 0, 0);
    }

    /// NCT: the candidate in T has the wrong rank; counts afresh for the next.
    #[op]
    fn next_candidate_in_t() {
        (u, v, tgt, teq) = (first_in_block(s, k), next_in_block(v), 0, 0);
    }

    /// PUSH: saves the counters and steps down to the candidate and its rival.
    #[op]
    fn enter_pair() {
        stack.push((h, sgt, seq, tgt, teq, f), block_len(s, k));
        (s, t, k) = (u, v, 0);
    }

    /// RET2: steps back up, restores the counters and counts the outcome.
    #[op]
    fn leave_pair() {
        (s, t, k, u, v) = (s.parent(), t.parent(), s.size(), s, t);
        (h, sgt, seq, tgt, teq, f) = stack.pop();
        match (f, res) {
            (S, Greater) => sgt += 1,
            (S, Equal) => seq += 1,
            (T, Less) => tgt += 1,
            (T, Equal) => teq += 1,
            (S, Less) | (T, Greater) => {}
        }
    }

    /// `s` has a child that is larger than those of the current block.
    #[pred]
    fn blocks_left() -> bool {
        block_after(s, k).is_some()
    }

    /// The current block has a single member.
    #[pred]
    fn block_of_one() -> bool {
        block_len(s, k) == 1
    }

    /// Every subtree of the current block has its counterpart.
    #[pred]
    fn block_matched() -> bool {
        h == block_len(s, k)
    }

    /// The comparison that has just ended is that of the whole trees.
    #[pred]
    fn at_roots() -> bool {
        s.is_root()
    }

    /// `s` is alone in its block, so nothing was saved on the way down.
    #[pred]
    fn came_from_block_of_one() -> bool {
        block_len(s.parent(), s.size()) == 1
    }

    /// The candidate is in S, and its rivals are in T.
    #[pred]
    fn searching_in_s() -> bool {
        f == S
    }

    /// `u` is the last of its block.
    #[pred]
    fn last_in_s() -> bool {
        is_last_in_block(u)
    }

    /// `v` is the last of its block.
    #[pred]
    fn last_in_t() -> bool {
        is_last_in_block(v)
    }

    /// The candidate in S has rank `h`.
    #[pred]
    fn rank_found_in_s() -> bool {
        sgt == h
    }

    /// The candidate in T has rank `h`.
    #[pred]
    fn rank_found_in_t() -> bool {
        tgt == h
    }

    flow! {
        start -> init;

        // Every comparison of two subtrees begins here, at the paper's CMP.
        init | enter_child | enter_pair -> match shallow_order(s, t) {
            Less => less,
            Equal => equal_so_far,
            Greater => greater,
        };
        let equal_so_far = if blocks_left() { next_block } else { equal };
        next_block -> if block_of_one() { enter_child } else { first_rank };

        // And it ends here. The tree itself tells which way leads back.
        less | equal | greater ->
            if at_roots() { end }
            else if came_from_block_of_one() { leave_child }
            else { leave_pair };

        leave_child -> match res { Less => less, Equal => equal_so_far, Greater => greater };

        first_rank -> search_in_s;
        search_in_s | next_rival_in_t | next_candidate_in_s -> enter_pair;
        search_in_t | next_rival_in_s | next_candidate_in_t -> enter_pair;
        leave_pair -> if searching_in_s() { counting_for_s } else { counting_for_t };
        next_rank -> if block_matched() { equal_so_far } else { search_in_s };

        // A side with no candidate of rank `h` lacks the smallest unmatched subtree, so it sorts last.
        let counting_for_s =
            if !last_in_t() { next_rival_in_t }
            else if rank_found_in_s() { search_in_t }
            else if !last_in_s() { next_candidate_in_s }
            else { greater };
        let counting_for_t =
            if !last_in_s() { next_rival_in_s }
            else if rank_found_in_t() { both_found }
            else if !last_in_t() { next_candidate_in_t }
            else { less };

        // The two candidates are isomorphic. T has `seq` copies of them and S has `teq`, and the side
        // with more copies sorts first.
        let both_found = match seq.cmp(&teq) { Less => less, Equal => next_rank, Greater => greater };
    }

    // The paper's three traces, with its node numbers. The comments give its row numbers.

    trace! {
        let s1 = tree("(1 (2 (3)) (4 (5) (6 (7))) (8 (9) (10 (11)) (12 (13 (14)))))");
        let t1 = tree("(1 (2 (3 (4)) (5)) (6 (7 (8)) (9 (10 (11))) (12)) (13 (14)))");
        /// Isomorphic trees whose blocks all have one member.
        compare(&s1, &t1, &mut Stack::default()) -> Equal;
                    | s | t  | k | res   ;
        init        | 1 | 1  | 0 |       ; // 1
        next_block  |   |    | 2 |       ; // 2
        enter_child | 2 | 13 | 0 |       ; // 3
        next_block  |   |    | 1 |       ; // 4
        enter_child | 3 | 14 | 0 |       ; // 5
        equal       |   |    |   | Equal ; // 6
        leave_child | 2 | 13 | 1 |       ; // 7
        equal       |   |    |   | Equal ; // 8
        leave_child | 1 | 1  | 2 |       ; // 9
        next_block  |   |    | 4 |       ; // 10
        enter_child | 4 | 2  | 0 |       ; // 11
        next_block  |   |    | 1 |       ; // 12
        enter_child | 5 | 5  | 0 |       ; // 13
        equal       |   |    |   | Equal ; // 14
        leave_child | 4 | 2  | 1 |       ; // 15
        next_block  |   |    | 2 |       ; // 16
        enter_child | 6 | 3  | 0 |       ; // 17
        next_block  |   |    | 1 |       ; // 18
        enter_child | 7 | 4  | 0 |       ; // 19
        equal       |   |    |   | Equal ; // 20
        leave_child | 6 | 3  | 1 |       ; // 21
        equal       |   |    |   | Equal ; // 22
        leave_child | 4 | 2  | 2 |       ; // 23
        equal       |   |    |   | Equal ; // 24
        leave_child | 1 | 1  | 4 |       ; // 25
        next_block  |   |    | 7 |       ; // 26
        enter_child | 8 | 6  | 0 |       ; // 27
        ..;
        equal       |   |    |   | Equal ; // 29
        leave_child | 1 | 1  | 7 |       ; // 30
        equal       |   |    |   | Equal ; // 31
    }

    trace! {
        let s2 = tree("(1 (2 (3) (4)) (5 (6 (7)) (8)))");
        let t2 = tree("(1 (2 (3 (4))) (5 (6 (7)) (8)))");
        /// The first block differs, so the second is never looked at.
        compare(&s2, &t2, &mut Stack::default()) -> Greater;
                    | s | t | k | res     ;
        init        | 1 | 1 | 0 |         ; // 1
        next_block  |   |   | 3 |         ; // 2
        enter_child | 2 | 2 | 0 |         ; // 3
        greater     |   |   |   | Greater ; // 4
        leave_child | 1 | 1 | 3 |         ; // 5
        greater     |   |   |   | Greater ; // 6
    }

    trace! {
        let s3 = tree("(0
            (1  (2  (((())))))
            (3  (4  (5 (6)) (7 (8))))
            (9  (10 () () () ()))
            (11 (12 (((())))))
            (13 (14 () () () ())))");
        let t3 = tree("(0
            (1  (2  () () () ()))
            (3  (4  (5 (6)) (7 (8))))
            (9  (10 () () () ()))
            (11 (12 (((())))))
            (13 (14 (((()))))))");
        /// One block of five. Below its members hang a path A, a fork B or a star C, with
        /// A ≺ B ≺ C: in S they come as A B C A C, in T as C B C A A. The run has 1,145 steps.
        compare(&s3, &t3, &mut Stack::default()) -> Equal;
                            | s  | t  | k | res     | u  | v  | h | sgt | seq | tgt | teq | f | stack                ;
        init                | 0  | 0  | 0 |         |    |    |   |     |     |     |     |   | []                   ; // 1
        next_block          |    |    | 6 |         |    |    |   |     |     |     |     |   |                      ; // 2
        first_rank          |    |    |   |         |    |    | 0 |     |     |     |     |   |                      ; // 3
        search_in_s         |    |    |   |         | 1  | 1  |   | 0   | 0   | 0   | 0   | S |                      ; // 4
        enter_pair          | 1  | 1  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 0, 0, 0, S)] ; // 5
        next_block          |    |    | 5 |         |    |    |   |     |     |     |     |   |                      ; // 6
        enter_child         | 2  | 2  | 0 |         |    |    |   |     |     |     |     |   |                      ; // 7
        ..;
        less                |    |    |   | Less    |    |    |   |     |     |     |     |   |                      ; // 9
        leave_child         | 1  | 1  | 5 |         |    |    |   |     |     |     |     |   |                      ; // 10
        less                |    |    |   | Less    |    |    |   |     |     |     |     |   |                      ; // 11
        leave_pair          | 0  | 0  | 6 |         | 1  | 1  | 0 | 0   | 0   | 0   | 0   | S | []                   ; // 12
        next_rival_in_t     |    |    |   |         | 1  | 3  |   |     |     |     |     |   |                      ; // 13
        enter_pair          | 1  | 3  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 0, 0, 0, S)] ; // 14
        next_block          |    |    | 5 |         |    |    |   |     |     |     |     |   |                      ; // 15
        enter_child         | 2  | 4  | 0 |         |    |    |   |     |     |     |     |   |                      ; // 16
        ..;
        less                |    |    |   | Less    |    |    |   |     |     |     |     |   |                      ; // 18
        leave_child         | 1  | 3  | 5 |         |    |    |   |     |     |     |     |   |                      ; // 19
        less                |    |    |   | Less    |    |    |   |     |     |     |     |   |                      ; // 20
        leave_pair          | 0  | 0  | 6 |         | 1  | 3  | 0 | 0   | 0   | 0   | 0   | S | []                   ; // 21
        next_rival_in_t     |    |    |   |         | 1  | 9  |   |     |     |     |     |   |                      ; // 22
        enter_pair          | 1  | 9  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 0, 0, 0, S)] ; // 23
        ..;
        less                |    |    |   | Less    |    |    |   |     |     |     |     |   |                      ; // 25
        leave_pair          | 0  | 0  | 6 |         | 1  | 9  | 0 | 0   | 0   | 0   | 0   | S | []                   ; // 26
        next_rival_in_t     |    |    |   |         | 1  | 11 |   |     |     |     |     |   |                      ; // 27
        enter_pair          | 1  | 11 | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 0, 0, 0, S)] ; // 28
        ..;
        equal               |    |    |   | Equal   |    |    |   |     |     |     |     |   |                      ; // 30
        leave_pair          | 0  | 0  | 6 |         | 1  | 11 | 0 | 0   | 1   | 0   | 0   | S | []                   ; // 31
        next_rival_in_t     |    |    |   |         | 1  | 13 |   |     |     |     |     |   |                      ; // 32
        enter_pair          | 1  | 13 | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 1, 0, 0, S)] ; // 33
        ..;
        equal               |    |    |   | Equal   |    |    |   |     |     |     |     |   |                      ; // 35
        leave_pair          | 0  | 0  | 6 |         | 1  | 13 | 0 | 0   | 2   | 0   | 0   | S | []                   ; // 36
        search_in_t         |    |    |   |         | 1  | 1  |   |     |     |     |     | T |                      ; // 37
        enter_pair          | 1  | 1  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 2, 0, 0, T)] ; // 38
        ..;
        less                |    |    |   | Less    |    |    |   |     |     |     |     |   |                      ; // 40
        leave_pair          | 0  | 0  | 6 |         | 1  | 1  | 0 | 0   | 2   | 1   | 0   | T | []                   ; // 41
        next_rival_in_s     |    |    |   |         | 3  | 1  |   |     |     |     |     |   |                      ; // 42
        enter_pair          | 3  | 1  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 2, 1, 0, T)] ; // 43
        ..;
        less                |    |    |   | Less    |    |    |   |     |     |     |     |   |                      ; // 45
        leave_pair          | 0  | 0  | 6 |         | 3  | 1  | 0 | 0   | 2   | 2   | 0   | T | []                   ; // 46
        next_rival_in_s     |    |    |   |         | 9  | 1  |   |     |     |     |     |   |                      ; // 47
        enter_pair          | 9  | 1  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 2, 2, 0, T)] ; // 48
        ..;
        equal               |    |    |   | Equal   |    |    |   |     |     |     |     |   |                      ; // 50
        leave_pair          | 0  | 0  | 6 |         | 9  | 1  | 0 | 0   | 2   | 2   | 1   | T | []                   ; // 51
        next_rival_in_s     |    |    |   |         | 11 | 1  |   |     |     |     |     |   |                      ; // 52
        enter_pair          | 11 | 1  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 2, 2, 1, T)] ; // 53
        ..;
        less                |    |    |   | Less    |    |    |   |     |     |     |     |   |                      ; // 55
        leave_pair          | 0  | 0  | 6 |         | 11 | 1  | 0 | 0   | 2   | 3   | 1   | T | []                   ; // 56
        next_rival_in_s     |    |    |   |         | 13 | 1  |   |     |     |     |     |   |                      ; // 57
        enter_pair          | 13 | 1  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 2, 3, 1, T)] ; // 58
        ..;
        equal               |    |    |   | Equal   |    |    |   |     |     |     |     |   |                      ; // 60
        leave_pair          | 0  | 0  | 6 |         | 13 | 1  | 0 | 0   | 2   | 3   | 2   | T | []                   ; // 61
        next_candidate_in_t |    |    |   |         | 1  | 3  |   |     |     | 0   | 0   |   |                      ; // 62
        enter_pair          | 1  | 3  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 2, 0, 0, T)] ; // 63
        ..;
        less                |    |    |   | Less    |    |    |   |     |     |     |     |   |                      ; // 65
        leave_pair          | 0  | 0  | 6 |         | 1  | 3  | 0 | 0   | 2   | 1   | 0   | T | []                   ; // 66
        next_rival_in_s     |    |    |   |         | 3  | 3  |   |     |     |     |     |   |                      ; // 67
        enter_pair          | 3  | 3  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 2, 1, 0, T)] ; // 68
        next_block          |    |    | 5 |         |    |    |   |     |     |     |     |   |                      ; // 69
        enter_child         | 4  | 4  | 0 |         |    |    |   |     |     |     |     |   |                      ; // 70
        next_block          |    |    | 2 |         |    |    |   |     |     |     |     |   |                      ; // 71
        first_rank          |    |    |   |         |    |    | 0 |     |     |     |     |   |                      ; // 72
        search_in_s         |    |    |   |         | 5  | 5  |   | 0   | 0   | 0   | 0   | S |                      ; // 73
        enter_pair          | 5  | 5  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 2, 1, 0, T), (0, 0, 0, 0, 0, S)] ; // 74
        next_block          |    |    | 1 |         |    |    |   |     |     |     |     |   |                      ; // 75
        enter_child         | 6  | 6  | 0 |         |    |    |   |     |     |     |     |   |                      ; // 76
        ..;
        equal               |    |    |   | Equal   |    |    |   |     |     |     |     |   |                      ; // 78
        leave_child         | 5  | 5  | 1 |         |    |    |   |     |     |     |     |   |                      ; // 79
        equal               |    |    |   | Equal   |    |    |   |     |     |     |     |   |                      ; // 80
        leave_pair          | 4  | 4  | 2 |         | 5  | 5  | 0 | 0   | 1   | 0   | 0   | S | [(0, 0, 2, 1, 0, T)] ; // 81
        next_rival_in_t     |    |    |   |         | 5  | 7  |   |     |     |     |     |   |                      ; // 82
        enter_pair          | 5  | 7  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 2, 1, 0, T), (0, 0, 1, 0, 0, S)] ; // 83
        next_block          |    |    | 1 |         |    |    |   |     |     |     |     |   |                      ; // 84
        enter_child         | 6  | 8  | 0 |         |    |    |   |     |     |     |     |   |                      ; // 85
        ..;
        equal               |    |    |   | Equal   |    |    |   |     |     |     |     |   |                      ; // 87
        leave_child         | 5  | 7  | 1 |         |    |    |   |     |     |     |     |   |                      ; // 88
        equal               |    |    |   | Equal   |    |    |   |     |     |     |     |   |                      ; // 89
        leave_pair          | 4  | 4  | 2 |         | 5  | 7  | 0 | 0   | 2   | 0   | 0   | S | [(0, 0, 2, 1, 0, T)] ; // 90
        search_in_t         |    |    |   |         | 5  | 5  |   |     |     |     |     | T |                      ; // 91
        enter_pair          | 5  | 5  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 2, 1, 0, T), (0, 0, 2, 0, 0, T)] ; // 92
        ..;
        equal               |    |    |   | Equal   |    |    |   |     |     |     |     |   |                      ; // 94
        leave_pair          | 4  | 4  | 2 |         | 5  | 5  | 0 | 0   | 2   | 0   | 1   | T | [(0, 0, 2, 1, 0, T)] ; // 95
        next_rival_in_s     |    |    |   |         | 7  | 5  |   |     |     |     |     |   |                      ; // 96
        enter_pair          | 7  | 5  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 2, 1, 0, T), (0, 0, 2, 0, 1, T)] ; // 97
        ..;
        equal               |    |    |   | Equal   |    |    |   |     |     |     |     |   |                      ; // 99
        leave_pair          | 4  | 4  | 2 |         | 7  | 5  | 0 | 0   | 2   | 0   | 2   | T | [(0, 0, 2, 1, 0, T)] ; // 100
        next_rank           |    |    |   |         |    |    | 2 |     |     |     |     |   |                      ; // 101
        equal               |    |    |   | Equal   |    |    |   |     |     |     |     |   |                      ; // 102
        leave_child         | 3  | 3  | 5 |         |    |    |   |     |     |     |     |   |                      ; // 103
        equal               |    |    |   | Equal   |    |    |   |     |     |     |     |   |                      ; // 104
        leave_pair          | 0  | 0  | 6 |         | 3  | 3  | 0 | 0   | 2   | 1   | 1   | T | []                   ; // 105
        next_rival_in_s     |    |    |   |         | 9  | 3  |   |     |     |     |     |   |                      ; // 106
        enter_pair          | 9  | 3  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 2, 1, 1, T)] ; // 107
        ..;
        greater             |    |    |   | Greater |    |    |   |     |     |     |     |   |                      ; // 109
        leave_pair          | 0  | 0  | 6 |         | 9  | 3  | 0 | 0   | 2   | 1   | 1   | T | []                   ; // 110
        next_rival_in_s     |    |    |   |         | 11 | 3  |   |     |     |     |     |   |                      ; // 111
        enter_pair          | 11 | 3  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 2, 1, 1, T)] ; // 112
        ..;
        less                |    |    |   | Less    |    |    |   |     |     |     |     |   |                      ; // 114
        leave_pair          | 0  | 0  | 6 |         | 11 | 3  | 0 | 0   | 2   | 2   | 1   | T | []                   ; // 115
        next_rival_in_s     |    |    |   |         | 13 | 3  |   |     |     |     |     |   |                      ; // 116
        enter_pair          | 13 | 3  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 2, 2, 1, T)] ; // 117
        ..;
        greater             |    |    |   | Greater |    |    |   |     |     |     |     |   |                      ; // 119
        leave_pair          | 0  | 0  | 6 |         | 13 | 3  | 0 | 0   | 2   | 2   | 1   | T | []                   ; // 120
        next_candidate_in_t |    |    |   |         | 1  | 9  |   |     |     | 0   | 0   |   |                      ; // 121
        enter_pair          | 1  | 9  | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 2, 0, 0, T)] ; // 122
        ..;
        leave_pair          | 0  | 0  | 6 |         | 13 | 9  | 0 | 0   | 2   | 3   | 2   | T | []                   ; // 124
        next_candidate_in_t |    |    |   |         | 1  | 11 |   |     |     | 0   | 0   |   |                      ; // 125
        enter_pair          | 1  | 11 | 0 |         |    |    |   |     |     |     |     |   | [(0, 0, 2, 0, 0, T)] ; // 126
        ..;
        leave_pair          | 0  | 0  | 6 |         | 13 | 11 | 0 | 0   | 2   | 0   | 2   | T | []                   ; // 128
        next_rank           |    |    |   |         |    |    | 2 |     |     |     |     |   |                      ; // 129
        search_in_s         |    |    |   |         | 1  | 1  |   | 0   | 0   | 0   | 0   | S |                      ; // 130
        enter_pair          | 1  | 1  | 0 |         |    |    |   |     |     |     |     |   | [(2, 0, 0, 0, 0, S)] ; // 131
        ..;
        leave_pair          | 0  | 0  | 6 |         | 1  | 13 | 2 | 0   | 2   | 0   | 0   | S | []                   ; // 133
        next_candidate_in_s |    |    |   |         | 3  | 1  |   | 0   | 0   |     |     |   |                      ; // 134
        enter_pair          | 3  | 1  | 0 |         |    |    |   |     |     |     |     |   | [(2, 0, 0, 0, 0, S)] ; // 135
        ..;
        leave_pair          | 0  | 0  | 6 |         | 3  | 13 | 2 | 2   | 1   | 0   | 0   | S | []                   ; // 137
        search_in_t         |    |    |   |         | 1  | 1  |   |     |     |     |     | T |                      ; // 138
        enter_pair          | 1  | 1  | 0 |         |    |    |   |     |     |     |     |   | [(2, 2, 1, 0, 0, T)] ; // 139
        ..;
        leave_pair          | 0  | 0  | 6 |         | 13 | 1  | 2 | 2   | 1   | 3   | 2   | T | []                   ; // 141
        next_candidate_in_t |    |    |   |         | 1  | 3  |   |     |     | 0   | 0   |   |                      ; // 142
        enter_pair          | 1  | 3  | 0 |         |    |    |   |     |     |     |     |   | [(2, 2, 1, 0, 0, T)] ; // 143
        ..;
        leave_pair          | 0  | 0  | 6 |         | 13 | 3  | 2 | 2   | 1   | 2   | 1   | T | []                   ; // 145
        next_rank           |    |    |   |         |    |    | 3 |     |     |     |     |   |                      ; // 146
        search_in_s         |    |    |   |         | 1  | 1  |   | 0   | 0   | 0   | 0   | S |                      ; // 147
        enter_pair          | 1  | 1  | 0 |         |    |    |   |     |     |     |     |   | [(3, 0, 0, 0, 0, S)] ; // 148
        ..;
        leave_pair          | 0  | 0  | 6 |         | 1  | 13 | 3 | 0   | 2   | 0   | 0   | S | []                   ; // 150
        next_candidate_in_s |    |    |   |         | 3  | 1  |   | 0   | 0   |     |     |   |                      ; // 151
        enter_pair          | 3  | 1  | 0 |         |    |    |   |     |     |     |     |   | [(3, 0, 0, 0, 0, S)] ; // 152
        ..;
        leave_pair          | 0  | 0  | 6 |         | 3  | 13 | 3 | 2   | 1   | 0   | 0   | S | []                   ; // 154
        next_candidate_in_s |    |    |   |         | 9  | 1  |   | 0   | 0   |     |     |   |                      ; // 155
        enter_pair          | 9  | 1  | 0 |         |    |    |   |     |     |     |     |   | [(3, 0, 0, 0, 0, S)] ; // 156
        ..;
        leave_pair          | 0  | 0  | 6 |         | 9  | 13 | 3 | 3   | 2   | 0   | 0   | S | []                   ; // 158
        search_in_t         |    |    |   |         | 1  | 1  |   |     |     |     |     | T |                      ; // 159
        enter_pair          | 1  | 1  | 0 |         |    |    |   |     |     |     |     |   | [(3, 3, 2, 0, 0, T)] ; // 160
        ..;
        leave_pair          | 0  | 0  | 6 |         | 13 | 1  | 3 | 3   | 2   | 3   | 2   | T | []                   ; // 162
        next_rank           |    |    |   |         |    |    | 5 |     |     |     |     |   |                      ; // 163
        equal               |    |    |   | Equal   |    |    |   |     |     |     |     |   |                      ; // 164
    }

    // Witnesses for the edges that those three leave out.

    trace! { compare(&tree("()"), &tree("()"), &mut Stack::default()) -> Equal; init; equal; }
    trace! { compare(&tree("()"), &tree("(())"), &mut Stack::default()) -> Less; init; less; }
    trace! { compare(&tree("(())"), &tree("()"), &mut Stack::default()) -> Greater; init; greater; }

    trace! {
        /// A path sorts before a fork, one level down.
        compare(&tree("(((())))"), &tree("((()()))"), &mut Stack::default()) -> Less;
        init; next_block; enter_child; less; leave_child; less;
    }

    trace! {
        /// The leaves match, and the block after them decides.
        compare(&tree("(()()(()()))"), &tree("(()()((())))"), &mut Stack::default()) -> Greater;
        init; next_block; first_rank; search_in_s; enter_pair; equal; leave_pair;
        ..;
        next_rank;
        next_block; // Not `equal`: a block is left.
        enter_child; greater; leave_child; greater;
    }

    trace! {
        /// A fork and a path against two paths: T has more copies of the path.
        compare(&tree("((()())((())))"), &tree("(((()))((())))"), &mut Stack::default()) -> Greater;
        init; next_block; first_rank;
        search_in_s seq = 0, teq = 0;
        enter_pair; greater;
        ..;
        leave_pair seq = 2, teq = 1;
        greater; // More copies in T.
    }

    trace! {
        /// The same, the other way round.
        compare(&tree("(((()))((())))"), &tree("((()())((())))"), &mut Stack::default()) -> Less;
        init; next_block; first_rank;
        search_in_s seq = 0, teq = 0;
        enter_pair; less;
        ..;
        leave_pair seq = 1, teq = 2;
        less; // More copies in S.
    }

    trace! {
        /// Two forks against two paths: no candidate in S has rank 0.
        compare(&tree("((()())(()()))"), &tree("(((()))((())))"), &mut Stack::default()) -> Greater;
        ..; next_candidate_in_s; ..; leave_pair; greater;
    }

    trace! {
        /// Two paths against two forks: no candidate in T has rank 0.
        compare(&tree("(((()))((())))"), &tree("((()())(()()))"), &mut Stack::default()) -> Less;
        ..; next_candidate_in_t; ..; leave_pair; less;
    }
}
