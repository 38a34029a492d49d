use from_traces::from_traces;
use serde::Serialize as Encode;

#[from_traces(machine, fingerprint)]
#[derive(Encode)]
fn meter() {
    let total: u32 = 0;

    #[op]
    fn add(input: u32) {
        total += input;
    }

    trace! { meter(); add(1); add(..); }
}

fn main() {}
