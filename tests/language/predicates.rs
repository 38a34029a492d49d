//! When predicates are evaluated, and what they see.

use std::cell::RefCell;

use from_traces::from_traces;

/// The letters that `program` logs: one for each predicate that it evaluates, and `.` for a step.
fn logged<T>(program: impl FnOnce(&RefCell<String>) -> T) -> String {
    let log = RefCell::default();
    program(&log);
    log.into_inner()
}

#[test]
fn only_when_needed_and_in_the_order_written() {
    #[from_traces(explore = false)]
    fn decide(log: &std::cell::RefCell<String>, answers: [bool; 3]) {
        #[op]
        fn act() {
            log.borrow_mut().push('.');
        }

        #[pred]
        fn c() -> bool {
            log.borrow_mut().push('c');
            answers[2]
        }

        #[pred]
        fn b() -> bool {
            log.borrow_mut().push('b');
            answers[1]
        }

        #[pred]
        fn a() -> bool {
            log.borrow_mut().push('a');
            answers[0]
        }

        flow! { start -> act if a() && (b() || c()); }

        trace! { decide(&Default::default(), [true; 3]); act; }
        trace! { decide(&Default::default(), [false; 3]); }
    }

    assert_eq!(logged(|log| decide(log, [false, true, true])), "a");
    assert_eq!(logged(|log| decide(log, [true, true, true])), "ab.");
    assert_eq!(logged(|log| decide(log, [true, false, true])), "abc.");
    assert_eq!(logged(|log| decide(log, [true, false, false])), "abc");
}

#[test]
fn once_across_edges_and_definitions_and_afresh_after_a_step() {
    #[from_traces]
    fn reduce(log: &std::cell::RefCell<String>, mut n: u32) {
        #[op]
        fn halve() {
            log.borrow_mut().push('.');
            n /= 2;
        }

        #[op]
        fn finish() {
            log.borrow_mut().push('.');
        }

        #[pred]
        fn even() -> bool {
            log.borrow_mut().push('e');
            n.is_multiple_of(2)
        }

        #[pred]
        fn zero() -> bool {
            log.borrow_mut().push('z');
            n == 0
        }

        #[pred]
        fn halvable() -> bool {
            even() && !zero()
        }

        flow! {
            start | halve -> halve if halvable();
            start | halve -> finish if !even() || zero();
        }

        trace! { reduce(&Default::default(), 4); halve; halve; finish; }
        trace! { reduce(&Default::default(), 0); finish; }
    }

    assert_eq!(logged(|log| reduce(log, 0)), "ez.");
    assert_eq!(logged(|log| reduce(log, 12)), "ez.ez.e.");
}

#[test]
fn once_across_named_decisions() {
    #[from_traces]
    fn decide(log: &std::cell::RefCell<String>, early: bool, answer: bool) {
        #[op]
        fn act() {
            log.borrow_mut().push('.');
        }

        #[pred]
        fn p() -> bool {
            log.borrow_mut().push('p');
            answer
        }

        flow! {
            start -> if early && p() { end } else { second_look };
            let second_look = if p() { end } else { act };
        }

        trace! { decide(&Default::default(), true, true); }
        trace! { decide(&Default::default(), true, false); act; }
    }

    for early in [false, true] {
        assert_eq!(logged(|log| decide(log, early, true)), "p");
        assert_eq!(logged(|log| decide(log, early, false)), "p.");
    }
}

#[test]
fn each_time_that_a_closure_runs() {
    #[from_traces]
    fn decide(log: &std::cell::RefCell<String>, times: u32) {
        #[op]
        fn act() {
            log.borrow_mut().push('.');
        }

        #[pred]
        fn p() -> bool {
            log.borrow_mut().push('p');
            true
        }

        flow! { start -> act if (0..times).filter(|_| p()).count() > 1; }

        trace! { decide(&Default::default(), 2); act; }
        trace! { decide(&Default::default(), 1); }
    }

    assert_eq!(logged(|log| decide(log, 0)), "");
    assert_eq!(logged(|log| decide(log, 3)), "ppp.");
}

#[test]
fn a_predicate_may_panic_where_no_guard_needs_it() {
    #[from_traces]
    fn indent(line: &[u8]) -> usize {
        let width: usize = 0;

        #[op]
        fn advance() {
            width += 1;
        }

        #[pred]
        fn at_space() -> bool {
            line[width] == b' '
        }

        flow! { start | advance -> advance if width < line.len() && at_space(); }

        trace! { indent(b"  ") -> 2; advance; advance; }
        trace! { indent(b"") -> 0; }

        width
    }

    assert_eq!([indent(b"   x "), indent(b" ")], [3, 1]);
}

#[test]
fn return_gives_the_answer_of_the_predicate() {
    #[from_traces(explore = false)]
    fn next_prime(mut n: u32) -> u32 {
        #[op]
        fn advance() {
            n += 1;
        }

        #[pred]
        fn prime() -> bool {
            for divisor in 2..n {
                if n.is_multiple_of(divisor) {
                    return false;
                }
            }
            n > 1
        }

        flow! { advance -> advance if !prime(); }

        trace! { next_prime(3) -> 5; advance n = 4; advance n = 5; }

        n
    }

    assert_eq!([0, 13, 89].map(next_prime), [2, 17, 97]);
}

#[test]
fn an_operation_sees_the_answer_for_the_current_values() {
    #[from_traces]
    fn parities(mut n: u32) -> Vec<bool> {
        let seen: Vec<bool> = Vec::new();

        #[op]
        fn look_twice() {
            seen.push(odd());
            n += 1;
            seen.extend(vec![odd()]);
        }

        #[pred]
        fn odd() -> bool {
            n % 2 == 1
        }

        flow! { start -> look_twice if odd(); }

        trace! { parities(1) -> [true, false]; look_twice; }
        trace! { parities(2) -> []; }

        seen
    }

    assert_eq!(parities(7), [true, false]);
}

#[test]
fn a_predicate_reads_the_variable_even_where_an_operation_shadows_it() {
    #[from_traces(explore = false)]
    fn describe(n: u32) -> (u32, bool) {
        let answer: (u32, bool);

        #[op]
        fn look() {
            let n = n + 1;
            answer = (n, odd());
        }

        #[pred]
        fn odd() -> bool {
            n % 2 == 1
        }

        trace! { describe(1) -> (2, true); look; }

        answer
    }

    assert_eq!(describe(4), (5, false));
}

#[test]
fn the_temporaries_of_a_predicate_end_with_its_call() {
    #[from_traces]
    fn bump(cell: &std::cell::RefCell<u32>) {
        #[pred]
        fn is_zero() -> bool {
            *cell.borrow() == 0
        }

        #[op]
        fn add() {
            *cell.borrow_mut() += u32::from(is_zero());
        }

        trace! { bump(&0.into()); add; }
        trace! { bump(&1.into()); add; }
    }

    let cell = 0.into();
    bump(&cell);
    assert_eq!(cell.into_inner(), 1);
}
