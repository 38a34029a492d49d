use from_traces::from_traces;

#[from_traces]
fn third(mut x: f64) -> f64 {
    #[op]
    fn divide() {
        x /= 3.0;
    }

    trace! { third(f64::NAN) -> _; divide x = ~0.0; }

    x
}

fn main() {}
