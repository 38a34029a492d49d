use from_traces::from_traces;

#[from_traces]
fn third(mut x: f64) -> f64 {
    #[op]
    fn divide() {
        x /= 3.0;
    }

    trace! { third(1.0) -> _; divide x = 0.33; }

    x
}

fn main() {}
