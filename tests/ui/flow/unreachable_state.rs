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

    #[op]
    fn raise() {
        n += 1;
    }

    flow! {
        lower -> if empty() { end } else { lower };
        raise -> reset;
        reset -> if empty() { end } else { raise };
        unwitnessed raise -> reset: "rare";
        unwitnessed reset -> raise: "rare";
        unwitnessed reset -> end: "rare";
    }

    trace! { drain(2) -> 0;
        lower n = 1;
        lower n = 0;
    }

    n
}

fn main() {}
