use from_traces::from_traces;

#[from_traces]
fn last_or_zero(items: &[u32]) -> u32 {
    let last: u32;
    let answer: u32;

    #[op]
    fn fetch() {
        last = items[items.len() - 1];
    }

    #[op]
    fn report() {
        answer = last;
    }

    flow! {
        start -> if items.is_empty() { report } else { fetch };
    }

    trace! { last_or_zero(&[4, 5]) -> 5; fetch; report; }
    trace! { last_or_zero(&[]) -> 0; report; }

    answer
}

fn main() {}
