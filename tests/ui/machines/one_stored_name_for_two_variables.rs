use from_traces::from_traces;

#[from_traces(machine)]
#[derive(serde::Serialize)]
fn meter() {
    #[serde(rename = "sum")]
    let (count, total): (u32, u32) = (0, 0);

    #[op]
    fn add(input: u32) {
        (count, total) = (count + 1, total + input);
    }

    trace! { meter(); add(1); add(..); }
}

fn main() {}
