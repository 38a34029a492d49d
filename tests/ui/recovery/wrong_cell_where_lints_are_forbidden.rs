#![forbid(unused, dead_code, unused_imports, unused_variables, unreachable_code)]

use std::cmp::max;

use from_traces::from_traces;

#[from_traces]
fn double(mut n: u32, limit: u32) -> u32 {
    let added: u32;

    #[op]
    fn add() {
        added = n;
        n += added;
    }

    #[pred]
    fn small() -> bool {
        n < limit
    }

    flow! { add -> add if small(); }

    trace! { double(max(1, 2), 5) -> 8; add n = 5; add; }

    n
}

fn main() {
    double(1, 2);
}
