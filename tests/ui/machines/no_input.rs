use from_traces::from_traces;

#[from_traces(machine)]
fn double(mut n: u8) -> u8 {
    #[op] fn grow() { n *= 2; }
    trace! { double(1) -> 2; grow; }
    n
}

fn main() {}
