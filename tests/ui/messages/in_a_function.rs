use from_traces::from_traces;

#[from_traces]
fn double(mut n: u8) -> u8 {
    #[op] fn step() { n *= 2; }
    trace! { double(1) -> 2; ..(b"ab"); }
    n
}

fn main() {}
