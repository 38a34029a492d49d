//! Moves and borrows that span steps.

use from_traces::from_traces;

#[test]
fn a_variable_may_be_moved_and_assigned_again() {
    #[from_traces]
    fn numbered(count: usize) -> Vec<String> {
        let names: Vec<String> = Vec::new();
        let name: String;

        #[op]
        fn make() {
            name = format!("#{}", names.len());
        }

        #[op]
        fn store() {
            names.push(name);
        }

        flow! { store -> make if names.len() < count; }

        trace! { numbered(2) -> ["#0", "#1"];
                  | name | names        ;
            make  | "#0" |              ;
            store | _    | ["#0"]       ;
            make  | "#1" |              ;
            store | _    | ["#0", "#1"] ;
        }

        names
    }

    assert_eq!(numbered(3), ["#0", "#1", "#2"]);
}

#[test]
fn a_parameter_may_be_moved_for_good() {
    #[from_traces]
    fn sorted_bytes(text: String) -> Vec<u8> {
        let bytes: Vec<u8>;

        #[op]
        fn convert() {
            bytes = text.into_bytes();
        }

        #[op]
        fn sort() {
            bytes.sort();
        }

        trace! { sorted_bytes("ba".to_owned()) -> b"ab"; convert bytes = b"ba"; sort bytes = b"ab"; }

        bytes
    }

    assert_eq!(sorted_bytes("trace".to_owned()), b"acert");
}

#[test]
fn a_variable_may_borrow_another() {
    #[from_traces]
    fn first_word_length(text: &str) -> usize {
        let cleaned: String;
        let word: &str;

        #[op]
        fn clean() {
            cleaned = text.replace('-', " ");
        }

        #[op]
        fn cut() {
            word = cleaned.split(' ').next().unwrap_or_default();
        }

        trace! { first_word_length("to-do") -> 2; clean cleaned = "to do"; cut word = "to"; }

        word.len()
    }

    assert_eq!(first_word_length("well-known fact"), 4);
}

#[test]
fn a_variable_may_borrow_another_mutably() {
    #[from_traces]
    fn bump_largest(mut items: Vec<u32>) -> Vec<u32> {
        let largest: &mut u32;

        #[op]
        fn find() {
            largest = items.iter_mut().max().unwrap();
        }

        #[op]
        fn bump() {
            *largest += 1;
        }

        trace! { bump_largest(vec![1, 5, 2]) -> [1, 6, 2]; find; bump; }

        items
    }

    assert_eq!(bump_largest(vec![9, 3]), [10, 3]);
}

#[from_traces]
mod tickets {
    use std::cell::RefCell;

    /// Neither `Clone`, `Default`, `Debug` nor `PartialEq`.
    struct Ticket<'a>(u32, &'a RefCell<Vec<u32>>);

    impl Drop for Ticket<'_> {
        fn drop(&mut self) {
            self.1.borrow_mut().push(self.0);
        }
    }

    #[program]
    pub fn issue(mut count: u32, dropped: &RefCell<Vec<u32>>) -> u32 {
        let ticket: Ticket<'_>;

        ticket.0
    }

    #[op]
    fn print() {
        ticket = Ticket(count, dropped);
        count -= 1;
    }

    flow! { print -> print if ticket.0 > 1; }

    trace! { issue(2, &RefCell::default()) -> 1; print count = 1; print count = 0; }
}

#[test]
fn each_value_is_dropped_once() {
    let dropped = Default::default();
    assert_eq!(tickets::issue(3, &dropped), 1);
    assert_eq!(dropped.into_inner(), [3, 2, 1]);
}
