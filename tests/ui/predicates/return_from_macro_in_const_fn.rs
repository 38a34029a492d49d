use from_traces::from_traces;

macro_rules! yes_if {
    ($condition:expr) => {
        if $condition {
            return true;
        }
    };
}

#[from_traces(explore = false)]
const fn is_small(n: u32) -> bool {
    let answer: bool;

    #[op]
    fn decide() {
        answer = !is_large();
    }

    #[pred]
    fn is_large() -> bool {
        yes_if!(n > 3);
        false
    }

    trace! { is_small(1) -> true; decide; }

    answer
}

fn main() {}
