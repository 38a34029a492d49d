use from_traces::from_traces;

#[from_traces(machine)]
fn summer() {
    let total = 0;
    #[op] fn add(input: u8) -> u8 { total += input; total }
    trace! { summer(); add(1) -> 1; add(..); }
}

fn main() {}
