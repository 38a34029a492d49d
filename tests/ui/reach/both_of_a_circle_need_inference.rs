use from_traces::from_traces;

#[from_traces]
fn is_even(n: u32) -> bool {
    let answer: bool = true;
    #[op] fn ask() { answer = is_odd(n - 1); }
    #[pred] fn zero() -> bool { n == 0 }
    trace! { is_even(0) -> true; }
    trace! { is_even(5) -> false; ask; }
    answer
}

#[from_traces]
fn is_odd(n: u32) -> bool {
    let answer: bool = false;
    #[op] fn ask() { answer = is_even(n - 1); }
    #[pred] fn zero() -> bool { n == 0 }
    trace! { is_odd(0) -> false; }
    trace! { is_odd(5) -> true; ask; }
    answer
}

fn main() {}
