use from_traces::from_traces;

#[from_traces(machine)]
fn echo() {
    let last: u8;
    #[op] fn read(input: u8) { last = input; }
    #[op] fn say() -> u8 { last }
    flow! { say -> read; }
    trace! { echo(); read(1); say -> 1; read(2); say -> 2; }
}

fn main() {}
