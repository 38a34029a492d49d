use from_traces::from_traces;

#[from_traces]
fn drain(mut n: u32) -> u32 {
    #[op]
    fn lower() {
        n -= 1;
    }

    #[pred]
    fn empty() -> bool {
        10 / n > 10
    }

    flow! {
        lower -> if empty() { end } else { lower };
    }

    trace! { drain(2) -> 0;
        lower n = 1;
        lower n = 0;
    }

    n
}

fn main() {}
