//! Keeps the user's text from becoming markup.

use std::fmt::{self, Display, Write};

/// Text for HTML or SVG, in an element or a quoted attribute. It has no line break, as a blank line
/// would hand what follows to Markdown.
pub struct Text<'a>(pub &'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' | '\'' | '`' | '|' | '\n' | '\t' => write!(f, "&#{};", u32::from(letter)),
            '\r' => Ok(()),
            _ => f.write_char(printable(letter)),
        })
    }
}

/// XML has no way to write a control character.
pub fn printable(letter: char) -> char {
    if letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}') {
        '\u{fffd}'
    } else {
        letter
    }
}

/// A doc comment as HTML. Of Markdown, only `code` between single backticks is understood.
pub fn prose(doc: &str) -> String {
    let doc = doc.split_whitespace().collect::<Vec<_>>().join(" ");
    if doc.contains("``") || doc.matches('`').count() % 2 == 1 {
        return Text(&doc).to_string();
    }
    let parts = doc.split('`').map(Text).enumerate();
    parts
        .map(|(at, it)| if at % 2 == 1 { format!("<code>{it}</code>") } else { it.to_string() })
        .collect()
}

/// One of our own style sheets or scripts, without blank lines and indentation.
pub fn asset(text: &str) -> String {
    text.lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .flat_map(|line| [line, "\n"])
        .collect()
}

pub fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// Like `write!` on a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => { $out.push_str(&format!($($format)*)) };
}
pub(super) use put;
