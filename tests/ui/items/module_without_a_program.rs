use from_traces::from_traces;

#[from_traces]
mod counter {
    pub fn next(mut n: u32) -> u32 {
        n
    }

    #[op]
    fn increment() {
        n += 1;
    }

    trace! { next(1) -> 2; increment; }
}

fn main() {}
