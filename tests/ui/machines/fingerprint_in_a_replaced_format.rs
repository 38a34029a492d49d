use from_traces::from_traces;

#[from_traces(machine, fingerprint)]
#[derive(serde::Serialize)]
#[serde(transparent)]
fn meter() {
    let total: u32 = 0;

    #[op]
    fn add(input: u32) {
        total += input;
    }

    trace! { meter(); add(1); add(..); }
}

fn main() {}
