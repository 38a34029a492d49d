//! Splits JSON into tokens. It does not check how they nest.

mod by_hand;
mod loop_match;
mod traced;

use crate::case::{BY_HAND, Case, LOOP_MATCH, TEXT_SIZE, TRACED, Way, agreed};
use crate::random::Random;

type Tokenize = fn(&[u8]) -> Option<Tokens>;

const WAYS: &[Way<Tokenize>] =
    &[(TRACED, traced::tokenize), (BY_HAND, by_hand::tokenize), (LOOP_MATCH, loop_match::tokenize)];

#[derive(Clone, Copy)]
pub enum Kind {
    Mark,
    String,
    Number,
    Word,
}

/// Stands in for a list of tokens, whose allocation would hide the tokenizer's own cost.
#[derive(Debug, Default, PartialEq)]
pub struct Tokens {
    digest: usize,
}

impl Tokens {
    fn push(&mut self, kind: Kind, end: usize) {
        self.digest = self.digest.rotate_left(5) ^ (4 * end + kind as usize);
    }
}

pub fn check() {
    let pieces = r#"" " " \ \u 0 1 9 aF 00e9 - + . e E { ] , true false null tru fals nul n t /"#;
    let pieces: Vec<_> = pieces.split(' ').chain([" ", "\n", "é"]).collect();
    let (random, mut accepted) = (&mut Random(5), 0);
    for _ in 0..300_000 {
        let text = random.some(&pieces, 7).concat();
        accepted += agreed(WAYS, &text, |tokenize| tokenize(text.as_bytes())).iter().count();
    }
    assert!(accepted > 10_000);
    let Document { text, tokens } = document();
    assert_eq!(traced::tokenize(text.as_bytes()), Some(tokens));
}

pub fn case() -> Case {
    let text = document().text;
    Case::new("JSON tokens", WAYS, move |tokenize| tokenize(text.as_bytes()))
}

#[derive(Default)]
struct Document {
    text: String,
    tokens: Tokens,
}

impl Document {
    fn add(&mut self, kind: Kind, token: &str) {
        self.text += token;
        self.tokens.push(kind, self.text.len());
    }
}

/// Indented objects with values of every kind.
fn document() -> Document {
    let (random, mut it) = (&mut Random(6), Document::default());
    while it.text.len() < TEXT_SIZE {
        it.add(Kind::Mark, "{");
        for left in (0..3 + random.below(6)).rev() {
            it.add(Kind::String, &format!("\n    \"{}\"", random.word()));
            it.add(Kind::Mark, ":");
            let (number, words) = (random.below(100_000), random.words(6));
            match random.below(10) {
                0 => it.add(Kind::Word, random.pick(&[" true", " false", " null"])),
                1 => it.add(Kind::Number, &format!(" -{number}.25e+{}", random.below(20))),
                2 => it.add(Kind::Number, &format!(" 0.{number}")),
                3 | 4 => it.add(Kind::Number, &format!(" {number}")),
                5 => it.add(Kind::String, &format!(r#" "{words}\n\u00e9""#)),
                _ => it.add(Kind::String, &format!(r#" "{words}""#)),
            }
            it.add(Kind::Mark, if left == 0 { "\n}" } else { "," });
        }
    }
    it
}
