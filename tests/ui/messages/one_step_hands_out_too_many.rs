use from_traces::from_traces;

#[from_traces(machine)]
fn doubler() {
    #[op] fn double(input: char, output: impl FnMut(char)) { [input; 2].into_iter().for_each(output); }
    trace! { doubler(); double('a') -> "aa"; double(..); }
    trace! { doubler(); ..("abc") -> "aabbc"; }
}

fn main() {}
