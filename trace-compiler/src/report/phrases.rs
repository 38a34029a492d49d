//! Parts of sentences.

use std::fmt::Display;

use crate::syntax::spelling::nearest;

/// Help for an unknown name: a likely slip, or else `otherwise`.
pub fn did_you_mean(name: &str, known: &[&str], otherwise: impl Display) -> String {
    match nearest(name, known) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => otherwise.to_string(),
    }
}

/// "`a`, `b` and `c`"
pub fn list(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| format!("`{item}`")).collect();
    match items.pop() {
        Some(last) if items.is_empty() => last,
        Some(last) => format!("{} {conjunction} {last}", items.join(", ")),
        None => String::new(),
    }
}

/// "1 cell", "2 cells"
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
