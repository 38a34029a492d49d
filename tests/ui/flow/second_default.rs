use from_traces::from_traces;

#[from_traces(machine)]
fn gate() {
    let byte: u8;

    #[op] fn read(input: u8) { byte = input; }
    #[pred] fn stop() -> bool { byte == 0 }

    flow! {
        _ -> self;
        _ -> end;
    }
    trace! { gate(); read(1); read(0); }
}

fn main() {}
