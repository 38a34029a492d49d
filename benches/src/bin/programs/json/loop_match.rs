//! The tokenizer with a state variable.

use super::{Kind, Tokens};

#[rustfmt::skip]
#[derive(Clone, Copy)]
enum State {
    Between,
    Text, Escape, Hex0, Hex1, Hex2, Hex3,
    Minus, Zero, Integer, Point, Fraction, E, Sign, Exponent,
    T, Tr, Tru, F, Fa, Fal, Fals, N, Nu, Nul,
}

pub fn tokenize(text: &[u8]) -> Option<Tokens> {
    use State::*;

    let (mut state, mut at, mut tokens) = (Between, 0, Tokens::default());
    while let Some(&byte) = text.get(at) {
        let mut finish = |kind, end| {
            tokens.push(kind, end);
            Between
        };
        state = match (state, byte) {
            (Between, b' ' | b'\n' | b'\r' | b'\t') => Between,
            (Between, b'{' | b'}' | b'[' | b']' | b':' | b',') => finish(Kind::Mark, at + 1),
            (Between, b'"') => Text,
            (Between, b'-') => Minus,
            (Between, b't') => T,
            (Between, b'f') => F,
            (Between, b'n') => N,

            (Text, b'"') => finish(Kind::String, at + 1),
            (Text, b'\\') => Escape,
            (Text, b' '..) => Text,
            (Escape, b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't') => Text,
            (Escape, b'u') => Hex0,
            (Hex0, _) if byte.is_ascii_hexdigit() => Hex1,
            (Hex1, _) if byte.is_ascii_hexdigit() => Hex2,
            (Hex2, _) if byte.is_ascii_hexdigit() => Hex3,
            (Hex3, _) if byte.is_ascii_hexdigit() => Text,

            (Between | Minus, b'0') => Zero,
            (Between | Minus | Integer, b'0'..=b'9') => Integer,
            (Zero | Integer, b'.') => Point,
            (Point | Fraction, b'0'..=b'9') => Fraction,
            (Zero | Integer | Fraction, b'e' | b'E') => E,
            (E, b'+' | b'-') => Sign,
            (E | Sign | Exponent, b'0'..=b'9') => Exponent,
            (Zero | Integer | Fraction | Exponent, _) => {
                state = finish(Kind::Number, at);
                continue;
            }

            (T, b'r') => Tr,
            (Tr, b'u') => Tru,
            (F, b'a') => Fa,
            (Fa, b'l') => Fal,
            (Fal, b's') => Fals,
            (N, b'u') => Nu,
            (Nu, b'l') => Nul,
            (Tru | Fals, b'e') | (Nul, b'l') => finish(Kind::Word, at + 1),
            _ => return None,
        };
        at += 1;
    }
    match state {
        Between => {}
        Zero | Integer | Fraction | Exponent => tokens.push(Kind::Number, at),
        _ => return None,
    }
    Some(tokens)
}
