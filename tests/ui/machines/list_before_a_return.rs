use from_traces::from_traces;

#[from_traces(machine)]
fn twice() {
    #[op] fn echo(input: u8, output: impl FnMut(u8)) { output(input); if input == 0 { return; } }
    trace! { twice(); echo(1) -> [1]; echo(..); }
    trace! { twice(); echo(0) -> []; }
    flow! { echo -> echo; }
}

fn main() {
    let _ = Twice::new().resume(1, |_| {});
}
