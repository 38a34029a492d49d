use from_traces::from_traces;

#[from_traces]
fn odd_part(mut n: u32) -> u32 {
    #[op]
    fn halve() {
        n /= 2;
    }

    flow! {
        halve -> halve if n % 2 == 0;
    }

    trace! { odd_part(12) -> 3; halve; halve; }
    trace! { odd_part(0) -> 0; ..; }

    n
}

fn main() {}
