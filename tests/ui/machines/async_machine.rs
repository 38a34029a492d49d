use from_traces::from_traces;

#[from_traces(machine)]
async fn sink() {
    #[op] fn read(_input: u8) {}
    trace! { sink(); read(1); read(..); }
}

fn main() {}
