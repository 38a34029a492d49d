use from_traces::from_traces;

#[from_traces]
fn power(mut base: u64, mut exp: u32) -> u64 {
    let result: u64 = 1;

    #[op]
    fn multiply() {
        (result, exp) = (result * base, exp - 1);
    }

    #[op]
    fn square() {
        (base, exp) = (base * base, exp / 2);
    }

    #[pred]
    fn done() -> bool {
        exp == 0
    }

    #[pred]
    fn odd() -> bool {
        exp % 2 == 1
    }

    flow! {
        let work = if odd() { multiply } else { square };

        start | multiply -> if done() { end } else { work };
        square -> work;
    }

    trace! { power(3, 5) -> 243;
                 | base | exp | result ;
        multiply |      | 4   | 3      ;
        square   | 9    | 2   |        ;
        square   | 81   | 1   |        ;
        multiply |      | 0   | 243    ;
    }
    trace! { power(5, 2) -> 25; square; multiply; }
    trace! { power(7, 0) -> 1; }

    result
}

fn main() {}
