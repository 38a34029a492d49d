use from_traces::from_traces;

#[from_traces(max_states = 9)]
fn sum(mut n: u32) -> u32 {
    let saved: u32;
    #[op] fn raise() { n += 1; }
    #[op] fn add() { n += saved; }

    trace! { sum(0) -> 2; raise; raise; add; }

    n
}

fn main() {}
