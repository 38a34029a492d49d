use from_traces::from_traces;

#[from_traces]
fn magnitude(mut n: i32) -> i32 {
    #[op] fn negate() { n = -n; }
    #[pred] fn negative() -> bool { n < 0 }

    trace! { magnitude(-3) -> 3; #[by(negatve)] negate; }
    trace! { magnitude(3) -> 3; }

    n
}

fn main() {}
