use from_traces::from_traces;

#[from_traces]
fn adjust(mut n: u8) -> u8 {
    #[op] fn raise() { n += 1; }
    #[op] fn lower() { n -= 1; }

    flow! {
        start -> raise if matches!(n, 0..=5);
        start -> lower if matches!(n, 5 | 9);
    }
    trace! { adjust(0) -> 1; raise; }
    trace! { adjust(9) -> 8; lower; }
    trace! { adjust(7) -> 7; }

    n
}

fn main() {}
