use from_traces::from_traces;

#[from_traces]
fn is_positive() -> bool {
    let n = 1;

    #[op]
    fn shift() {
        n <<= 31;
    }

    trace! { is_positive() -> true; shift n = 2147483648u64; }

    n > 0
}

fn main() {}
