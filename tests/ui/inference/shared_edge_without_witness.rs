use from_traces::from_traces;

#[from_traces(explore = false)]
fn drain(mut n: u32) -> u32 {
    #[op] fn lower() { n -= 1; }
    #[pred] fn empty() -> bool { n == 0 }

    flow! { start | lower -> _; }
    trace! { drain(2) -> 0; lower; lower; }

    n
}

fn main() {}
