//! The algorithm of the `string_matching` example, with no written guard.
//!
//! The one line of `flow!` only says that four states choose their successor in the same way.

use from_traces::from_traces;

/// Whether two non-empty lists of non-empty pieces spell the same text.
#[from_traces(requires = [a, b].iter().all(|list| !list.is_empty() && !list.contains(&"")))]
fn same_text(a: &[&str], b: &[&str]) -> bool {
    // The current piece of each list, and the offset up to which it is matched.
    let (ca, cb, oa, ob): (usize, usize, usize, usize);
    // How much is compared next.
    let len: usize;
    let same: bool;

    #[op]
    fn init() {
        (ca, cb, oa, ob) = (0, 0, 0, 0);
    }

    #[op]
    fn rest_of_a() {
        len = a[ca].len() - oa;
    }

    #[op]
    fn rest_of_b() {
        len = b[cb].len() - ob;
    }

    #[op]
    fn next_a() {
        (ca, oa, ob) = (ca + 1, 0, ob + len);
    }

    #[op]
    fn next_b() {
        (cb, oa, ob) = (cb + 1, oa + len, 0);
    }

    #[op]
    fn next_both() {
        (ca, cb, oa, ob) = (ca + 1, cb + 1, 0, 0);
    }

    #[op]
    fn accept() {
        same = true;
    }

    #[op]
    fn reject() {
        same = false;
    }

    #[pred]
    fn equally_long() -> bool {
        let total = |pieces: &[&str]| pieces.iter().map(|piece| piece.len()).sum::<usize>();
        total(a) == total(b)
    }

    #[pred]
    fn a_ends_first() -> bool {
        a[ca].len() - oa <= b[cb].len() - ob
    }

    #[pred]
    fn stretch_matches() -> bool {
        a[ca].as_bytes()[oa..oa + len] == b[cb].as_bytes()[ob..ob + len]
    }

    #[pred]
    fn ends_piece_of_b() -> bool {
        b[cb].len() - ob == len
    }

    #[pred]
    fn ends_text() -> bool {
        ends_piece_of_b() && cb + 1 == b.len()
    }

    flow! { init | next_a | next_b | next_both -> _; }

    trace! { same_text(&["abab", "ab", "ab", "ab"], &["ab", "aba", "bab", "ab"]) -> true;
                  | ca | cb | oa | ob | len ;
        init      | 0  | 0  | 0  | 0  |     ;
        rest_of_b |    |    |    |    | 2   ;
        next_b    |    | 1  | 2  | 0  |     ;
        rest_of_a |    |    |    |    | 2   ;
        next_a    | 1  |    | 0  | 2  |     ;
        rest_of_b |    |    |    |    | 1   ;
        next_b    |    | 2  | 1  | 0  |     ;
        rest_of_a |    |    |    |    | 1   ;
        next_a    | 2  |    | 0  | 1  |     ;
        rest_of_a |    |    |    |    | 2   ;
        next_both | 3  | 3  | 0  | 0  |     ;
        rest_of_a |    |    |    |    | 2   ;
        accept    |    |    |    |    |     ;
    }
    trace! { same_text(&["a", "aaa"], &["a", "a", "a", "a"]) -> true;
        init; rest_of_a; next_both; rest_of_b; next_b; rest_of_b; next_b; rest_of_a; accept;
    }
    trace! { same_text(&["a"], &["aa"]) -> false; reject; }
    trace! { same_text(&["ba"], &["a", "b"]) -> false; init; rest_of_b; reject; }
    trace! { same_text(&["a"], &["b"]) -> false;
        init;
        rest_of_a;
        /// A mismatch settles it, wherever it is.
        #[by(stretch_matches)]
        reject;
    }

    same
}

fn main() {
    for (a, b) in [(["from", "-traces"], ["from-tr", "aces"]), (["in", "fer"], ["i", "nter"])] {
        println!("{a:?} and {b:?}: {}", same_text(&a, &b));
    }
}

#[test]
fn agrees_with_concatenation_on_every_small_input() {
    /// Every way to cut `word` into non-empty pieces.
    fn cuts(word: &str) -> Vec<Vec<&str>> {
        let longer = (1..word.len()).flat_map(|at| {
            cuts(&word[at..]).into_iter().map(move |rest| [vec![&word[..at]], rest].concat())
        });
        longer.chain([vec![word]]).collect()
    }

    let words: Vec<String> = (2..32).map(|bits| format!("{bits:b}")[1..].to_owned()).collect();
    let lists: Vec<Vec<&str>> = words.iter().flat_map(|word| cuts(word)).collect();
    for a in &lists {
        for b in &lists {
            assert_eq!(same_text(a, b), a.concat() == b.concat(), "{a:?} {b:?}");
        }
    }
}
