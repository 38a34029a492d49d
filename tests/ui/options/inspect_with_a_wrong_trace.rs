use from_traces::from_traces;

#[from_traces(inspect)]
fn one() -> u8 {
    trace! { one() -> 2; }

    1
}

fn main() {
    println!("{}", one_program().to_dot());
}
