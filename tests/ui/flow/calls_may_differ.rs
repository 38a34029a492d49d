use from_traces::from_traces;

fn level(n: u8) -> u8 { n }

#[from_traces]
fn adjust(mut n: u8) -> u8 {
    #[op] fn raise() { n += 1; }
    #[op] fn lower() { n -= 1; }

    flow! {
        start -> raise if level(n) == 0;
        start -> lower if level(n) == 9;
    }
    trace! { adjust(0) -> 1; raise; }
    trace! { adjust(9) -> 8; lower; }
    trace! { adjust(7) -> 7; }

    n
}

fn main() {}
