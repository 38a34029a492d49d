use from_traces::from_traces;

#[from_traces]
fn twice(mut n: u32) -> u32 {
    #[op] fn raise() { n += 1; }
    #[pred] fn zero() -> bool { n == 0 }

    trace! { twice(1) -> 3;
        raise n = 2;
        raise n = 3;
    }

    n
}

fn main() {}
