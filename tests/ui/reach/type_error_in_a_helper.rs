use from_traces::from_traces;

fn helper(n: u32) -> u32 {
    n == 1
}

#[from_traces]
fn grow(mut n: u32) -> u32 {
    #[op] fn step() { n = helper(n); }
    trace! { grow(1) -> 2; step; }
    n
}

fn main() {}
