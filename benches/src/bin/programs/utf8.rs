//! Validates UTF-8, one byte at a time.

use from_traces::from_traces;

use crate::case::{BY_HAND, Case, LOOP_MATCH, TEXT_SIZE, TRACED, Way, agreed};
use crate::random::Random;

type Validate = fn(&[u8]) -> bool;

const WAYS: &[Way<Validate>] = &[(TRACED, traced), (BY_HAND, by_hand), (LOOP_MATCH, loop_match)];

#[from_traces]
fn traced(text: &[u8]) -> bool {
    let at: usize = 0;

    /// A label says how many bytes of the character are left, or which first byte restricts them.
    #[op]
    fn take() {
        at += 1;
    }

    #[op]
    fn reject() {
        return false;
    }

    flow! {
        start | take@0 -> match text.get(at) {
            None => end,
            Some(0x00..=0x7f) => take@0,
            Some(0xc2..=0xdf) => take@1,
            Some(0xe0) => take@e0,
            Some(0xed) => take@ed,
            Some(0xe1..=0xef) => take@2,
            Some(0xf0) => take@f0,
            Some(0xf1..=0xf3) => take@3,
            Some(0xf4) => take@f4,
            Some(_) => reject,
        };
        take@1 -> match text.get(at) { Some(0x80..=0xbf) => take@0, _ => reject };
        take@2 -> match text.get(at) { Some(0x80..=0xbf) => take@1, _ => reject };
        take@e0 -> match text.get(at) { Some(0xa0..=0xbf) => take@1, _ => reject };
        take@ed -> match text.get(at) { Some(0x80..=0x9f) => take@1, _ => reject };
        take@3 -> match text.get(at) { Some(0x80..=0xbf) => take@2, _ => reject };
        take@f0 -> match text.get(at) { Some(0x90..=0xbf) => take@2, _ => reject };
        take@f4 -> match text.get(at) { Some(0x80..=0x8f) => take@2, _ => reject };
    }

    trace! { traced(b"") -> true; }
    trace! { traced(b"\x80") -> false; reject; }
    trace! { traced(b"a\xc0") -> false; take@0; reject; }
    trace! { traced(b"\xc2") -> false; take@1; reject; }
    trace! { traced(b"\xe1a") -> false; take@2; reject; }
    trace! { traced(b"\xf1a") -> false; take@3; reject; }
    trace! { traced(b"\xe0\x9f") -> false; take@e0; reject; }
    trace! { traced(b"\xed\xa0") -> false; take@ed; reject; }
    trace! { traced(b"\xf0\x8f") -> false; take@f0; reject; }
    trace! { traced(b"\xf4\x90") -> false; take@f4; reject; }
    trace! { traced("ab\u{80}\u{800}\u{1000}\u{d7ff}".as_bytes()) -> true;
        take@0; take@0;
        take@1; take@0;
        take@e0; take@1; take@0;
        take@2; take@1; take@0;
        take@ed; take@1; take@0;
    }
    trace! { traced("a\u{10000}\u{40000}\u{10ffff}".as_bytes()) -> true;
        take@0;
        take@f0; take@2; take@1; take@0;
        take@3; take@2; take@1; take@0;
        take@f4; take@2; take@1; take@0;
    }

    true
}

fn by_hand(text: &[u8]) -> bool {
    let mut at = 0;
    macro_rules! expect {
        ($($range:pat),+) => {{
            $(
                at += 1;
                let Some($range) = text.get(at) else { return false };
            )+
        }};
    }
    while let Some(first) = text.get(at) {
        match first {
            0x00..=0x7f => {}
            0xc2..=0xdf => expect!(0x80..=0xbf),
            0xe0 => expect!(0xa0..=0xbf, 0x80..=0xbf),
            0xed => expect!(0x80..=0x9f, 0x80..=0xbf),
            0xe1..=0xef => expect!(0x80..=0xbf, 0x80..=0xbf),
            0xf0 => expect!(0x90..=0xbf, 0x80..=0xbf, 0x80..=0xbf),
            0xf1..=0xf3 => expect!(0x80..=0xbf, 0x80..=0xbf, 0x80..=0xbf),
            0xf4 => expect!(0x80..=0x8f, 0x80..=0xbf, 0x80..=0xbf),
            _ => return false,
        }
        at += 1;
    }
    true
}

fn loop_match(text: &[u8]) -> bool {
    enum State {
        Between,
        Left1,
        Left2,
        Left3,
        E0,
        Ed,
        F0,
        F4,
    }
    use State::*;

    let mut state = Between;
    for byte in text {
        state = match (state, byte) {
            (Between, 0x00..=0x7f) | (Left1, 0x80..=0xbf) => Between,
            (Between, 0xe0) => E0,
            (Between, 0xed) => Ed,
            (Between, 0xf0) => F0,
            (Between, 0xf4) => F4,
            (Between, 0xc2..=0xdf) | (Left2, 0x80..=0xbf) => Left1,
            (E0, 0xa0..=0xbf) | (Ed, 0x80..=0x9f) => Left1,
            (Between, 0xe1..=0xef) | (Left3, 0x80..=0xbf) => Left2,
            (F0, 0x90..=0xbf) | (F4, 0x80..=0x8f) => Left2,
            (Between, 0xf1..=0xf3) => Left3,
            _ => return false,
        };
    }
    matches!(state, Between)
}

pub fn check() {
    // Both ends of every range.
    let bytes = b"\x00\x7f\x80\x8f\x90\x9f\xa0\xbf\xc0\xc1\xc2\xdf\xe0\xe1\xec\xed\xee\xef\xf0\xf1\xf3\xf4\xf5\xff";
    let random = &mut Random(3);
    for _ in 0..500_000 {
        let text = random.some(bytes, 5);
        let is_valid = agreed(WAYS, &text, |validate| validate(&text));
        assert_eq!(is_valid, std::str::from_utf8(&text).is_ok(), "{text:?}");
    }
    assert!(traced(&prose()));
}

pub fn case() -> Case {
    let text = prose();
    Case::new("UTF-8", WAYS, move |validate| validate(&text))
}

/// Phrases in Latin, Cyrillic, Devanagari, Chinese and Korean letters, and emoji.
fn prose() -> Vec<u8> {
    let (random, mut text) = (&mut Random(4), String::new());
    while text.len() < TEXT_SIZE {
        let first = random.pick(&['a', 'a', 'a', 'a', 'а', 'а', 'क', '一', '하', '😀']) as u32;
        let shift = |c| if c == ' ' { Some(c) } else { char::from_u32(c as u32 - 0x61 + first) };
        text.extend(random.words(12).chars().filter_map(shift));
        text += ". ";
    }
    text.into()
}
