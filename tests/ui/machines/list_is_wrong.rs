use from_traces::from_traces;

#[from_traces(machine)]
fn twice() {
    #[op] fn echo(input: u8, output: impl FnMut(u8)) { output(input); output(input); }
    trace! { twice(); echo(1) -> [1, 2]; echo(3) -> [3, 3]; echo(4) -> [4]; echo(5) -> _; echo(6) -> [6, 6]; echo(7) -> [7, 7, _]; echo(..); }
}

fn main() {
    Twice::new().resume(1, |_| {});
}
