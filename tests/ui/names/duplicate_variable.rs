use from_traces::from_traces;

#[from_traces]
fn scale(mut n: u32) -> u32 {
    let factor: u32 = 2;
    let factor: u32 = 2;

    #[op]
    fn double() {
        n *= factor;
    }

    #[op]
    fn increment() {
        n += 1;
    }

    trace! { scale(3) -> 7;
        double n = 6;
        increment n = 7;
    }

    n
}

fn main() {}
