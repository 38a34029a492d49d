//! The methods of a machine, and what it holds.

use std::cell::Cell;
use std::ops::ControlFlow::{Break, Continue};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use from_traces::{ResumeError, from_traces};

/// Reads a count, then that many words.
#[from_traces(machine = Words)]
#[derive(Clone, Debug, PartialEq)]
fn read_words() -> Vec<String> {
    let (left, words): (u8, Vec<String>);
    #[op]
    fn count(input: u8) {
        (left, words) = (input, Vec::new());
    }
    #[op]
    fn word(input: &str) {
        words.push(input.to_owned());
        left -= 1;
    }
    #[pred]
    fn done() -> bool {
        left == 0
    }
    trace! { read_words() -> ["a", "b"]; count(2) left = 2; word("a") left = 1; word("b") left = 0; }
    trace! { read_words() -> []; count(0); }
    words
}

#[test]
fn the_wrong_kind_of_input_leaves_it_intact() {
    let mut words = Words::new();
    assert_eq!(words.waiting_in(), Some(WordsState::Count));
    assert_eq!(words.resume(WordsInput::Count(2)), Ok(Continue(())));
    let before = words.clone();
    assert_eq!(words.resume(WordsInput::Count(9)), Err(ResumeError::WrongInput));
    assert_eq!(words, before);

    assert_eq!(
        words.feed([WordsInput::Word("x"), WordsInput::Count(9)]),
        Err(ResumeError::WrongInput)
    );
    assert_eq!(words.waiting_in(), Some(WordsState::Word));
    let short_lived = String::from("y");
    assert_eq!(
        words.resume(WordsInput::Word(&short_lived)),
        Ok(Break(vec!["x".into(), "y".into()]))
    );
}

#[test]
fn a_finished_machine_takes_nothing_more() {
    let mut words = Words::new();
    let mut inputs = [WordsInput::Count(0), WordsInput::Count(1)].into_iter();
    assert_eq!(words.feed(&mut inputs), Ok(Break(Vec::new())));
    assert_eq!(words.waiting_in(), None);
    assert_eq!(words.feed(&mut inputs), Err(ResumeError::Finished));
    assert_eq!(words.resume(WordsInput::Count(1)), Err(ResumeError::Finished));
    assert_eq!(inputs.len(), 1);
}

#[from_traces(machine)]
fn collect(mut wanted: u32) -> Result<u32, std::num::ParseIntError> {
    let sum: u32 = 0;
    #[op]
    fn prompt() -> u32 {
        wanted
    }
    #[op]
    fn add(line: &str) {
        sum += line.parse::<u32>()?;
        wanted -= 1;
    }
    #[pred]
    fn done() -> bool {
        wanted == 0
    }
    trace! { collect(0) -> Ok(0); }
    trace! { collect(2) -> Ok(7); prompt -> 2; add("3"); prompt -> 1; add("4"); }
    trace! { collect(2) -> "x".parse(); prompt -> 2; add("x"); }
    Ok(sum)
}

#[test]
fn start_may_hand_out_values_or_finish_at_once() {
    assert!(matches!(Collect::start(0, |_| unreachable!()), Break(Ok(0))));
    let mut prompts = Vec::new();
    let mut collect = Collect::start(3, |it| prompts.push(it)).continue_value().unwrap();
    assert!(matches!(collect.feed(&["1", "two", "3"], |it| prompts.push(it)), Ok(Break(Err(_)))));
    assert_eq!(prompts, [3, 2]);
}

#[from_traces(machine)]
fn summer(scale: Rc<Cell<u64>>) {
    let (total, scratch): (u64, [u64; 64]) = (scale.get(), [0; 64]);
    #[op]
    fn add(input: u64) {
        scratch = [input; 64];
    }
    #[op]
    fn report() -> u64 {
        total += scratch[63];
        total
    }
    trace! { summer(Rc::new(Cell::new(1))); add(2); report -> 3; add(..); }
}

#[test]
fn it_holds_only_what_lives_across_a_pause() {
    fn send(value: impl Send) -> usize {
        size_of_val(&value)
    }
    let scale = Rc::new(Cell::new(5));
    let summer = Summer::new(Rc::clone(&scale));
    assert_eq!(Rc::strong_count(&scale), 1);
    assert_eq!(send(summer), 8);
}

#[test]
fn a_panic_finishes_it_unless_it_holds_only_primitives() {
    #[from_traces(machine)]
    fn joiner() {
        let text: String = String::new();
        #[op]
        fn add(input: char) -> usize {
            text.push(input);
            text.len()
        }
        trace! { joiner(); add('a') -> 1; add(..); }
    }
    let mut joiner = Joiner::new();
    assert!(
        catch_unwind(AssertUnwindSafe(|| joiner.resume('a', |_| panic!("in the caller")))).is_err()
    );
    assert_eq!(joiner.waiting_in(), None);
    assert!(catch_unwind(AssertUnwindSafe(|| joiner.resume('b', |_| {}))).is_err());

    let mut summer = Summer::new(Rc::default());
    assert!(
        catch_unwind(AssertUnwindSafe(|| summer.resume(1, |_| panic!("in the caller")))).is_err()
    );
    summer.resume(2, |total| assert_eq!(total, 2));
}
