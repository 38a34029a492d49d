use from_traces::from_traces;

macro_rules! or_quit {
    ($option:expr) => {
        match $option {
            Some(value) => value,
            None => return,
        }
    };
}

#[from_traces(machine, explore = false)]
fn adder() {
    let sum: u8 = 0;

    #[op]
    fn add(input: u8) -> u8 {
        sum = or_quit!(sum.checked_add(input));
        sum
    }

    trace! { adder(); add(1) -> 1; add(..); }
}

fn main() {}
