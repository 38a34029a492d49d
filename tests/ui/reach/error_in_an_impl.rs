use from_traces::from_traces;

#[derive(Debug, PartialEq)]
struct Private;

#[from_traces]
mod once {
    pub struct Once;

    impl Iterator for Once {
        type Item = super::Private;

        #[program]
        fn next(&mut self) -> Option<super::Private> {
            None
        }
    }

    #[op] fn idle() {}

    trace! { Once.next() -> None; idle; }
}

fn main() {}
