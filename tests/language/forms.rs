//! The attribute on a function and on a module.

use from_traces::from_traces;

#[test]
fn a_function_may_declare_in_any_order() {
    #[from_traces(explore = false)]
    fn digits(mut n: u32) -> u32 {
        trace! { digits(42) -> 2; shift n = 4, count = 1; shift n = 0, count = 2; }

        flow! { shift -> shift if more(); }

        #[pred]
        fn more() -> bool {
            n > 0
        }

        #[op]
        fn shift() {
            (n, count) = (without_last_digit(n), count + 1);
        }

        let count: u32 = 0;

        fn without_last_digit(n: u32) -> u32 {
            n / BASE
        }

        const BASE: u32 = 10;

        count
    }

    assert_eq!([0, 9, 10, u32::MAX].map(digits), [1, 1, 2, 10]);
}

#[from_traces]
mod temperature {
    pub const FREEZING: i32 = 32;

    #[program]
    pub fn fahrenheit(mut degrees: i32) -> i32 {
        degrees
    }

    pub fn stretched(degrees: i32) -> i32 {
        degrees * 9 / 5
    }

    #[op]
    fn stretch() {
        degrees = stretched(degrees);
    }

    #[op]
    fn shift() {
        degrees += FREEZING;
    }

    trace! { fahrenheit(0) -> FREEZING; stretch degrees = 0; shift degrees = FREEZING; }
}

#[test]
fn a_module_keeps_its_other_items() {
    assert_eq!(temperature::fahrenheit(100), 212);
    assert_eq!(temperature::stretched(100) + temperature::FREEZING, 212);
}

#[from_traces(explore = false)]
mod tank {
    pub struct Tank {
        pub level: u32,
        pub spilled: u32,
    }

    impl Tank {
        const CAPACITY: u32 = 10;

        pub fn with_level(level: u32) -> Tank {
            Tank { level, spilled: 0 }
        }

        #[program]
        pub fn pour(&mut self, amount: u32) -> u32 {
            self.level
        }
    }

    #[op]
    fn add() {
        self.level += amount;
    }

    #[op]
    fn spill() {
        self.spilled += self.level - Self::CAPACITY;
        self.level = Self::CAPACITY;
    }

    #[pred]
    fn overfull() -> bool {
        self.level > Self::CAPACITY
    }

    flow! { add -> spill if overfull(); }

    trace! {
        let mut tank = Tank::with_level(8);
        tank.pour(5) -> 10;
              | self.level | self.spilled ;
        add   | 13         |              ;
        spill | 10         | 3            ;
    }
    trace! { Tank::pour(&mut Tank::with_level(1), 2) -> 3; add self.level = 3; }
}

#[test]
fn the_program_may_be_a_method() {
    let mut tank = tank::Tank::with_level(0);
    assert_eq!([6, 6, 6].map(|amount| tank.pour(amount)), [6, 10, 10]);
    assert_eq!(tank.spilled, 8);
}

#[test]
fn the_signature_stays_as_written() {
    #[from_traces]
    #[inline]
    const fn triangle(mut n: usize) -> usize {
        let sum: usize = 0;

        #[op]
        fn add() {
            (sum, n) = (sum + n, n - 1);
        }

        flow! { start | add -> add if n > 0; }

        trace! { triangle(2) -> 3; add; add; }
        trace! { triangle(0) -> 0; }

        sum
    }

    const TEN: usize = triangle(4);
    assert_eq!(TEN, 10);
}

#[test]
fn an_operation_may_await() {
    use std::task::{Context, Poll, Waker};

    #[from_traces]
    async fn doubled(mut n: u32) -> u32 {
        #[op]
        fn fetch() {
            n += std::future::ready(n).await;
        }

        trace! { doubled(2) -> 4; fetch n = 4; }

        n
    }

    let context = &mut Context::from_waker(Waker::noop());
    assert_eq!(std::pin::pin!(doubled(21)).poll(context), Poll::Ready(42));
}

#[test]
#[deny(warnings)]
fn a_body_may_be_one_expression_and_the_result_may_say_return() {
    #[from_traces]
    fn sign(n: i32) -> i32 {
        let sign: i32;
        #[op]
        fn decide() {
            if n < 0 { sign = -1 } else { sign = 1 }
        }
        #[op]
        fn twice() {
            sign *= 2
        }
        flow! { decide -> twice if n > 9; }
        trace! { sign(-5) -> -1; decide; }
        trace! { sign(10) -> 2; decide; twice; }
        return sign;
    }
    assert_eq!([sign(3), sign(30)], [1, 2]);
}
