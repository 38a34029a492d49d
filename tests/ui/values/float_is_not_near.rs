use from_traces::from_traces;

#[from_traces]
fn third(mut x: f64) -> f64 {
    #[op]
    fn divide() {
        x /= 3.0;
    }

    trace! { third(2.0) -> _; divide x = ~0.66; }

    x
}

fn main() {}
