use from_traces::from_traces;

#[from_traces]
fn scale(mut n: u32) -> u32 {
    #[op] fn double() { n *= 2; }
    trace! { scale(3, 2) -> 6; double n = 6; }
    n
}

fn main() {}
