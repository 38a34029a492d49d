#![forbid(unused, dead_code, unused_imports, unused_variables, unreachable_code)]

#[from_traces::from_traces(machine)]
mod sums {
    use std::cmp::min;

    #[program]
    pub fn total() {
        let sum: u32 = 0;
    }

    #[op]
    fn add(input: u32) -> u32 {
        sum += input;
        sum
    }

    trace! { total(); add(min(2, 3)) -> 3; add(1) -> 3; add(..); }
}

fn main() {
    sums::Total::new().resume(1, drop);
}
