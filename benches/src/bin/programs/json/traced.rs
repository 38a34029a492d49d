//! The tokenizer as a graph of 31 states.

use from_traces::from_traces;

use super::{Kind, Tokens};

#[from_traces]
pub fn tokenize(text: &[u8]) -> Option<Tokens> {
    let at: usize = 0;
    let tokens = Tokens::default();

    #[op]
    fn take() {
        at += 1;
    }

    #[op]
    fn mark() {
        at += 1;
        tokens.push(Kind::Mark, at);
    }

    #[op]
    fn string() {
        at += 1;
        tokens.push(Kind::String, at);
    }

    #[op]
    fn word() {
        at += 1;
        tokens.push(Kind::Word, at);
    }

    /// Only the byte after a number shows that it is over, so this takes none.
    #[op]
    fn number() {
        tokens.push(Kind::Number, at);
    }

    #[op]
    fn reject() {
        return None;
    }

    flow! {
        start | take@space | mark | string | word | number -> match text.get(at) {
            None => end,
            Some(b' ' | b'\n' | b'\r' | b'\t') => take@space,
            Some(b'{' | b'}' | b'[' | b']' | b':' | b',') => mark,
            Some(b'"') => take@text,
            Some(b'-') => take@minus,
            Some(b'0') => take@zero,
            Some(b'1'..=b'9') => take@integer,
            Some(b't') => take@t,
            Some(b'f') => take@f,
            Some(b'n') => take@n,
            Some(_) => reject,
        };

        take@text -> match text.get(at) {
            Some(b'"') => string,
            Some(b'\\') => take@escape,
            Some(b' '..) => take@text,
            _ => reject,
        };
        take@escape -> match text.get(at) {
            Some(b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't') => take@text,
            Some(b'u') => take@hex0,
            _ => reject,
        };
        take@hex0 -> if hex() { take@hex1 } else { reject };
        take@hex1 -> if hex() { take@hex2 } else { reject };
        take@hex2 -> if hex() { take@hex3 } else { reject };
        take@hex3 -> if hex() { take@text } else { reject };

        take@minus -> match text.get(at) {
            Some(b'0') => take@zero,
            Some(b'1'..=b'9') => take@integer,
            _ => reject,
        };
        take@integer -> if digit() { take@integer } else { after_integer };
        take@zero -> after_integer;
        let after_integer =
            if text.get(at) == Some(&b'.') { take@point } else { after_fraction };
        take@point -> if digit() { take@fraction } else { reject };
        take@fraction -> if digit() { take@fraction } else { after_fraction };
        let after_fraction = match text.get(at) { Some(b'e' | b'E') => take@e, _ => number };
        take@e -> match text.get(at) { Some(b'+' | b'-') => take@sign, _ => after_sign };
        take@sign -> after_sign;
        let after_sign = if digit() { take@exponent } else { reject };
        take@exponent -> if digit() { take@exponent } else { number };

        take@t -> if text.get(at) == Some(&b'r') { take@tr } else { reject };
        take@tr -> if text.get(at) == Some(&b'u') { take@tru } else { reject };
        take@f -> if text.get(at) == Some(&b'a') { take@fa } else { reject };
        take@fa -> if text.get(at) == Some(&b'l') { take@fal } else { reject };
        take@fal -> if text.get(at) == Some(&b's') { take@fals } else { reject };
        take@tru | take@fals -> if text.get(at) == Some(&b'e') { word } else { reject };
        take@n -> if text.get(at) == Some(&b'u') { take@nu } else { reject };
        take@nu -> if text.get(at) == Some(&b'l') { take@nul } else { reject };
        take@nul -> if text.get(at) == Some(&b'l') { word } else { reject };

        unwitnessed take@space | mark | string | word | number -> end: "as from start";
        unwitnessed take@space | mark | string | word | number -> take@space: "as from start";
        unwitnessed take@space | mark | string | word | number -> mark: "as from start";
        unwitnessed take@space | mark | string | word | number -> take@text: "as from start";
        unwitnessed take@space | mark | string | word | number -> take@minus: "as from start";
        unwitnessed take@space | mark | string | word | number -> take@zero: "as from start";
        unwitnessed take@space | mark | string | word | number -> take@integer: "as from start";
        unwitnessed take@space | mark | string | word | number -> take@t: "as from start";
        unwitnessed take@space | mark | string | word | number -> take@f: "as from start";
        unwitnessed take@space | mark | string | word | number -> take@n: "as from start";
        unwitnessed take@space | mark | string | word | number -> reject: "as from start";
        unwitnessed take@escape | take@hex0 | take@hex1 | take@hex2 | take@hex3
            | take@minus | take@point | take@e | take@sign
            | take@t | take@tr | take@tru | take@f | take@fa | take@fal | take@fals
            | take@n | take@nu | take@nul -> reject: "cut short, like a string";
    }

    #[pred]
    fn digit() -> bool {
        text.get(at).is_some_and(u8::is_ascii_digit)
    }

    #[pred]
    fn hex() -> bool {
        text.get(at).is_some_and(u8::is_ascii_hexdigit)
    }

    trace! { tokenize(b"") -> Some(Tokens::default()); }
    trace! { tokenize(b"?") -> None; reject; }
    trace! { tokenize(b" ") -> Some(Tokens::default()); take@space; ..; }
    trace! { tokenize(b"{") -> Some(Tokens { digest: 4 }); mark; ..; }
    trace! { tokenize(b"\"") -> None; take@text; reject; }
    trace! { tokenize(br#""a\n\u00e9""#) -> _;
        take@text; take@text; take@escape; take@text;
        take@escape; take@hex0; take@hex1; take@hex2; take@hex3; take@text; string; ..;
    }
    trace! { tokenize(b"true") -> _; take@t; take@tr; take@tru; word; ..; }
    trace! { tokenize(b"false") -> _; take@f; take@fa; take@fal; take@fals; word; ..; }
    trace! { tokenize(b"null") -> _; take@n; take@nu; take@nul; word; ..; }
    trace! { tokenize(b"0") -> _; take@zero; number; ..; }
    trace! { tokenize(b"12") -> _; take@integer; take@integer; number; ..; }
    trace! { tokenize(b"0e12") -> _; take@zero; take@e; take@exponent; take@exponent; number; ..; }
    trace! { tokenize(b"1e+2") -> _; take@integer; take@e; take@sign; take@exponent; ..; }
    trace! { tokenize(b"-0.5") -> _; take@minus; take@zero; take@point; take@fraction; number; ..; }
    trace! { tokenize(b"-1.25e3") -> _;
        take@minus; take@integer; take@point; take@fraction; take@fraction; take@e; ..;
    }

    Some(tokens)
}
