//! Rows that give a machine many inputs.

use std::ops::ControlFlow::{Break, Continue};

use from_traces::from_traces;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Bad;

const HELLO: &[u8] = b"5:hello,";

/// Only the first trace starts from the beginning. Each other edge is learned from the rows after a
/// message, which needs the guards of the traces below it.
#[from_traces(machine, strict)]
fn netstring() -> Result<(), Bad> {
    let (byte, left): (u8, u8) = (0, 0);

    #[op]
    fn read(input: u8) {
        byte = input;
    }

    #[op]
    fn digit() {
        left = left.checked_mul(10).and_then(|it| it.checked_add(byte - b'0')).ok_or(Bad)?;
    }

    #[op]
    fn data(input: u8) -> u8 {
        left -= 1;
        input
    }

    #[op]
    fn fail() {
        return Err(Bad);
    }

    #[pred]
    fn is_digit() -> bool {
        byte.is_ascii_digit()
    }

    #[pred]
    fn colon() -> bool {
        byte == b':'
    }

    #[pred]
    fn comma() -> bool {
        byte == b','
    }

    #[pred]
    fn empty() -> bool {
        left == 0
    }

    flow! { _ -> fail; data -> if empty() { read@last } else { data }; }

    trace! { netstring(); read@size(b'0'); #[by(is_digit)] digit; #[by()] read@size(..); }
    trace! { netstring() -> Ok(()); ..(b"2:hi") -> b"hi"; read@last(b','); }
    trace! { netstring(); ..(b"2:") -> []; data(b'h') -> b'h', left = 1; data(b'i') -> b'i', left = 0; read@last(..); }
    trace! { netstring(); ..(b"12"); read@size(b':'); data(..); }
    trace! { netstring(); ..(b"00") -> _; read@size(b':'); read@last(..); }

    trace! { netstring() -> Ok(()); ..(b"12:hello,\r\n\"\xff:1,") -> b"hello,\r\n\"\xff:1"; }
    trace! { netstring() -> Err(Bad); ..(b"1:ab") -> [97]; }
    trace! { netstring() -> Err(Bad); ..(b"256") -> b""; }
    trace! { netstring(); ..(b"200:"); ..([7; 150]) -> [7; 150]; ..(&[1, 2]) -> vec![_, 2]; }
    trace! { netstring() -> Ok(()); ..(HELLO) -> HELLO[2..7]; }
    trace! {
        let body: Vec<u8> = (0..200).collect();
        netstring() -> Ok(());
        read@size(b'2'); ..("00:".bytes()) -> []; ..(&body) -> body; read@last(b',');
    }

    Ok(())
}

#[test]
fn guards_are_learned_from_the_rows_after_a_message() {
    let decode = |input: &[u8]| {
        let mut body = Vec::new();
        (Netstring::new().feed(input, |byte| body.push(byte)).unwrap(), body)
    };
    assert_eq!(decode(b"3:a,c,"), (Break(Ok(())), b"a,c".to_vec()));
    assert_eq!(decode(b"0:,"), (Break(Ok(())), vec![]));
    assert_eq!(decode(b"10:ab"), (Continue(()), b"ab".to_vec()));
    assert_eq!(decode(b"1:a:"), (Break(Err(Bad)), b"a".to_vec()));
    assert_eq!(decode(b"1,"), (Break(Err(Bad)), vec![]));
}

/// The same program, checked in the probe and in tests.
macro_rules! words {
    ($name:ident, $($options:tt)*) => {
        /// Its outputs borrow, and one comes before the first input.
        #[from_traces(machine, $($options)*)]
        fn $name() {
            let (word, last): (String, char) = (String::new(), ' ');

            #[op]
            fn greet() -> &str {
                "go"
            }

            #[op]
            fn read(input: char) {
                last = input;
            }

            #[op]
            fn push() {
                word.push(last);
            }

            #[op]
            fn emit() -> &str {
                &word
            }

            #[op]
            fn clear() {
                word.clear();
            }

            flow! { read -> match last { '.' => end, ' ' => emit, _ => push }; }

            trace! { $name(); greet -> "go"; read('a'); push; read(' '); emit -> "a"; clear; read('.'); }
            trace! { $name(); ..("né à ") -> ["go", "né", "à"]; }
            trace! { $name() -> (); ..("a b.") -> ["go", "a"]; }
            trace! { $name(); greet -> _; read('a'); ..(['b', ' ']) -> ["ab"]; read(..); }
            trace! { $name(); ..; read('a'); push word = "a"; ..("bc"); read('d'); push word = "abcd"; ..; read(..); }
            trace! { $name(); ..("ab ".repeat(2).chars()) -> "go ab ab".split(' ').collect::<Vec<_>>(); ..(['a'; 10 * 30]) -> []; }
            trace! {
                let (letter, whole) = ('x', String::from("xx"));
                $name();
                ..([letter, letter, ' ']) -> [_, whole];
            }
        }
    };
}

words!(probed,);
words!(tested, check = "test");

#[test]
fn a_message_has_the_outputs_that_feed_gives() {
    let (mut probed, mut tested) = (Vec::new(), Vec::new());
    let mut machine = Probed::new(|word| probed.push(word.to_owned()));
    assert_eq!(
        machine.feed("né à ".chars(), |word| probed.push(word.to_owned())),
        Ok(Continue(()))
    );
    let mut machine = Tested::new(|word| tested.push(word.to_owned()));
    assert_eq!(machine.feed("a b.".chars(), |word| tested.push(word.to_owned())), Ok(Break(())));
    assert_eq!(probed, ["go", "né", "à"]);
    assert_eq!(tested, ["go", "a"]);
}

const UNIT: &str = "m";

/// Inputs and outputs differ in type.
#[from_traces(machine, inspect)]
fn scale() {
    let (name, factor): (String, f64);

    #[op]
    fn unit(input: String) {
        name = input;
    }

    #[op]
    fn by(input: f64) -> f64 {
        factor = input;
        factor.sqrt()
    }

    #[op]
    fn read_byte(input: u8) -> String {
        format!("{}{name}", f64::from(input) * factor)
    }

    trace! { scale(); unit("g".into()); by(1.0) -> 1.0; read_byte(1) -> "1g"; read_byte(..); }
    trace! { scale();
        ..([ScaleInput::Unit(UNIT.into()), ScaleInput::By(2.0), ScaleInput::ReadByte(3)])
            -> [ScaleOutput::By(~1.41), ScaleOutput::ReadByte("6m")];
        ..(b"\x01\x02") -> [_, ReadByte("4m")];
    }
}

#[test]
fn items_of_mixed_types_name_their_operations() {
    let mut outputs = Vec::new();
    let inputs = [ScaleInput::Unit("s".to_owned()), ScaleInput::By(4.0), ScaleInput::ReadByte(3)];
    Scale::new().feed(inputs, |output| outputs.push(output)).unwrap();
    assert_eq!(outputs, [ScaleOutput::By(2.0), ScaleOutput::ReadByte("12s".to_owned())]);
}

#[from_traces(machine)]
fn pairs<T>() {
    let first: T;

    #[op]
    fn one(input: T) {
        first = input;
    }

    #[op]
    fn two(input: T) -> (T, T) {
        (first, input)
    }

    trace! { pairs(); one(1); two(2) -> (1, 2); one(..); }
    trace! { pairs(); ..([vec![1], vec![], vec![3]]) -> [(vec![1], vec![])]; two(vec![4]) -> (vec![3], vec![4]); ..([vec![5]]) -> []; }
    trace! { pairs(); ..(1..=4) -> [1, 3].map(|it| (it, it + 1)); }
    trace! { pairs(); ..("abcd") -> [('a', 'b'), ('c', 'd')]; }
}

#[test]
fn operations_share_the_inputs_of_a_message() {
    let mut outputs = Vec::new();
    Pairs::new().feed([1, 2, 3], |pair: (i32, i32)| outputs.push(pair));
    assert_eq!(outputs, [(1, 2)]);
}

#[from_traces(machine)]
fn repeater() {
    #[op]
    fn repeat(input: u8, output: impl FnMut(u8)) {
        std::iter::repeat_n(input, input.into()).for_each(output);
    }

    trace! { repeater(); repeat(2) -> [2, 2]; repeat(..); }
    trace! { repeater(); ..([3, 0, 1]) -> [3, 3, 3, 1]; repeat(2) -> [2, 2]; ..(0..3) -> [1, 2, 2].to_vec(); }
}

#[test]
fn a_message_sees_each_value_that_a_step_hands_out() {
    let mut outputs = Vec::new();
    Repeater::new().feed([3, 0, 1], |byte| outputs.push(byte));
    assert_eq!(outputs, [3, 3, 3, 1]);
}

#[test]
fn a_page_shows_a_message_as_it_is_written() {
    let page = Scale::program().to_html();
    assert!(page.contains(r"..(b&#34;\x01\x02&#34;) -&gt; [_, ReadByte("));
    let edge = Scale::program().edge("read_byte", "read_byte").map(|it| it.witnesses().len());
    assert_eq!(edge, Some(1));
}
