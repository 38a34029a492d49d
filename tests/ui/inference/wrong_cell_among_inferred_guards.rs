use from_traces::from_traces;

#[from_traces]
fn drain(mut n: u32) -> u32 {
    #[op] fn lower() { n -= 1; }
    #[pred] fn empty() -> bool { n == 0 }

    trace! { drain(2) -> 0; lower n = 5; lower n = 0; }
    trace! { drain(9) -> 0; ..; }

    n
}

fn main() {}
