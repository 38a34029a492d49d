use from_traces::from_traces;

#[from_traces(machine)]
fn halver() {
    #[op]
    fn halve(input: f64) -> f64 {
        input / 2.0
    }

    trace! { halver(); halve(~1.0) -> ~0.5; halve(..); }
}

fn main() {}
