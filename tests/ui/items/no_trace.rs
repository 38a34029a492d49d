use from_traces::from_traces;

#[from_traces]
fn scale(mut n: u32) -> u32 {
    #[op]
    fn double() {
        n *= 2;
    }

    #[op]
    fn increment() {
        n += 1;
    }

    n
}

fn main() {}
