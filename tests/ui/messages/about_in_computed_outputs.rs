use from_traces::from_traces;

#[from_traces(machine)]
fn line() -> usize {
    let (byte, length): (u8, usize) = (0, 0);
    #[op] fn read(input: u8) { byte = input; }
    #[op] fn emit() -> u8 { length += 1; byte + 1 }
    flow! { read -> if byte == b'\n' { end } else { emit }; }
    trace! { line() -> 1; read(b'a'); emit -> b'b'; read(b'\n'); }
    trace! { line(); ..(b"a") -> [~1.0].to_vec(); }
    length
}

fn main() {}
