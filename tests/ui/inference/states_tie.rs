use from_traces::from_traces;

#[from_traces(max_states = 5)]
fn pulse(mut n: u32) -> u32 {
    #[op] fn raise() { n += 1; }
    #[op] fn prepare() { n *= 2; }
    #[pred] fn big() -> bool { n >= 10 }
    #[pred] fn huge() -> bool { n >= 100 }

    trace! { pulse(0) -> 2; raise; raise; }
    trace! { pulse(9) -> 10; raise; }
    trace! { pulse(50) -> 101; prepare; raise; }

    n
}

fn main() {}
