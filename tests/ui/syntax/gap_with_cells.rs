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
        .. n = 6;
        increment n = 7;
    }

    n
}

fn main() {}
