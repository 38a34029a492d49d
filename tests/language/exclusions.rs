//! Exclusive tests, and the ties that are taken where questions cover them.

use from_traces::from_traces;

#[from_traces]
fn class(byte: Option<u8>) -> u8 {
    let class: u8 = 0;

    #[op]
    fn space() {
        class = 1;
    }
    #[op]
    fn word() {
        class = 2;
    }
    #[op]
    fn nothing() {
        class = 3;
    }

    flow! {
        start -> space if Some(b' ') == byte;
        start -> word if matches!(byte, Some(b'a'..=b'z' | b'_'));
        start -> nothing if matches!(byte, None | Some(0));
    }
    trace! { class(Some(b' ')) -> 1; space; }
    trace! { class(Some(b'x')) -> 2; word; }
    trace! { class(None) -> 3; nothing; }
    trace! { class(Some(b'!')) -> 0; }

    class
}

#[test]
fn written_tests_of_one_expression_do_not_overlap() {
    assert_eq!([Some(b'_'), Some(b' '), None, Some(b'A')].map(class), [2, 1, 3, 0]);
}

#[from_traces]
fn kind(letter: char) -> u8 {
    let kind: u8 = 0;

    #[op]
    fn digit() {
        kind = 1;
    }
    #[op]
    fn space() {
        kind = 2;
    }
    #[op]
    fn neighbour() {
        kind = 3;
    }

    flow! {
        start -> digit if letter.is_ascii_hexdigit();
        start -> space if letter.is_ascii_whitespace();
        start -> neighbour if matches!(letter, '/' | ':'..='@' | 'G' | '`' | 'g' | '٣');
    }
    trace! { kind('f') -> 1; digit; }
    trace! { kind(' ') -> 2; space; }
    trace! { kind('g') -> 3; neighbour; }
    trace! { kind('!') -> 0; }

    kind
}

#[test]
fn an_ascii_class_excludes_what_lies_outside_it() {
    assert_eq!(['0', 'F', '\n', ':', '٣', 'z'].map(kind), [1, 1, 2, 3, 3, 0]);
}

#[from_traces(explore = false)]
fn apply(sign: char, mut n: i32) -> i32 {
    #[op]
    fn negate() {
        n = -n;
    }
    #[op]
    fn double() {
        n *= 2;
    }
    #[pred]
    fn minus() -> bool {
        sign == '-'
    }
    #[pred]
    fn star() -> bool {
        sign == '*'
    }

    trace! { apply('-', 3) -> -3; #[by(minus)] negate; }
    trace! { apply('*', 3) -> 6; #[by(star)] double; }
    trace! { apply(' ', 3) -> 3; }

    n
}

#[test]
fn exclusive_predicates_neither_conflict_nor_tie() {
    assert_eq!(['-', '*', '?'].map(|sign| apply(sign, 5)), [-5, 10, 5]);
}

/// No input tells its predicates apart, so the tie leaves no question.
#[from_traces(strict)]
fn halvings(mut n: u8) -> u8 {
    let count: u8 = 0;

    #[op]
    fn halve() {
        n /= 2;
        count += 1;
    }
    #[pred]
    fn small() -> bool {
        n < 2
    }
    #[pred]
    fn _large() -> bool {
        n > 1
    }

    flow! { start | halve -> _; }
    trace! { halvings(4) -> 2; halve; halve; }
    trace! { halvings(1) -> 0; }

    count
}

#[from_traces]
fn bits(n: u8) -> u8 {
    let bits: u8;

    #[op]
    fn count() {
        bits = halvings(n) + 1;
    }

    trace! { bits(9) -> 4; count; }

    bits
}

#[test]
fn a_tie_is_taken_in_a_function_and_in_its_callers_probe() {
    assert_eq!([0, 1, 2, 255].map(halvings), [0, 0, 1, 7]);
    assert_eq!(bits(128), 8);
}
