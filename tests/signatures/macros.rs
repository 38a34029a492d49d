//! Programs that a `macro_rules!` writes.

use from_traces::from_traces;

macro_rules! scaler {
    ($(#[$attr:meta])* $vis:vis $name:ident: $ty:ty, $factor:expr, $limit:literal, $pattern:pat) => {
        #[from_traces]
        $(#[$attr])*
        $vis fn $name(mut n: $ty) -> $ty {
            let steps: $ty = 0;
            #[op]
            fn scale() {
                n *= 2 * $factor;
                steps += <$ty>::from(matches!(n, $pattern));
            }
            flow! { scale -> scale if n < $limit; }
            trace! { $name(1) -> 18; scale n = 2 * $factor; scale n = 16; }
            n + steps
        }
    };
}

scaler!(
    /// Multiplies by four.
    #[inline]
    #[must_use]
    pub narrow: u8, 1 + 1, 10, 4..=16
);
scaler!(wide: i64, 3 - 1, 10, 1..=20);

macro_rules! with_names {
    ($name:ident($n:ident: $ty:ty) $op:ident $body:block while $test:expr, $($rows:tt)*) => {
        #[from_traces(explore = false)]
        fn $name(mut $n: $ty) -> u32 {
            let steps: u32 = 0;
            #[op]
            fn $op() {
                $body
                steps += 1;
            }
            #[pred]
            fn goes_on() -> bool {
                $test
            }
            flow! { $op -> $op if goes_on(); }
            trace! { $($rows)* }
            steps
        }
    };
}

with_names!(halvings(n: u32) halve { n /= 2; } while n > 1 || n == 7, halvings(4) -> 2; halve n = 2; halve n = 1;);
with_names!(pops(items: Vec<u8>) pop { items.pop(); } while !items.is_empty(), pops(vec![1, 2]) -> 2; pop items = [1]; pop items = [];);

macro_rules! whole {
    ($item:item) => {
        #[from_traces]
        $item
    };
}

whole! {
    fn next(mut n: u8) -> u8 {
        #[op]
        fn add() {
            n += 1;
        }
        trace! { next(1) -> 2; add n = 2; }
        n
    }
}

macro_rules! with_cases {
    ($statement:stmt, $n:ident, $result:ty, $answer:ty, $($call:expr => $value:expr),*) => {
        #[from_traces(explore = false)]
        fn triple($n: &mut u32) -> $result {
            #[op]
            fn multiply() {
                $statement
            }
            #[pred]
            fn small() -> $answer {
                *$n < 3
            }
            flow! { multiply -> multiply if small(); unwitnessed multiply -> multiply: "only from 0"; }
            $(trace! { $call; multiply $n = $value; })*
        }
    };
}

with_cases!(*n *= 3, n, (), bool, triple(&mut 1) => 1 | 2, triple(&mut 2) => 6);

#[test]
fn fragments_keep_their_meaning() {
    assert_eq!((narrow(3), wide(3)), (13, 13));
    assert_eq!((halvings(32), pops(vec![0; 3]), next(8)), (5, 3, 9));
    let mut n = 5;
    triple(&mut n);
    assert_eq!(n, 15);
}
