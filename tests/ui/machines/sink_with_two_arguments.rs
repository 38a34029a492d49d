use from_traces::from_traces;

#[from_traces(machine)]
fn twice() {
    #[op] fn echo(input: u8, output: impl FnMut(u8, u8)) { output(input, input); }
    trace! { twice(); echo(1) -> [(1, 1)]; echo(..); }
}

fn main() {}
