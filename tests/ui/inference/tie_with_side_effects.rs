use from_traces::from_traces;

#[from_traces]
fn drain(mut n: u32) -> u32 {
    #[op] fn lower() { n = unsafe { n.unchecked_sub(9) }; }
    #[pred] fn empty() -> bool { n == 0 }
    #[pred] fn under_2() -> bool { n < 2 }
    #[pred] fn under_3() -> bool { n < 3 }
    #[pred] fn under_4() -> bool { n < 4 }
    #[pred] fn under_5() -> bool { n < 5 }

    trace! { drain(18) -> 0; lower; lower; }

    n
}

fn main() {}
