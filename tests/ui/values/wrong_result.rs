use from_traces::from_traces;

#[from_traces]
fn gcd(mut a: u64, mut b: u64) -> u64 {
    #[op]
    fn step() {
        (a, b) = (b, a % b);
    }

    flow! {
        start | step -> if b == 0 { end } else { step };
    }

    trace! { gcd(12, 18) -> 6;
             | a  | b  ;
        step | 18 | 12 ;
        step | 12 | 6  ;
        step | 6  | 0  ;
    }
    trace! { gcd(7, 0) -> 0; }

    a
}

fn main() {}
