use from_traces::from_traces;

#[from_traces]
fn first(text: &[u8]) -> u8 {
    let found: u8 = 0;
    #[op] fn take() { found = text[0]; }
    #[op] fn fill() { found = b'?'; }
    #[pred] fn empty() -> bool { text.is_empty() }
    #[pred] fn space() -> bool { text[0] == b' ' }

    trace! { first(b"a") -> b'a'; take; }
    trace! { first(b"") -> b'?'; #[by(empty, space)] fill; }

    found
}

fn main() {}
