use from_traces::from_traces;

#[from_traces(machine)]
fn outer() {
    let mut inner: Inner = Inner::new();
    #[op] fn drive(input: u8, output: impl FnMut(u8)) { inner.resume(input, output); }
    trace! { outer(); drive(0) -> []; drive(4) -> [4]; drive(..); }
}

#[from_traces(machine)]
fn inner() {
    let last: u8;
    #[op] fn read(input: u8) { last = input; }
    #[op] fn half() -> u8 { last / 2 }
    #[pred] fn zero() -> bool { last == 0 }
    trace! { inner(); read(0); read(2); half -> 1; read(..); }
}

fn main() {
    Outer::new().resume(1, |_| {});
}
