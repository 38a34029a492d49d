use from_traces::from_traces;

macro_rules! or_skip {
    ($option:expr) => {
        match $option {
            Some(value) => value,
            None => continue,
        }
    };
}

#[from_traces]
fn sum(items: &[Option<u32>]) -> u32 {
    let (i, total): (usize, u32) = (0, 0);

    #[op]
    fn add() {
        i += 1;
        total += or_skip!(items[i - 1]);
    }

    flow! { add -> add if i < items.len(); }

    trace! { sum(&[Some(1), Some(2)]) -> 3; add; add; }

    total
}

fn main() {}
