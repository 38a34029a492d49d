use from_traces::from_traces;

#[from_traces]
fn kind(byte: u8) -> u8 {
    let kind: u8 = 0;

    #[op] fn digit() { kind = 1; }
    #[op] fn letter() { kind = 2; }

    flow! {
        start -> digit if byte.is_ascii_hexdigit();
        start -> letter if matches!(byte, b'f'..=b'z');
    }
    trace! { kind(b'0') -> 1; digit; }
    trace! { kind(b'z') -> 2; letter; }
    trace! { kind(b'!') -> 0; }

    kind
}

fn main() {}
