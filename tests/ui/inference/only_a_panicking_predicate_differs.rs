use from_traces::from_traces;

#[from_traces]
fn skip(text: &[u8]) -> usize {
    let at: usize = 0;
    #[op] fn advance() { at += 1; }
    #[pred] fn space() -> bool { text[at] == b' ' }

    trace! { skip(b"  ") -> 2;
        advance;
        advance;
    }

    at
}

fn main() {}
