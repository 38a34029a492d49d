//! The tokenizer as a function for each kind of token.

use super::{Kind, Tokens};

pub fn tokenize(text: &[u8]) -> Option<Tokens> {
    let (mut at, mut tokens) = (0, Tokens::default());
    while let Some(&first) = text.get(at) {
        at += 1;
        let kind;
        (kind, at) = match first {
            b' ' | b'\n' | b'\r' | b'\t' => continue,
            b'{' | b'}' | b'[' | b']' | b':' | b',' => (Kind::Mark, at),
            b'"' => (Kind::String, string(text, at)?),
            b'-' => (Kind::Number, number(text, at)?),
            b'0'..=b'9' => (Kind::Number, number(text, at - 1)?),
            b't' => (Kind::Word, word(text, at, b"rue")?),
            b'f' => (Kind::Word, word(text, at, b"alse")?),
            b'n' => (Kind::Word, word(text, at, b"ull")?),
            _ => return None,
        };
        tokens.push(kind, at);
    }
    Some(tokens)
}

fn string(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += match text.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => match text.get(at + 1)? {
                b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => 2,
                b'u' if text.get(at + 2..at + 6)?.iter().all(u8::is_ascii_hexdigit) => 6,
                _ => return None,
            },
            b' '.. => 1,
            _ => return None,
        };
    }
}

#[inline(always)]
fn number(text: &[u8], mut at: usize) -> Option<usize> {
    at = if *text.get(at)? == b'0' { at + 1 } else { digits(text, at)? };
    if text.get(at) == Some(&b'.') {
        at = digits(text, at + 1)?;
    }
    if let Some(b'e' | b'E') = text.get(at) {
        let is_signed = matches!(text.get(at + 1), Some(b'+' | b'-'));
        at = digits(text, at + 1 + usize::from(is_signed))?;
    }
    Some(at)
}

fn digits(text: &[u8], start: usize) -> Option<usize> {
    let mut at = start;
    while text.get(at).is_some_and(u8::is_ascii_digit) {
        at += 1;
    }
    (at > start).then_some(at)
}

fn word(text: &[u8], at: usize, rest: &[u8]) -> Option<usize> {
    text[at..].starts_with(rest).then_some(at + rest.len())
}
