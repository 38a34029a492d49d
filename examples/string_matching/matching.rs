//! Compares two texts that are cut into pieces at different places.
//!
//! Each substring query reaches to the nearer end of the two current pieces. It uses up at least one
//! piece, so lists of n and m pieces take at most n + m queries.
//!
//! Operations and predicates carry the paper's abbreviations in their docs. Unlike the paper, this
//! program numbers pieces from 0 and allows empty lists.

use from_traces::from_traces;

pub use confidential::same_text;

#[from_traces]
mod confidential {
    use crate::secrets::List::{self, A, B};
    use crate::secrets::Secrets;

    /// Whether the two lists spell the same text.
    #[program]
    pub fn same_text(secrets: &Secrets<'_>) -> bool {
        // The current piece of each list, and the offset up to which it is matched.
        let (ca, cb, oa, ob): (usize, usize, usize, usize);
        // The length of the next substring query.
        let l: usize;
        let same: bool;

        same
    }

    fn total_len(secrets: &Secrets<'_>, list: List) -> usize {
        let pieces = 0..secrets.count(list);
        pieces.map(|piece| secrets.len(list, piece)).sum()
    }

    /// INIT: begins with the first piece of each list.
    #[op]
    fn init() {
        (ca, cb, oa, ob) = (0, 0, 0, 0);
    }

    /// ALEN: the next query covers the rest of A's piece.
    #[op]
    fn rest_of_a() {
        l = secrets.len(A, ca) - oa;
    }

    /// BLEN: the next query covers the rest of B's piece.
    #[op]
    fn rest_of_b() {
        l = secrets.len(B, cb) - ob;
    }

    /// ANBS: A's piece is used up, and B's is not.
    #[op]
    fn next_a() {
        (ca, oa, ob) = (ca + 1, 0, ob + l);
    }

    /// ASBN: B's piece is used up, and A's is not.
    #[op]
    fn next_b() {
        (cb, oa, ob) = (cb + 1, oa + l, 0);
    }

    /// ANBN: both pieces are used up.
    #[op]
    fn next_both() {
        (ca, cb, oa, ob) = (ca + 1, cb + 1, 0, 0);
    }

    /// YES
    #[op]
    fn yes() {
        same = true;
    }

    /// NO
    #[op]
    fn no() {
        same = false;
    }

    /// EQLEN
    #[pred]
    fn equally_long() -> bool {
        total_len(secrets, A) == total_len(secrets, B)
    }

    #[pred]
    fn a_is_empty() -> bool {
        secrets.count(A) == 0
    }

    /// ALEQ: A's piece ends no later than B's.
    #[pred]
    fn a_ends_first() -> bool {
        secrets.len(A, ca) - oa <= secrets.len(B, cb) - ob
    }

    /// SS: the costly query.
    #[pred]
    fn substrings_match() -> bool {
        secrets.same_substring((ca, oa), (cb, ob), l)
    }

    /// EOA: the query reaches the end of A's piece.
    #[pred]
    fn ends_a() -> bool {
        oa + l == secrets.len(A, ca)
    }

    /// EOB: the query reaches the end of B's piece.
    #[pred]
    fn ends_b() -> bool {
        ob + l == secrets.len(B, cb)
    }

    /// LASTA
    #[pred]
    fn last_of_a() -> bool {
        ca + 1 == secrets.count(A)
    }

    /// LASTB
    #[pred]
    fn last_of_b() -> bool {
        cb + 1 == secrets.count(B)
    }

    /// FC: the query reaches the end of both texts.
    #[pred]
    fn final_query() -> bool {
        ends_a() && ends_b() && last_of_a() && last_of_b()
    }

    flow! {
        start -> if !equally_long() { no } else if a_is_empty() { yes } else { init };

        let shorter_rest = if a_ends_first() { rest_of_a } else { rest_of_b };
        init | next_a | next_b | next_both -> shorter_rest;

        // Four guards name the costly query, and it is still asked once.
        rest_of_a -> no        if !substrings_match();
        rest_of_a -> yes       if substrings_match() && final_query();
        rest_of_a -> next_a    if substrings_match() && !ends_b();
        rest_of_a -> next_both if substrings_match() && ends_b() && !final_query();

        rest_of_b -> if substrings_match() { next_b } else { no };

        yes | no -> end;
    }

    // The paper's four traces.

    trace! {
        let secrets = Secrets::new(&["abab", "ab", "ab", "ab"], &["ab", "aba", "bab", "ab"]);
        same_text(&secrets) -> true;
                  | ca | cb | oa | ob | l | same ;
        init      | 0  | 0  | 0  | 0  |   |      ;
        rest_of_b |    |    |    |    | 2 |      ;
        next_b    |    | 1  | 2  | 0  |   |      ;
        rest_of_a |    |    |    |    | 2 |      ;
        next_a    | 1  |    | 0  | 2  |   |      ;
        rest_of_b |    |    |    |    | 1 |      ;
        next_b    |    | 2  | 1  | 0  |   |      ;
        rest_of_a |    |    |    |    | 1 |      ;
        next_a    | 2  |    | 0  | 1  |   |      ;
        rest_of_a |    |    |    |    | 2 |      ;
        next_both | 3  | 3  | 0  | 0  |   |      ;
        rest_of_a |    |    |    |    | 2 |      ;
        yes       |    |    |    |    |   | true ;
    }

    trace! { same_text(&Secrets::new(&["a", "a", "a"], &["aaa"])) -> true;
                  | ca | cb | oa | ob | l | same ;
        init      | 0  | 0  | 0  | 0  |   |      ;
        rest_of_a |    |    |    |    | 1 |      ;
        next_a    | 1  |    | 0  | 1  |   |      ;
        rest_of_a |    |    |    |    | 1 |      ;
        next_a    | 2  |    | 0  | 2  |   |      ;
        rest_of_a |    |    |    |    | 1 |      ;
        yes       |    |    |    |    |   | true ;
    }

    trace! { same_text(&Secrets::new(&["ba", "a"], &["b", "ab"])) -> false;
                  | ca | cb | oa | ob | l | same  ;
        init      | 0  | 0  | 0  | 0  |   |       ;
        rest_of_b |    |    |    |    | 1 |       ;
        next_b    |    | 1  | 1  | 0  |   |       ;
        rest_of_a |    |    |    |    | 1 |       ;
        next_a    | 1  |    | 0  | 1  |   |       ;
        rest_of_a |    |    |    |    | 1 |       ; // A tie goes to A. The paper has BLEN here.
        no        |    |    |    |    |   | false ;
    }

    trace! { same_text(&Secrets::new(&["a"], &["aa"])) -> false; no; }

    // Witnesses for the edges that those four leave out.

    trace! { same_text(&Secrets::new(&[], &[""])) -> true; yes; }
    trace! { same_text(&Secrets::new(&["ba"], &["a", "b"])) -> false; init; rest_of_b; no; }
    trace! { same_text(&Secrets::new(&["a", "aaa"], &["a", "a", "a", "a"])) -> true;
        init; rest_of_a; next_both; rest_of_b; next_b; rest_of_b; next_b; rest_of_a; yes;
    }
}
