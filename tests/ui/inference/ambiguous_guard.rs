use from_traces::from_traces;

#[from_traces(explore = false)]
fn drain(mut n: u32) -> u32 {
    #[op] fn lower() { n -= 2; }
    #[pred] fn empty() -> bool { n == 0 }
    #[pred] fn small() -> bool { n < 2 }

    trace! { drain(4) -> 0; lower n = 2; lower n = 0; }

    n
}

fn main() {}
