use from_traces::from_traces;

#[from_traces(machine)]
fn twice() {
    #[op] fn echo(output: impl FnMut(u8), input: u8) { output(input); }
    trace! { twice(); echo(1) -> [1]; echo(..); }
}

fn main() {}
