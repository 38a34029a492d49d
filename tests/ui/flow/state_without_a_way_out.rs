use from_traces::from_traces;

#[from_traces]
fn drain(mut n: u32) -> u32 {
    #[op]
    fn lower() {
        n -= 1;
    }

    #[pred]
    fn empty() -> bool {
        n == 0
    }

    #[op]
    fn reset() {
        n = 0;
    }

    flow! {
        lower -> if empty() { end } else if n > 100 { reset } else { lower };
        unwitnessed lower -> reset: "needs a long trace";
    }

    trace! { drain(2) -> 0;
        lower n = 1;
        lower n = 0;
    }

    n
}

fn main() {}
