use from_traces::from_traces;

#[from_traces(machine)]
fn lengths() {
    let length: usize;
    #[op]
    fn read(bytes: &'static [u8]) {
        length = bytes.len();
    }
    #[op]
    fn tell() -> usize {
        length
    }
    trace! { lengths(); read(b"a"); tell -> 1; read(b"ab"); tell -> 2; read(..); }
    trace! { lengths(); read(b"ab"); tell -> 2; read(b"a"); tell -> 2; read(..); }
}

fn main() {}
