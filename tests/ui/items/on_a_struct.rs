use from_traces::from_traces;

#[from_traces]
struct Counter {
    n: u32,
}

fn main() {
    assert_eq!(Counter { n: 1 }.n, 1);
}
