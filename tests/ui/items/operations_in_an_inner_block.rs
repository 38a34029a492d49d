use from_traces::from_traces;

#[from_traces]
fn double(mut n: u32) -> u32 {
    {
        #[op]
        fn add() {
            n += n;
        }

        trace! { double(2) -> 4; add; }

        n
    }
}

fn main() {
    double(1);
}
