use from_traces::from_traces;

#[from_traces]
fn grow(mut n: u32) -> u32 {
    #[op] fn double() { n *= 2; }
    #[op] fn square() { n *= n; }

    trace! { grow(2) -> 4; _ n = 4; }

    n
}

fn main() {}
