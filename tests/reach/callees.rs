//! Traced functions that call each other.

use from_traces::{from_traces, from_traces as traced};

#[traced]
fn gcd(mut a: u64, mut b: u64) -> u64 {
    #[op]
    fn step() {
        (a, b) = (b, a % b);
    }
    #[pred]
    fn done() -> bool {
        b == 0
    }
    trace! { gcd(12, 18) -> 6; step; step; step; }
    trace! { gcd(7, 0) -> 7; }
    a
}

#[from_traces]
mod multiples {
    #[program]
    pub fn lcm(a: u64, b: u64) -> u64 {
        let divisor: u64;
        a / divisor * b
    }

    #[op]
    fn divide() {
        divisor = super::gcd(a, b);
    }

    trace! { lcm(4, 6) -> 12; divide divisor = 2; }
}

struct Clock(u64);

impl Clock {
    #[from_traces]
    fn join(&mut self, period: u64) {
        #[op]
        fn widen() {
            self.0 = multiples::lcm(self.0, period);
        }
        trace! { Clock(4).join(10); widen self.0 = 20; }
    }

    #[from_traces(explore = false)]
    fn join_all(&mut self, mut periods: &[u64]) {
        #[op]
        fn next() {
            self.join(periods[0]);
            periods = &periods[1..];
        }
        #[pred]
        fn done() -> bool {
            periods.is_empty()
        }
        trace! { Clock(2).join_all(&[3, 4]); next self.0 = 6; next self.0 = 12; }
    }
}

#[test]
fn a_chain_of_calls_through_both_forms_and_methods() {
    let mut clock = Clock(1);
    clock.join_all(&[2, 3, 4, 5, 6]);
    assert_eq!(clock.0, 60);
}

#[from_traces]
fn is_even(n: u32) -> bool {
    let answer: bool = true;
    #[op]
    fn ask() {
        answer = is_odd(n - 1);
    }
    #[pred]
    fn zero() -> bool {
        n == 0
    }
    trace! { is_even(0) -> true; }
    trace! { is_even(5) -> false; ask answer = false; }
    answer
}

#[from_traces]
fn is_odd(n: u32) -> bool {
    let answer: bool = false;
    #[op]
    fn ask() {
        answer = is_even(n - 1);
    }
    flow! { start -> ask if n > 0; }
    trace! { is_odd(0) -> false; }
    trace! { is_odd(5) -> true; ask answer = true; }
    answer
}

#[test]
fn two_functions_call_each_other() {
    assert_eq!([is_even(10), is_odd(10)], [true, false]);
}
