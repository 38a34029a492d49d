use from_traces::from_traces;

#[from_traces(fingerprint)]
fn double(mut n: u32) -> u32 {
    #[op]
    fn step() {
        n *= 2;
    }

    trace! { double(1) -> 2; step; }

    n
}

fn main() {}
