use from_traces::from_traces;

#[from_traces]
fn drain(mut n: u32) -> u32 {
    #[op]
    fn lower() {
        n -= 1;
    }

    #[pred]
    fn empty() -> bool {
        n == 0
    }

    flow! {
        lower -> if empty() { end } else { lower };
    }

    trace! { drain(2) -> 0;
              | n | n ;
        lower | 1 | 1 ;
        lower | 0 | 0 ;
    }

    n
}

fn main() {}
