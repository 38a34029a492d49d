//! Splits source text into tokens.
//!
//! The compiler's lexer is out of the question: it knows no offsets on stable Rust, and reports its
//! errors as the user's. This one accepts anything.

use std::ops::Range;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Kind {
    Word,
    Literal,
    Lifetime,
    Punct(u8),
    /// A bracket, and the index of its partner.
    Open(u8, usize),
    Close,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

pub struct File {
    /// `None` for code that this macro wrote.
    pub path: Option<PathBuf>,
    pub text: String,
    /// A slice is indexed without a call, even in an unoptimized build.
    pub tokens: Box<[Token]>,
}

impl File {
    pub fn new(path: Option<PathBuf>, text: String) -> Self {
        let text = text.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(text);
        File { path, tokens: lex(text.as_bytes()).into(), text }
    }

    pub fn kind(&self, at: usize) -> Kind {
        if at < self.tokens.len() { self.tokens[at].kind } else { Kind::Close }
    }

    pub fn token(&self, at: usize) -> &str {
        if at >= self.tokens.len() {
            return "";
        }
        let Token { start, end, .. } = self.tokens[at];
        &self.text[start..end]
    }

    /// Quicker to match than [`Self::token`].
    pub fn bytes_of(&self, at: usize) -> &[u8] {
        let Token { start, end, .. } = self.tokens[at];
        &self.text.as_bytes()[start..end]
    }

    /// The word at `at` without `r#`, or nothing.
    pub fn word(&self, at: usize) -> &str {
        let Kind::Word = self.kind(at) else { return "" };
        let word = self.token(at);
        if let [b'r', b'#', ..] = word.as_bytes() { &word[2..] } else { word }
    }

    pub fn is(&self, at: usize, symbol: u8) -> bool {
        matches!(self.kind(at), Kind::Punct(it) | Kind::Open(it, _) if it == symbol)
    }

    pub fn is_path_separator(&self, at: usize) -> bool {
        self.is(at, b':')
            && self.is(at + 1, b':')
            && self.tokens[at].end == self.tokens[at + 1].start
    }

    /// The token after the one at `at`, or after its whole group.
    pub fn skip(&self, at: usize) -> usize {
        match self.kind(at) {
            Kind::Open(_, close) => close + 1,
            _ => at + 1,
        }
    }

    /// The tokens inside the group at `at`.
    pub fn inside(&self, at: usize) -> Range<usize> {
        at + 1..(self.skip(at) - 1).max(at + 1)
    }

    /// The parts of `range` between its own commas.
    pub fn commas(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let (mut parts, mut start, mut at) = (Vec::new(), range.start, range.start);
        while start < range.end {
            if at >= range.end || self.is(at, b',') {
                parts.push(start..at.min(range.end));
                start = at + 1;
            }
            at = self.skip(at);
        }
        parts
    }

    pub fn bytes(&self, tokens: Range<usize>) -> Range<usize> {
        let end = tokens.end.min(self.tokens.len());
        if tokens.start < end {
            self.tokens[tokens.start].start..self.tokens[end - 1].end
        } else {
            0..0
        }
    }

    pub fn slice(&self, tokens: Range<usize>) -> &str {
        &self.text[self.bytes(tokens)]
    }

    pub fn has_word(&self, mut tokens: Range<usize>, word: &str) -> bool {
        tokens.any(|at| self.word(at) == word)
    }

    pub fn string(&self, at: usize) -> Option<String> {
        let is_literal = self.kind(at) == Kind::Literal;
        Some(syn::parse_str::<syn::LitStr>(is_literal.then(|| self.token(at))?).ok()?.value())
    }
}

fn lex(text: &[u8]) -> Vec<Token> {
    let (mut tokens, mut open): (Vec<Token>, Vec<usize>) = (Vec::new(), Vec::new());
    let is_shebang = text.starts_with(b"#!") && !text[2..].trim_ascii_start().starts_with(b"[");
    let mut at = if is_shebang { line_end(text, 0) } else { 0 };
    while at < text.len() {
        let (start, byte) = (at, text[at]);
        at += 1;
        let next = if at < text.len() { text[at] } else { 0 };
        let kind = match byte {
            b' ' | b'\t'..=b'\r' => continue,
            b'/' if next == b'/' || next == b'*' => {
                at = if next == b'/' { line_end(text, at) } else { comment_end(text, at + 1) };
                continue;
            }
            b'(' | b'[' | b'{' => {
                open.push(tokens.len());
                Kind::Open(byte, tokens.len())
            }
            b')' | b']' | b'}' => {
                let close = tokens.len();
                if let Some(Kind::Open(_, partner)) = open.pop().map(|open| &mut tokens[open].kind)
                {
                    *partner = close;
                }
                Kind::Close
            }
            b'"' => {
                at = quote_end(text, at, b'"');
                Kind::Literal
            }
            b'\'' => {
                let end = word_end(text, at);
                let is_lifetime = end > at && text.get(end) != Some(&b'\'');
                at = if is_lifetime { end } else { quote_end(text, at, b'\'') };
                if is_lifetime { Kind::Lifetime } else { Kind::Literal }
            }
            b'0'..=b'9' => {
                at = word_end(text, at);
                Kind::Literal
            }
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | 128.. => {
                let kind;
                (kind, at) = word(text, start);
                kind
            }
            _ => Kind::Punct(byte),
        };
        tokens.push(Token { kind, start, end: at.min(text.len()) });
    }
    tokens
}

/// A word, or a literal with a prefix, and where it ends.
fn word(text: &[u8], start: usize) -> (Kind, usize) {
    let end = word_end(text, start);
    if end == text.len() || !matches!(text[end], b'"' | b'\'' | b'#') {
        return (Kind::Word, end);
    }
    let hashes = text[end..].iter().take_while(|&&byte| byte == b'#').count();
    match (&text[start..end], text.get(end + hashes)) {
        (b"r" | b"br" | b"cr", Some(b'"')) => {
            let closing = [&b"\""[..], &text[end..end + hashes]].concat();
            let body = end + hashes + 1;
            let length = text[body..].windows(closing.len()).position(|it| it == closing);
            (Kind::Literal, length.map_or(text.len(), |length| body + length + closing.len()))
        }
        (b"r", _) if hashes == 1 => (Kind::Word, word_end(text, end + 1)),
        (b"b" | b"c", Some(&quote)) if hashes == 0 => {
            (Kind::Literal, quote_end(text, end + 1, quote))
        }
        _ => (Kind::Word, end),
    }
}

fn word_end(text: &[u8], mut at: usize) -> usize {
    while at < text.len()
        && matches!(text[at], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 128..)
    {
        at += 1;
    }
    at
}

fn line_end(text: &[u8], mut at: usize) -> usize {
    while at < text.len() && text[at] != b'\n' {
        at += 1;
    }
    at
}

fn quote_end(text: &[u8], mut at: usize, quote: u8) -> usize {
    while at < text.len() && text[at] != quote {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    at + 1
}

fn comment_end(text: &[u8], mut at: usize) -> usize {
    let mut depth = 1;
    while depth > 0 && at + 1 < text.len() {
        match (text[at], text[at + 1]) {
            (b'/', b'*') => (depth, at) = (depth + 1, at + 2),
            (b'*', b'/') => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    if depth > 0 { text.len() } else { at }
}

#[cfg(test)]
mod tests {
    use super::File;

    #[test]
    fn brackets_in_literals_and_comments_do_not_count() {
        let text = r###"f<'a>('}', b'\'', "\"}", r#"}"}"#, 'é', r#type) /* } /* } */ } */ // }"###;
        let file = File::new(None, format!("\u{feff}{text}"));
        let tokens: Vec<_> = (0..file.tokens.len()).map(|at| file.token(at)).collect();
        assert_eq!(
            tokens.join(" "),
            r###"f < 'a > ( '}' , b'\'' , "\"}" , r#"}"}"# , 'é' , r#type )"###
        );
        assert_eq!(file.skip(4), tokens.len());
    }
}
