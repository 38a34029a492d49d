use from_traces::from_traces;

#[from_traces]
fn next(mut n: u32) -> u32 {
    #[op] fn raise() { n += 1; }

    flow! { _ -> end; }
    trace! { next(1) -> 2; raise; }

    n
}

fn main() {}
