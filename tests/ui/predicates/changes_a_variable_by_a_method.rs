use from_traces::from_traces;

#[from_traces]
fn count(mut items: Vec<u32>) -> u32 {
    let total: u32 = 0;

    #[op]
    fn tally() {
        total += 1;
    }

    #[pred]
    fn more() -> bool {
        items.pop().is_some()
    }

    flow! {
        start | tally -> tally if more();
    }

    trace! { count(vec![7, 8]) -> 2; tally; tally; }
    trace! { count(vec![]) -> 0; }

    total
}

fn main() {}
