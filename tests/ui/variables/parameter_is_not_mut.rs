use from_traces::from_traces;

#[from_traces]
fn scale(n: u32) -> u32 {
    #[op]
    fn double() {
        n *= 2;
    }

    #[op]
    fn increment() {
        assert!(n > 0);
    }

    trace! { scale(3) -> 6;
        double n = 6;
        increment;
    }

    n
}

fn main() {}
