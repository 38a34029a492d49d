use from_traces::from_traces;

#[from_traces]
fn drain(mut n: u32) -> u32 {
    #[op]
    fn lower() {
        n -= 1;
    }

    flow! {
        lower -> match n { 0 => end, 1 => lower };
    }

    trace! { drain(2) -> 0;
        lower n = 1;
        lower n = 0;
    }

    n
}

fn main() {}
