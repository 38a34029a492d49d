use from_traces::from_traces;

fn depth(n: u64) -> u64 {
    if n == 0 { 0 } else { depth(n + 1) + 1 }
}

#[from_traces]
fn measure(mut n: u64) -> u64 {
    #[op]
    fn descend() {
        n = depth(n);
    }

    trace! { measure(2) -> 2;
        descend n = 2;
    }

    n
}

fn main() {}
