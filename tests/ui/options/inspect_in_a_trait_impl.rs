use from_traces::from_traces;

struct Ones;

impl Iterator for Ones {
    type Item = u8;

    #[from_traces(inspect)]
    fn next(&mut self) -> Option<u8> {
        trace! { Ones.next() -> Some(1); }

        Some(1)
    }
}

fn main() {}
