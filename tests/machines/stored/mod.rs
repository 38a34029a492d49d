//! A paused machine through serde. The texts and bytes here are a format that users have stored, so
//! they must open in every release: add to them, but never change them.

mod arrays;
mod attributes;
mod fingerprints;
mod released;
mod released_programs;

use std::ops::ControlFlow::{Break, Continue};

use from_traces::from_traces;
use serde::{Deserialize, Serialize};

/// A name, then digits up to a full stop. Gives the name and how often each of 0 to 2 occurs.
#[from_traces(machine)]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
fn tally() -> (String, [u8; 3]) {
    let counts: [u8; 3] = [0; 3];
    let (name, symbol): (String, char);
    let seen: u32 = 0;

    #[op]
    fn read(input: char) {
        symbol = input;
    }
    #[op]
    fn greet(input: String) {
        name = input;
    }
    #[op]
    fn count() {
        counts[symbol as usize % 3] += 1;
        seen += 1;
    }
    #[pred]
    fn stop() -> bool {
        symbol == '.'
    }

    trace! { tally() -> ("a".into(), [0, 1, 0]); greet("a".into()); read('1'); count seen = 1; read('.'); }

    (name, counts)
}

fn paused() -> Tally {
    let mut tally = Tally::new();
    let inputs =
        [TallyInput::Greet("Ada".to_owned()), TallyInput::Read('2'), TallyInput::Read('0')];
    assert_eq!(tally.feed(inputs), Ok(Continue(())));
    tally
}

fn finish(mut tally: Tally) {
    let result = tally.feed("2.".chars().map(TallyInput::Read));
    assert_eq!(result, Ok(Break(("Ada".to_owned(), [1, 0, 2]))));
    assert_eq!(
        serde_json::to_string(&tally).unwrap(),
        r#"{"paused":"__Finished","counts":[1,0,2]}"#
    );
}

#[test]
fn as_json() {
    const STORED: &str = r#"{"paused":{"Read":{"name":"Ada","seen":2}},"counts":[1,0,1]}"#;
    assert_eq!(serde_json::to_string(&paused()).unwrap(), STORED);
    finish(serde_json::from_str(STORED).unwrap());
}

#[test]
fn in_a_format_that_goes_by_position() {
    const STORED: &[u8] = b"\x00\x03Ada\x02\x01\x00\x01";
    assert_eq!(postcard::to_allocvec(&paused()).unwrap(), STORED);
    finish(postcard::from_bytes(STORED).unwrap());
    assert_eq!(postcard::from_bytes(b"\x01\x00\x00\x00\x00"), Ok(Tally::new()));
}
