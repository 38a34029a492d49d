use from_traces::from_traces;

#[from_traces(machine)]
fn line() -> usize {
    let (byte, length): (u8, usize) = (0, 0);
    #[op] fn read(input: u8) { byte = input; }
    #[op] fn emit() -> u8 { length += 1; byte + 1 }
    #[pred] fn last() -> bool { byte == b'\n' }
    flow! { start -> read; unwitnessed start -> read: "each trace begins with a message"; }
    trace! { line(); ..(b"a"); read(b'a'); emit -> b'b'; read(..); }
    trace! { line() -> 1; ..(b"a"); read(b'\n'); }
    length
}

fn main() {}
