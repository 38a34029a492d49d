use from_traces::from_traces;

#[from_traces(machine)]
fn echo() {
    let last: u8;
    #[op] fn read(input: u8) { last = input; }
    #[op] fn say() -> u8 { last }
    trace! { echo(); read(1); say -> 2; read(..); }
}

fn main() {
    Echo::new().resume(1, |_| {});
}
