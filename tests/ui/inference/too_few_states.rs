use from_traces::from_traces;

#[from_traces(max_states = 3)]
fn thrice(mut n: u32) -> u32 {
    #[op] fn raise() { n += 1; }

    trace! { thrice(1) -> 4; raise; raise; raise; }

    n
}

fn main() {}
