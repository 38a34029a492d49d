use from_traces::from_traces;

#[from_traces]
fn grow(mut n: u32) -> u32 {
    #[op] fn double() { n *= 2; }
    #[op] fn square() { n *= n; }

    trace! { grow(3) -> 36; _ n = 7; _ n = 36; }

    n
}

fn main() {}
