//! Finds the floats of a value in its `Debug` text, which is the only view that every type offers.

/// The words, numbers, quoted texts and single other characters of `text`.
pub fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let token;
        (token, text) = text.split_at(token_length(text)?);
        Some(token)
    })
}

fn token_length(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    let is_in_word = |it: char| it.is_alphanumeric() || it == '_';
    let is_digit_at = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let is_number = is_digit_at(usize::from(first == '-'));
    let mut rest = text.char_indices().skip(1);
    if matches!(first, '"' | '\'') {
        while let Some((at, next)) = rest.next() {
            match next {
                '\\' => _ = rest.next(),
                _ if next == first => return Some(at + 1),
                _ => {}
            }
        }
        return Some(1);
    }
    let goes_on = |&(at, next): &(usize, char)| match next {
        '.' => is_number && is_digit_at(at + 1),
        '-' => is_number && text[..at].ends_with('e'),
        _ => is_in_word(next) && (is_number || is_in_word(first)),
    };
    Some(rest.find(|it| !goes_on(it)).map_or(text.len(), |it| it.0))
}

/// The value of a token that is a finite float, and no whole number.
pub fn float(token: &str) -> Option<f64> {
    token.parse().ok().filter(|_| token.contains(['.', 'e']))
}

pub fn has_nan(text: &str) -> bool {
    text.contains("NaN") && tokens(text).any(|it| it == "NaN")
}

/// Whether the three texts differ only in floats, with those of `value` between the other two.
pub fn is_between(value: &str, [low, high]: [&str; 2]) -> bool {
    let (mut low, mut high) = (tokens(low), tokens(high));
    let fits = tokens(value).all(|value| {
        let (Some(low), Some(high)) = (low.next(), high.next()) else { return false };
        match [value, low, high].map(float) {
            [Some(value), Some(low), Some(high)] => {
                low.min(high) <= value && value <= low.max(high)
            }
            _ => value == low && value == high,
        }
    });
    fits && low.next().is_none()
}

/// `text` with what `write` gives for the name of each constant in place of `NaN` and `inf`.
#[cfg(feature = "std")]
pub fn with_constants(text: &str, write: impl Fn(&str) -> String) -> String {
    let mut tokens = tokens(text).peekable();
    let mut written = String::new();
    while let Some(token) = tokens.next() {
        match token {
            _ if matches!(tokens.peek(), Some(&(":" | "("))) => written += token,
            "NaN" => written += &write("NAN"),
            "inf" => written += &write("INFINITY"),
            _ => written += token,
        }
    }
    written
}

/// `actual` with a `~` on each float that `expected` does not have, to as many digits as that has.
#[cfg(feature = "std")]
pub fn rounded(actual: &str, expected: &str) -> Option<String> {
    let mut stated = tokens(expected).filter(|it| float(it).is_some());
    let parts = tokens(actual).map(|token| {
        let Some(value) = float(token) else { return token.to_owned() };
        let Some(stated) = stated.next().filter(|&it| it != token) else { return token.to_owned() };
        let decimals = stated.split('e').next().and_then(|it| it.split_once('.'));
        let decimals = decimals.map_or(0, |it| it.1.len()).clamp(1, 6);
        match stated.contains('e') || value.abs() >= 1e16 {
            true => format!("~{value:.decimals$e}"),
            false => format!("~{value:.decimals$}"),
        }
    });
    Some(parts.collect()).filter(|it| it != actual)
}

#[cfg(test)]
mod tests {
    use super::{has_nan, is_between, rounded, with_constants};

    #[test]
    fn only_floats_may_differ() {
        let bounds = ["(-1.5e-7, 1.0..2.0, \"1.0\", 7)", "(-2.5e-7, 1.0..3.0, \"1.0\", 7)"];
        assert!(is_between("(-2e-7, 1.0..3.0, \"1.0\", 7)", bounds));
        assert!(!is_between("(2e-7, 1.0..3.0, \"1.0\", 7)", bounds));
        assert!(!is_between("(NaN, 1.0..3.0, \"1.0\", 7)", bounds));
        assert!(!is_between("(-2e-7, 1.0..3.0, \"1.00\", 7)", bounds));
        assert!(!is_between("(-2e-7, 1.0..3.0, \"1.0\", 7", bounds));
        assert!(!is_between("9007199254740993", ["9007199254740992"; 2]));
        assert!(is_between("[NaN, -0.0]", ["[NaN, 0.0]"; 2]));
    }

    #[test]
    fn a_text_is_no_float() {
        assert!(has_nan(r#"('"', NaN, "")"#));
        assert!(!has_nan(r#"("\" NaN", NaNa)"#));
        let written = with_constants(r#"P { inf: -inf, b: "NaN" }"#, |it| format!("f32::{it}"));
        assert_eq!(written, r#"P { inf: -f32::INFINITY, b: "NaN" }"#);
    }

    #[test]
    fn rounding_follows_the_trace() {
        let written = rounded("(1.41421, 2.5, 3.14e-9, 4)", "(1.41, 2.5, 3e-9, 4)");
        assert_eq!(written.as_deref(), Some("(~1.41, 2.5, ~3.1e-9, 4)"));
        assert_eq!(rounded("(2.5, 3)", "(2.5, 4)"), None);
    }
}
