use from_traces::from_traces;

#[from_traces]
fn scale(mut n: u32) -> u32 {
    let result: u32;

    #[op]
    fn double() {
        n *= 2;
    }

    #[op]
    fn increment() {
        result = n + 1;
    }

    trace! { scale(3) -> 7;
        double result = 6;
        increment result = 7;
    }

    result
}

fn main() {}
