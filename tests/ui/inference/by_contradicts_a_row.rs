use from_traces::from_traces;

#[from_traces]
fn adjust(mut n: i32) -> i32 {
    #[op] fn negate() { n = -n; }
    #[op] fn halve() { n /= 2; }
    #[pred] fn negative() -> bool { n < 0 }
    #[pred] fn even() -> bool { n % 2 == 0 }

    trace! { adjust(-3) -> 3; #[by(negative)] negate; }
    trace! { adjust(-4) -> -2; halve; }

    n
}

fn main() {}
