//! Guards, states and operations that only the traces give.

use std::cell::Cell;

use from_traces::from_traces;

#[test]
fn equal_trees_test_the_earlier_predicate_first() {
    #[from_traces(explore = false)]
    fn both(a: bool, b: bool, asked: &Cell<u32>) -> bool {
        let hit: bool = false;
        #[op]
        fn mark() {
            hit = true;
        }
        #[pred]
        fn second() -> bool {
            asked.set(asked.get() * 10 + 2);
            b
        }
        #[pred]
        fn first() -> bool {
            asked.set(asked.get() * 10 + 1);
            a
        }
        trace! { both(true, true, &Cell::new(0)) -> true; mark; }
        trace! { both(true, false, &Cell::new(0)) -> false; }
        trace! { both(false, true, &Cell::new(0)) -> false; }
        hit
    }
    let asked = Cell::new(0);
    assert!(both(true, true, &asked));
    assert_eq!(asked.get(), 21);
}

#[test]
fn a_definition_makes_rivals_agree() {
    #[from_traces(explore = false)]
    fn drain(mut n: u32) -> u32 {
        #[op]
        fn lower() {
            n -= 1;
        }
        #[pred]
        fn empty() -> bool {
            n == 0
        }
        #[pred]
        #[allow(dead_code)]
        fn occupied() -> bool {
            !empty()
        }
        trace! { drain(2) -> 0; lower; lower; }
        n
    }
    assert_eq!(drain(40), 0);
}

#[test]
fn a_predicate_is_not_asked_where_its_variable_may_be_unassigned_or_moved() {
    #[from_traces(explore = false)]
    fn consume(word: String, mut rounds: u32) -> usize {
        let (late, len): (u32, usize);
        #[op]
        fn take() {
            len = word.into_bytes().len();
        }
        #[op]
        fn spin() {
            rounds -= 1;
            late = rounds;
        }
        #[pred]
        #[allow(dead_code)]
        fn blank() -> bool {
            word.is_empty()
        }
        #[pred]
        fn late_zero() -> bool {
            late == 0
        }
        #[pred]
        fn idle() -> bool {
            rounds == 0
        }
        flow! { spin -> spin if !late_zero(); }
        trace! { consume(String::new(), 0) -> 0; take; }
        trace! { consume("ab".into(), 2) -> 2; take; spin; spin; }
        len
    }
    assert_eq!(consume("abc".into(), 0), 3);
}

#[test]
fn by_stands_for_the_traces_that_would_rule_out_a_rival() {
    #[from_traces(explore = false)]
    fn magnitude(mut n: i32) -> i32 {
        #[op]
        fn negate() {
            n = -n;
        }
        #[pred]
        #[allow(dead_code)]
        fn odd() -> bool {
            n % 2 != 0
        }
        #[pred]
        fn negative() -> bool {
            n < 0
        }
        trace! { magnitude(-3) -> 3; #[by(negative)] negate; }
        trace! { magnitude(4) -> 4; }
        n
    }
    assert_eq!([magnitude(-4), magnitude(3)], [4, 3]);
}

#[test]
fn states_that_share_a_decision_teach_each_other() {
    #[from_traces]
    fn steps(mut n: u32) -> u32 {
        let count: u32 = 0;
        #[op]
        fn halve() {
            (n, count) = (n / 2, count + 1);
        }
        #[op]
        fn triple() {
            (n, count) = (3 * n + 1, count + 1);
        }
        #[pred]
        fn one() -> bool {
            n == 1
        }
        #[pred]
        fn even() -> bool {
            !one() && n.is_multiple_of(2)
        }
        flow! {
            start | halve -> _;
            unwitnessed start -> end: "the same test as after `halve`";
        }
        trace! { steps(5) -> 5; triple; halve; halve; halve; halve; }
        trace! { steps(6) -> 8; halve; triple; ..; }
        trace! { steps(27) -> 111; ..; triple n = 9232; ..; }
        count
    }
    assert_eq!([steps(1), steps(97)], [0, 118]);
}

#[test]
fn a_trace_that_returns_needs_no_edge_to_end() {
    #[from_traces(explore = false)]
    fn sum(mut digits: &[u8]) -> Option<u32> {
        let total: u32 = 0;
        #[op]
        fn add() {
            total += char::from(digits[0]).to_digit(10)?;
            digits = &digits[1..];
        }
        #[pred]
        fn done() -> bool {
            digits.is_empty()
        }
        trace! { sum(b"12") -> Some(3); add; add; }
        trace! { sum(b"1x3") -> None; add; add; }
        Some(total)
    }
    assert_eq!([sum(b"999"), sum(b"?")], [Some(27), None]);
}

#[test]
fn unnamed_rows_take_the_operation_that_fits() {
    #[from_traces]
    fn gcd(mut a: u32, mut b: u32) -> u32 {
        let answer: u32;
        #[op]
        fn finish() {
            answer = a;
        }
        #[op]
        fn cut_a() {
            a -= b;
        }
        #[op]
        fn cut_b() {
            b -= a;
        }
        #[pred]
        fn equal() -> bool {
            a == b
        }
        #[pred]
        fn a_larger() -> bool {
            !equal() && a > b
        }
        flow! { start | cut_a | cut_b -> _; }
        trace! { gcd(7, 2) -> 1; _ a = 5; _ a = 3; _ a = 1; _ b = 1; _ answer = 1; }
        trace! { gcd(2, 7) -> 1;
              | a | b ;
            _ |   | 5 ;
            _ |   | 3 ;
            _ |   | 1 ;
            _ | 1 |   ;
            _ |   |   ;
        }
        trace! { gcd(3, 3) -> 3; _; }
        answer
    }
    assert_eq!(gcd(1071, 462), 21);
}

#[test]
fn of_two_operations_that_fit_the_consistent_one_is_taken() {
    #[from_traces]
    fn grow(mut n: u32) -> u32 {
        #[op]
        fn square() {
            n *= n;
        }
        #[op]
        fn double() {
            n *= 2;
        }
        #[pred]
        fn even() -> bool {
            n.is_multiple_of(2)
        }
        trace! { grow(2) -> 4; _ n = 4; }
        trace! { grow(6) -> 12; _ n = 12; }
        trace! { grow(3) -> 9; _ n = 9; }
        n
    }
    assert_eq!([grow(10), grow(5)], [20, 25]);
}

#[test]
fn unnamed_rows_are_tried_around_an_operation_that_moves() {
    #[from_traces]
    fn shout(word: String) -> Vec<u8> {
        let bytes: Vec<u8>;
        #[op]
        fn convert() {
            bytes = word.into_bytes();
        }
        #[op]
        fn exclaim() {
            bytes.push(b'!');
        }
        trace! { shout("a".into()) -> *b"a!"; _ bytes = *b"a"; _ bytes = *b"a!"; }
        bytes
    }
    assert_eq!(shout("hi".into()), b"hi!");
}

#[test]
fn states_mix_with_written_guards_gaps_and_unnamed_rows() {
    #[from_traces(max_states = 5)]
    fn triple(mut n: u32) -> u32 {
        let sum: u32 = 0;
        #[op]
        fn lower() {
            n -= 1;
        }
        #[op]
        fn raise() {
            sum += 1;
        }
        #[pred]
        fn empty() -> bool {
            n == 0
        }
        flow! { start -> lower if n > 0; lower -> raise; }
        trace! { triple(0) -> 0; }
        trace! { triple(2) -> 6; lower; raise; raise; raise; lower; raise; raise; raise; }
        trace! { triple(1) -> 3; lower; _ sum = 1; _ sum = 2; _ sum = 3; }
        trace! { triple(9) -> 27; lower; raise sum = 1; ..; raise sum = 26; raise sum = 27; }
        sum
    }
    assert_eq!(triple(14), 42);
}

#[test]
fn labels_in_one_trace_break_a_tie() {
    #[from_traces(max_states = 4)]
    fn pulse(mut n: u32, long: bool) -> u32 {
        #[op]
        fn raise() {
            n += 1;
        }
        #[op]
        fn prepare() {
            n *= 2;
        }
        #[pred]
        fn is_long() -> bool {
            long
        }
        trace! { pulse(0, true) -> 2; raise@1; raise@2; }
        trace! { pulse(0, false) -> 1; prepare; raise@2; }
        trace! { pulse(5, true) -> 7; raise; raise; }
        n
    }
    assert_eq!([pulse(10, true), pulse(10, false)], [12, 21]);
}

#[test]
fn an_operation_is_split_where_one_state_would_read_too_early() {
    #[from_traces(max_states = 5, explore = false)]
    fn sandwich(mut n: u32) -> u32 {
        let saved: u32;
        #[op]
        fn raise() {
            n += 1;
        }
        #[op]
        fn save() {
            saved = n;
        }
        #[op]
        fn add() {
            n += saved;
        }
        #[pred]
        #[allow(dead_code)]
        fn even() -> bool {
            n.is_multiple_of(2)
        }
        trace! { sandwich(0) -> 3; raise; save; raise; add; }
        n
    }
    assert_eq!(sandwich(1), 5);
}

#[test]
fn a_function_with_inferred_guards_calls_itself() {
    #[from_traces]
    fn fibonacci(n: u32) -> u32 {
        let value: u32;
        #[op]
        fn base() {
            value = n;
        }
        #[op]
        fn recurse() {
            value = fibonacci(n - 1) + fibonacci(n - 2);
        }
        #[pred]
        fn small() -> bool {
            n < 2
        }
        trace! { fibonacci(1) -> 1; base; }
        trace! { fibonacci(6) -> 8; recurse value = 8; }
        value
    }
    assert_eq!(fibonacci(12), 144);
}
