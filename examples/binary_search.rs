//! Binary search: the function form, with table rows and a `match` in the flow.
//!
//! Change `mid + 1` to `mid` and the build fails at the first cell that disagrees.

use std::cmp::Ordering::{Equal, Greater, Less};

use from_traces::from_traces;

/// Where `wanted` is in the sorted `items`, or else where it would have to be inserted.
#[from_traces]
fn search<T: Ord>(items: &[T], wanted: &T) -> Result<usize, usize> {
    // If `wanted` is anywhere, it is in `low..high`.
    let low: usize = 0;
    let high: usize = items.len();
    let mid: usize;

    #[op]
    fn halve() {
        mid = low + (high - low) / 2;
    }

    #[op]
    fn go_left() {
        high = mid;
    }

    #[op]
    fn go_right() {
        low = mid + 1;
    }

    #[op]
    fn found() {
        return Ok(mid);
    }

    flow! {
        start | go_left | go_right -> if low < high { halve } else { end };
        halve -> match wanted.cmp(&items[mid]) {
            Less => go_left,
            Equal => found,
            Greater => go_right,
        };
    }

    trace! { search(&[2, 3, 5, 7, 11, 13, 17], &11) -> Ok(4);
                 | low | high | mid ;
        halve    |     |      | 3   ;
        go_right | 4   |      |     ;
        halve    |     |      | 5   ;
        go_left  |     | 5    |     ;
        halve    |     |      | 4   ;
        found    |     |      |     ;
    }
    trace! { search(&["b"], &"a") -> Err(0); halve; go_left; }
    trace! { search(&["b"], &"c") -> Err(1); halve; go_right; }
    trace! { search(&[], &1) -> Err(0); }

    Err(low)
}

fn main() {
    let primes = [2, 3, 5, 7, 11, 13, 17];
    println!("in {primes:?}");
    for wanted in [1, 7, 12, 17] {
        match search(&primes, &wanted) {
            Ok(index) => println!("{wanted} is at index {index}"),
            Err(index) => println!("{wanted} would go at index {index}"),
        }
    }
}
