//! The `string_matching` example, and the same algorithm in two other ways.

use crate::case::{BY_HAND, Case, LOOP_MATCH, TRACED, Way, agreed};
use crate::matching::same_text;
use crate::random::Random;
use crate::secrets::List::{self, A, B};
use crate::secrets::Secrets;

type Compare = fn(&Secrets<'_>) -> bool;

const WAYS: &[Way<Compare>] = &[(TRACED, same_text), (BY_HAND, by_hand), (LOOP_MATCH, loop_match)];

fn total_len(secrets: &Secrets<'_>, list: List) -> usize {
    (0..secrets.count(list)).map(|piece| secrets.len(list, piece)).sum()
}

fn by_hand(secrets: &Secrets<'_>) -> bool {
    if total_len(secrets, A) != total_len(secrets, B) {
        return false;
    }
    let (mut ca, mut cb, mut oa, mut ob) = (0, 0, 0, 0);
    while ca < secrets.count(A) {
        let (rest_a, rest_b) = (secrets.len(A, ca) - oa, secrets.len(B, cb) - ob);
        let l = rest_a.min(rest_b);
        if !secrets.same_substring((ca, oa), (cb, ob), l) {
            return false;
        }
        (ca, oa) = if l == rest_a { (ca + 1, 0) } else { (ca, oa + l) };
        (cb, ob) = if l == rest_b { (cb + 1, 0) } else { (cb, ob + l) };
    }
    true
}

fn loop_match(secrets: &Secrets<'_>) -> bool {
    enum State {
        Start,
        Choose,
        RestOfA,
        RestOfB,
    }
    use State::*;

    let (mut state, mut ca, mut cb, mut oa, mut ob) = (Start, 0, 0, 0, 0);
    loop {
        state = match state {
            Start if total_len(secrets, A) != total_len(secrets, B) => return false,
            Start if secrets.count(A) == 0 => return true,
            Start => Choose,
            Choose if secrets.len(A, ca) - oa <= secrets.len(B, cb) - ob => RestOfA,
            Choose => RestOfB,
            RestOfA => {
                let l = secrets.len(A, ca) - oa;
                if !secrets.same_substring((ca, oa), (cb, ob), l) {
                    return false;
                } else if ob + l != secrets.len(B, cb) {
                    (ca, oa, ob) = (ca + 1, 0, ob + l);
                } else if ca + 1 == secrets.count(A) {
                    return true;
                } else {
                    (ca, cb, oa, ob) = (ca + 1, cb + 1, 0, 0);
                }
                Choose
            }
            RestOfB => {
                let l = secrets.len(B, cb) - ob;
                if !secrets.same_substring((ca, oa), (cb, ob), l) {
                    return false;
                }
                (cb, oa, ob) = (cb + 1, oa + l, 0);
                Choose
            }
        };
    }
}

pub fn check() {
    let random = &mut Random(7);
    for _ in 0..50_000 {
        let [a, b] = [(); 2].map(|()| random.some(&["", "a", "a", "aa", "aaa", "ab", "b"], 4));
        let (is_same, _) = agreed(WAYS, &(&a, &b), |compare| {
            let secrets = Secrets::new(&a, &b);
            (compare(&secrets), secrets.queries())
        });
        assert_eq!(is_same, a.concat() == b.concat(), "{a:?}, {b:?}");
    }
}

/// One text, cut twice into pieces of 1 to 16 bytes.
pub fn case() -> Case {
    let random = &mut Random(8);
    let text = &*(0..200_000).map(|_| random.word()).collect::<String>().leak();
    let [a, b] = [(); 2].map(|()| {
        let (mut rest, mut pieces) = (text, Vec::new());
        while let Some((piece, after)) = rest.split_at_checked(1 + random.below(16)) {
            pieces.push(piece);
            rest = after;
        }
        pieces.push(rest);
        pieces
    });
    let secrets = Secrets::new(&a, &b);
    Case::new("string matching", WAYS, move |compare| compare(&secrets))
}
