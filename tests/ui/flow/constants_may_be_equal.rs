use from_traces::from_traces;

const LOW: u8 = 0;
const HIGH: u8 = 9;

#[from_traces]
fn adjust(mut n: u8) -> u8 {
    #[op] fn raise() { n += 1; }
    #[op] fn lower() { n -= 1; }

    flow! {
        start -> raise if n == LOW;
        start -> lower if n == HIGH;
    }
    trace! { adjust(0) -> 1; raise; }
    trace! { adjust(9) -> 8; lower; }
    trace! { adjust(7) -> 7; }

    n
}

fn main() {}
