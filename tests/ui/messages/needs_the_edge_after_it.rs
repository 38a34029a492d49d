use from_traces::from_traces;

#[from_traces(machine)]
fn quoted() {
    let byte: u8;
    #[op] fn read(input: u8) { byte = input; }
    #[op] fn emit() -> u8 { byte }
    #[pred] fn quote() -> bool { byte == b'"' }
    #[pred] fn space() -> bool { byte == b' ' }
    trace! { quoted(); read@out(b'a'); read@out(b'"'); read@text(b'b'); emit -> b'b'; read@text(..); }
    trace! { quoted(); ..(b"\"a\""); read@out(b'"'); read@text(b'"'); read@out(..); }
}

fn main() {}
