//! `return` and `?` in operations.

use from_traces::from_traces;

#[test]
fn return_leaves_the_function_and_needs_no_edge() {
    #[from_traces]
    fn position(items: &[u8], wanted: u8) -> Option<usize> {
        let index: usize = 0;

        #[op]
        fn look() {
            if items[index] == wanted {
                return Some(index);
            }
            index += 1;
        }

        flow! { start | look -> look if index < items.len(); }

        trace! { position(&[5, 6], 6) -> Some(1); look index = 1; look; }
        trace! { position(&[5], 6) -> None; look index = 1; }
        trace! { position(&[], 6) -> None; }

        None
    }

    assert_eq!(position(b"abcb", b'b'), Some(1));
    assert_eq!(position(b"abcb", b'z'), None);
}

#[test]
fn question_mark_on_an_option() {
    #[from_traces]
    fn factorial(mut n: u8) -> Option<u8> {
        let product: u8 = 1;

        #[op]
        fn multiply() {
            product = product.checked_mul(n)?;
            n -= 1;
        }

        flow! { multiply -> multiply if n > 1; }

        trace! { factorial(3) -> Some(6); multiply product = 3; multiply product = 6; }
        trace! { factorial(17) -> None; multiply product = 17; multiply; }

        Some(product)
    }

    assert_eq!([5, 6].map(factorial), [Some(120), None]);
}

#[from_traces]
mod number {
    use std::num::ParseIntError;

    #[derive(Debug, PartialEq)]
    pub struct NotANumber;

    impl From<ParseIntError> for NotANumber {
        fn from(_: ParseIntError) -> NotANumber {
            NotANumber
        }
    }

    #[program]
    pub fn read(text: &str) -> Result<u32, NotANumber> {
        let value: u32;

        Ok(value)
    }

    #[op]
    fn parse() {
        value = text.parse()?;
    }

    trace! { read("12") -> Ok(12); parse value = 12; }
    trace! { read("x") -> Err(NotANumber); parse; }
}

#[test]
fn question_mark_converts_the_error() {
    assert_eq!(number::read("7"), Ok(7));
    assert_eq!(number::read("-7"), Err(number::NotANumber));
}

#[test]
fn jumps_inside_closures_and_loops_stay_there() {
    #[from_traces]
    fn leading_sum(text: &str) -> u32 {
        let sum: u32 = 0;

        #[op]
        fn scan() {
            let value = |symbol: char| {
                if symbol == 'X' {
                    return Some(10);
                }
                Some(symbol.to_digit(10)? * 2)
            };
            for symbol in text.chars() {
                if symbol == ' ' {
                    continue;
                }
                let Some(value) = value(symbol) else { break };
                sum += value;
            }
        }

        #[op]
        fn round_up() {
            sum += 1;
        }

        trace! { leading_sum("1 X?5") -> 13; scan sum = 12; round_up sum = 13; }

        sum
    }

    assert_eq!(leading_sum("XX 2.9"), 25);
}

#[from_traces]
fn parity(n: u32) -> &'static str {
    #[op]
    fn even() {
        return "even";
    }
    #[op]
    fn odd() {
        return "odd";
    }
    flow! { start -> if n.is_multiple_of(2) { even } else { odd }; }
    trace! { parity(2) -> "even"; even; }
    trace! { parity(3) -> "odd"; odd; }
    "neither"
}

#[test]
fn every_path_may_return() {
    assert_eq!([parity(4), parity(5)], ["even", "odd"]);
}

#[from_traces(explore = false)]
#[track_caller]
fn is_called_on(line: u32) -> bool {
    let answer: bool = false;
    #[pred]
    fn is_there() -> bool {
        if line == 0 {
            return false;
        }
        std::panic::Location::caller().line() == line
    }
    #[op]
    fn ask() {
        answer = is_there();
    }
    trace! { is_called_on(0) -> false; ask; }
    answer
}

#[test]
fn a_predicate_with_return_keeps_track_of_the_caller() {
    assert!(is_called_on(line!()));
}
