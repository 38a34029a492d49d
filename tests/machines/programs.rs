//! The rest of the language, in machines.

use std::ops::ControlFlow::Break;

use from_traces::from_traces;

#[test]
fn a_fixed_buffer_is_lent_to_the_caller() {
    #[from_traces(machine)]
    fn lines<const N: usize>() {
        const NEWLINE: u8 = b'\n';
        let (buffer, len): ([u8; N], usize) = ([0; N], 0);
        let byte: u8;
        #[op]
        fn read(input: u8) {
            byte = input;
        }
        #[op]
        fn store() {
            buffer[len] = byte;
            len += 1;
        }
        #[op]
        fn flush() -> &[u8] {
            &buffer[..std::mem::take(&mut len)]
        }
        flow! { read -> if byte == NEWLINE { flush } else if len < buffer.len() { store } else { read }; }
        trace! { lines::<1>(); read(b'a'); store; read(b'b'); read(NEWLINE); flush -> b"a"; read(..); }
    }
    let mut seen = Vec::new();
    Lines::<3>::new().feed(b"abcd\n\nx\n", |line| seen.push(line.to_vec()));
    assert_eq!(seen, [&b"abc"[..], b"", b"x"]);
}

#[test]
fn generics_and_borrowed_parameters() {
    #[from_traces(machine, explore = false)]
    fn finder<T: PartialEq>(mut pattern: &[T]) -> usize {
        let (seen, matched): (usize, bool);
        #[op]
        fn begin() {
            seen = 0;
        }
        #[op]
        fn next(item: T) {
            (seen, matched) = (seen + 1, item == pattern[0]);
        }
        #[op]
        fn advance() {
            pattern = &pattern[1..];
        }
        #[pred]
        fn hit() -> bool {
            matched
        }
        #[pred]
        fn done() -> bool {
            pattern.is_empty()
        }
        trace! { finder(&[1, 2]) -> 3; begin; next(1); advance pattern = [2]; next(9); next(2); advance pattern = []; }
        seen
    }
    let pattern: Vec<char> = "ace".chars().collect();
    assert_eq!(Finder::new(&pattern).feed("abcdef".chars()), Ok(Break(5)));
}

#[test]
fn states_are_inferred_and_named_by_their_labels() {
    #[from_traces(machine, max_states = 4)]
    fn pairs() {
        let word: u16 = 0;
        #[op]
        fn read(input: u8) {
            word = word << 8 | u16::from(input);
        }
        #[op]
        fn emit() -> u16 {
            word
        }
        trace! { pairs(); read(1); read(2); emit -> 258; read(0); read(3); _; read(..); }
    }
    let (mut pairs, mut words) = (Pairs::new(), Vec::new());
    pairs.feed([0, 1, 1, 0, 7], |word| words.push(word));
    assert_eq!((words, pairs.waiting_in()), (vec![1, 256], Some(PairsState::Read2)));
}

#[test]
fn a_gap_skips_steps_and_outputs_up_to_the_next_input() {
    #[from_traces(machine)]
    fn countdown() {
        let n: u32;
        #[op]
        fn set(input: u32) {
            n = input;
        }
        #[op]
        fn tick() -> u32 {
            n -= 1;
            n
        }
        #[pred]
        fn zero() -> bool {
            n == 0
        }
        trace! { countdown(); set(0); set(2); tick -> 1; tick -> 0; set(..); }
        trace! { countdown(); set(90); ..; tick -> 40; ..; set(50); ..; tick -> 0; set(..); }
    }
    let mut ticks = 0;
    Countdown::new().feed([3, 0, 4], |_| ticks += 1);
    assert_eq!(ticks, 7);
}

#[from_traces(machine, check = "test")]
mod json_lines {
    use serde_json::Value;

    #[program]
    pub fn values() {
        let line: String;
    }

    #[op]
    fn read(input: String) {
        line = input;
    }
    #[op]
    fn parse() -> Value {
        serde_json::from_str(&line).unwrap_or_default()
    }

    trace! { values(); read("1".into()); parse -> 1; read("{".into()); parse -> Value::Null; read(..); }
}

#[test]
fn the_module_form_checked_in_tests() {
    let mut seen = Vec::new();
    json_lines::Values::new().resume("[]".into(), |value| seen.push(value));
    assert_eq!(seen, [serde_json::json!([])]);
}

#[from_traces(machine)]
fn doubler() -> ! {
    #[derive(Debug, PartialEq)]
    struct Held(u32);
    let held: Held = Held(0);
    #[op]
    fn swap(input: u32) -> u32 {
        2 * std::mem::replace(&mut held, Held(input)).0
    }
    trace! { doubler(); swap(4) -> 0, held = Held(4); swap(1) -> 8, held = Held(1); swap(..); }
}

#[test]
fn a_trace_can_run_a_machine() {
    #[from_traces]
    fn total(inputs: &[u32]) -> u32 {
        let sum: u32 = 0;
        #[op]
        fn run() {
            Doubler::new().feed(inputs, |value| sum += value);
        }
        trace! { total(&[1, 2, 3]) -> 6; run sum = 6; }
        sum
    }
    assert_eq!(total(&[5, 0]), 10);
}
