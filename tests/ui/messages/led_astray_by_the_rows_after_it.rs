use from_traces::from_traces;

#[from_traces(machine)]
fn digits() {
    let byte: u8;
    #[op] fn read(input: u8) { byte = input; }
    #[op] fn emit() -> u8 { byte }
    #[pred] fn letter() -> bool { byte.is_ascii_alphabetic() }
    #[pred] fn digit() -> bool { byte.is_ascii_digit() }
    #[pred] fn space() -> bool { byte == b' ' }
    trace! { digits(); read(b'1'); emit -> b'1'; read(b'a'); read(..); }
    trace! { digits(); ..(b"-") -> b"-"; read(b' '); read(..); }
}

fn main() {}
