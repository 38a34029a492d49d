//! Operations that hand out any number of values, and machines inside machines.

use std::ops::ControlFlow::{Break, Continue};

use from_traces::from_traces;

/// Expands pairs of a count and a byte. Its guards are written.
#[from_traces(machine, inspect)]
#[derive(Clone, Debug)]
fn runs() {
    let times: u8;
    #[op]
    fn count(input: u8) {
        times = input;
    }
    #[op]
    fn repeat(input: u8, output: impl FnMut(u8)) {
        std::iter::repeat_n(input, times.into()).for_each(output);
    }
    flow! { start | repeat -> count; count -> repeat; }
    trace! { runs(); count(2); repeat(7) -> [7, 7]; count(0); repeat(1) -> []; count(..); }
    trace! { runs(); count(3); repeat(b'a') -> b"aaa"; count(2); repeat(1) -> [_, 1]; count(9); repeat(0) -> _; count(..); }
}

/// Hands out each line as a borrow. Its guards are inferred.
#[from_traces(machine)]
#[derive(Clone, Debug)]
fn lines() {
    let byte: u8;
    let mut line: Vec<u8> = Vec::new();
    #[op]
    fn read(input: u8) {
        byte = input;
    }
    #[op]
    fn keep() {
        line.push(byte);
    }
    #[op]
    fn deliver(mut output: impl FnMut(&[u8])) {
        output(&line);
        line.clear();
    }
    #[pred]
    fn ends() -> bool {
        byte == b'\n'
    }
    trace! { lines(); read(b'a'); keep; read(b'\n'); deliver -> [b"a"]; read(b'\n'); deliver -> [[]]; read(..); }
}

/// One machine drives another, which hands out through this one.
#[from_traces(machine, inspect)]
#[derive(Clone, Debug)]
fn packed_lines() {
    let mut runs: Runs = Runs::new();
    let mut lines: Lines = Lines::new();
    #[op]
    fn drive(input: u8, output: impl FnMut(&[u8])) {
        runs.resume(input, |byte| lines.resume(byte, &mut output));
    }
    trace! { packed_lines();
        drive(2) -> []; drive(b'a') -> []; drive(2) -> []; drive(b'\n') -> [b"aa", b""]; drive(..);
    }
    trace! { packed_lines(); ..(b"\x01a\x02\n\x01b") -> [b"a", b""]; drive(1) -> []; drive(b'\n') -> [b"b"]; drive(..); }
}

fn plain_packed_lines(inputs: &[u8]) -> Vec<Vec<u8>> {
    let pairs = inputs.chunks_exact(2);
    let text: Vec<u8> = pairs.flat_map(|pair| vec![pair[1]; pair[0].into()]).collect();
    let mut lines: Vec<_> = text.split(|&byte| byte == b'\n').map(<[u8]>::to_vec).collect();
    lines.pop();
    lines
}

#[test]
fn three_machines_agree_with_plain_code_at_every_cut() {
    let inputs = b"\x03a\x01b\x03\n\x00\n\x02c\x01\n\x01d";
    for cut in 0..=inputs.len() {
        let (mut machine, mut lines) = (PackedLines::new(), Vec::new());
        machine.feed(&inputs[..cut], |line| lines.push(line.to_vec()));
        assert_eq!(lines, plain_packed_lines(&inputs[..cut]));
        let mut machine = machine.clone();
        for &input in &inputs[cut..] {
            machine.resume(input, |line| lines.push(line.to_vec()));
        }
        assert_eq!(lines, [&b"aaab"[..], b"", b"", b"cc"]);
    }
}

#[test]
fn a_stop_lets_the_inner_machines_reach_their_pauses() {
    let (mut rest, mut lines) = (&b"\x01a\x02\n\x01b"[..], Vec::new());
    PackedLines::new().feed_slice(&mut rest, |line| {
        lines.push(line.to_vec());
        Break(())
    });
    assert_eq!((lines, rest), (vec![b"a".to_vec(), vec![]], &b"\x01b"[..]));
}

#[test]
fn recordings_and_steps_have_lists() {
    let recording = PackedLines::record(b"\x01a\x02\n", |_| {}).to_string();
    assert!(recording.contains("drive(97) -> [];"), "{recording}");
    assert!(recording.contains(r#"drive(10) -> [b"a", &[]];"#), "{recording}");

    let (mut steps, mut outputs) = (Vec::new(), Vec::new());
    let watch = |step: &from_traces::inspect::Step| steps.push(step.output().map(str::to_owned));
    Runs::watch([2, 5, 0, 5], |byte| outputs.push(byte), watch).map(drop).unwrap();
    assert_eq!(steps, [None, Some("[5, 5]".to_owned()), None, Some("[]".to_owned())]);
    assert_eq!(outputs, [5, 5]);
}

/// Its code needs another crate, so its probe is the real one, where `Lines` has no guards at first.
#[from_traces(machine, explore = true, strict)]
fn numbers() -> anyhow::Result<u32> {
    let mut lines: Lines = Lines::new();
    let mut sum: u32 = 0;
    #[op]
    fn drive(input: u8, output: &mut impl FnMut(u32)) {
        let mut parsed = Ok(0);
        lines.resume(input, |line| parsed = String::from_utf8_lossy(line).parse::<u8>());
        let number = anyhow::Context::context(parsed, "no number")?;
        (0..number.into()).for_each(&mut *output);
        sum += u32::from(number);
    }
    #[pred]
    fn enough() -> bool {
        sum > 3
    }
    trace! { numbers() -> _; drive(b'2') -> []; drive(b'\n') -> [0, 1]; drive(b'3') -> []; drive(b'\n') -> [0, 1, 2]; }
    Ok(sum)
}

#[test]
fn a_machine_runs_in_the_real_crate() {
    let mut outputs = Vec::new();
    let result = Numbers::new().feed(b"1\n4\n9\n", |it| outputs.push(it));
    assert!(matches!(result, Ok(Break(Ok(5)))));
    assert_eq!(outputs, [0, 0, 1, 2, 3]);
}

/// The same for a function, and for a machine with written guards.
#[from_traces(explore = true, strict)]
fn expanded_length(mut pairs: &[u8]) -> anyhow::Result<usize> {
    let (mut runs, mut length) = (Runs::new(), 0);
    #[op]
    fn expand() {
        runs.feed_slice(&mut pairs, |_| length += 1);
    }
    #[op]
    fn refuse() {
        return Err(anyhow::Error::msg("a count without its byte"));
    }
    #[pred]
    fn halfway() -> bool {
        runs.waiting_in() == Some(RunsState::Repeat)
    }
    trace! { expanded_length(&[2, 7]).ok() -> Some(2); expand length = 2; }
    trace! { expanded_length(&[2]).ok() -> None; expand; refuse; }
    Ok(length)
}

#[from_traces]
fn count_lines(text: &[u8]) -> usize {
    let (mut lines, mut at, mut count) = (Lines::new(), 0, 0);
    #[op]
    fn step() {
        lines.resume(text[at], |_| count += 1);
        at += 1;
    }
    #[pred]
    fn done() -> bool {
        at == text.len()
    }
    trace! { count_lines(b"") -> 0; }
    trace! { count_lines(b"a\n") -> 1; step at = 1; step at = 2, count = 1; }
    count
}

#[test]
fn a_function_uses_a_machine() {
    assert_eq!(count_lines(b"a\n\nbc\nd"), 3);
    assert_eq!(expanded_length(&[3, 0, 4, 0]).ok(), Some(7));
    assert!(expanded_length(&[3, 0, 4]).is_err());
}

#[derive(Debug, PartialEq)]
enum Sign {
    Hello,
    Bye,
}

macro_rules! leave_if {
    ($condition:expr, $result:expr) => {
        if $condition {
            return $result;
        }
    };
}

/// Has mixed outputs, some before the first pause and some just before it leaves.
#[from_traces(machine)]
fn halves(greetings: usize) -> Option<u8> {
    let value: f64;
    #[op]
    fn greet(output: impl FnMut(Sign)) {
        (0..greetings).for_each(|_| output(Sign::Hello));
    }
    #[op]
    fn split(input: f64, output: impl FnMut(f64)) {
        output(input / 3.0);
        leave_if!(input < 0.0, Some(1));
        value = (input > 0.0).then_some(input)?;
        output(f64::NAN);
    }
    #[op]
    fn whole() -> u8 {
        value as u8
    }
    #[op]
    fn part(output: impl FnMut(Sign)) {
        output(Sign::Bye);
        return Some(2);
    }
    flow! { start -> greet; greet -> split; split -> whole; whole -> part; }
    trace! { halves(2) -> Some(2);
        greet -> [Sign::Hello, Sign::Hello]; split(1.0) -> [~0.33, f64::NAN]; whole -> 1; part -> [Sign::Bye];
    }
    trace! { let third = -1.0; halves(0) -> Some(1); greet -> []; split(-3.0) -> [third]; }
    trace! { halves(0) -> None; ..; split(0.0) -> [0.0]; }
}

#[test]
fn outputs_may_be_mixed_and_come_before_the_first_pause_or_an_exit() {
    let mut outputs = Vec::new();
    let mut machine = Halves::new(1, |it| outputs.push(it));
    assert_eq!(machine.resume(-6.0, |it| outputs.push(it)), Ok(Break(Some(1))));
    assert_eq!(outputs, [HalvesOutput::Greet(Sign::Hello), HalvesOutput::Split(-2.0)]);

    let mut machine = Halves::new(0, |_| panic!());
    assert_eq!(machine.feed([0.0; 0], |_| panic!()), Ok(Continue(())));
    assert_eq!(machine.feed([6.0], |it| outputs.push(it)), Ok(Break(Some(2))));
    assert_eq!(outputs[4..], [HalvesOutput::Whole(6), HalvesOutput::Part(Sign::Bye)]);
}

fn plain_digits(inputs: &[u8]) -> Vec<char> {
    inputs.iter().map(u8::to_string).collect::<String>().chars().collect()
}

#[from_traces(machine, reference = plain_digits, strict)]
fn digits() {
    #[op]
    fn write(number: u8, output: impl FnMut(char)) {
        let places = [100, 10, 1].into_iter().filter(|&place| place == 1 || number >= place);
        places.map(|place| char::from(b'0' + number / place % 10)).for_each(output);
    }
    trace! { digits(); write(0) -> ['0']; write(42) -> ['4', '2']; write(..); }
}

#[from_traces(machine, check = "test")]
fn words() {
    #[op]
    fn split(input: &str, output: impl FnMut(&str)) {
        let lower = input.to_lowercase();
        lower.split_whitespace().for_each(&mut output);
    }
    flow! { start | split -> split; }
    trace! { words(); split("A bc") -> ["a", "bc"]; split(" ") -> []; split(..); }
}

#[test]
fn machines_with_a_reference_or_with_tests_run() {
    let mut text = String::new();
    Digits::new().feed([205, 7], |digit| text.push(digit));
    Words::new().resume("X Y", |word| text += word);
    assert_eq!(text, "2057xy");
}
