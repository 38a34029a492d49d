use from_traces::from_traces;

#[from_traces]
fn third(mut x: f64) -> f64 {
    #[op]
    fn divide() {
        x /= 3.0;
    }

    trace! { third(3.0) -> _; divide x = ~1; }

    x
}

fn main() {}
