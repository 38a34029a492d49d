use from_traces::from_traces;

#[from_traces(max_states = 9)]
fn pad(mut n: u32) -> u32 {
    #[op] fn raise() { n += 1; }

    trace! { pad(0) -> 2; raise; raise; }
    trace! { pad(1) -> 2; raise; }

    n
}

fn main() {}
