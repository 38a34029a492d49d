//! Machines that commit baf2f63 has stored open whole, run on as they did there, and are written
//! back byte for byte.
//!
//! `released.txt` has what `record` gave at that commit, after each number of inputs.

use super::released_programs::{Subject, Visitor, record, visit_all};

struct Records(Vec<Vec<&'static str>>);

impl Visitor for Records {
    fn visit<M: Subject>(&mut self, name: &str, new: fn() -> M, inputs: &[u8]) {
        for cut in 0..=inputs.len() {
            let lines = self.0.remove(0);
            let [title, json, hex, ..] = lines[..] else { panic!("{lines:?}") };
            assert_eq!(title, format!("{name} after {cut}"));
            let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
            let bytes: Vec<_> = (0..hex.len()).step_by(2).map(byte).collect();

            let mut fresh = new();
            fresh.run(&inputs[..cut]);
            let opened =
                [serde_json::from_str(json).unwrap(), postcard::from_bytes(&bytes).unwrap()];
            for machine in opened.into_iter().chain([fresh]) {
                assert_eq!(record::<M>(machine, &inputs[cut..]), lines[1..], "{title}");
            }
        }
    }
}

#[test]
fn they_open_from_json_and_from_postcard() {
    let lines: Vec<_> = include_str!("released.txt").lines().filter(|it| !it.is_empty()).collect();
    let mut records = Records(lines.chunks(5).map(<[_]>::to_vec).collect());
    visit_all(&mut records);
    assert!(records.0.is_empty());
}
