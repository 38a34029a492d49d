use from_traces::from_traces;

#[from_traces]
fn raise(mut n: u32) -> u32 {
    #[op] fn step() { n += 1; }
    trace! { raise(1) -> 2; step n = 3; }
    n
}

#[from_traces]
fn twice(mut n: u32) -> u32 {
    #[op] fn step() { n = raise(raise(n)); }
    trace! { twice(1) -> 3; step n = 3; }
    n
}

fn main() {}
