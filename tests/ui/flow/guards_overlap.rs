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

    #[pred]
    fn odd() -> bool {
        n % 2 == 1
    }

    flow! {
        lower -> end if empty();
        lower -> lower if odd();
    }

    trace! { drain(2) -> 0;
        lower n = 1;
        lower n = 0;
    }

    n
}

fn main() {}
