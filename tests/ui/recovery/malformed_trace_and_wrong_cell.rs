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

    trace! { scale(3) -> 7;
        double n = 5;
        increment n = 7;
    }
    trace! { scale(1) -> 3; double n == 2; increment; }

    n
}

fn main() {}
