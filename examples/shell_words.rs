//! Splitting a command line into words: the module form, with named decisions and a gap.

use from_traces::from_traces;

#[from_traces]
mod shell {
    #[derive(Debug, PartialEq)]
    pub struct UnclosedQuote;

    /// Splits `line` at whitespace, except between single quotes.
    #[program]
    pub fn split(line: &str) -> Result<Vec<String>, UnclosedQuote> {
        let rest: &str = line.trim_start();
        let word: String = String::new();
        let words: Vec<String> = Vec::new();

        Ok(words)
    }

    #[op]
    fn take() {
        let mut symbols = rest.chars();
        word.push(symbols.next().ok_or(UnclosedQuote)?);
        rest = symbols.as_str();
    }

    #[op]
    fn skip_quote() {
        rest = &rest[1..];
    }

    #[op]
    fn finish_word() {
        words.push(std::mem::take(&mut word));
        rest = rest.trim_start();
    }

    #[pred]
    fn at_quote() -> bool {
        rest.starts_with('\'')
    }

    #[pred]
    fn at_break() -> bool {
        rest.chars().next().is_none_or(char::is_whitespace)
    }

    // No variable says whether a quote is open. The state does, by its label.
    flow! {
        let unquoted = if at_quote() { skip_quote@open } else { take@plain };
        let quoted = if at_quote() { skip_quote@close } else { take@quoted };

        start | finish_word -> if rest.is_empty() { end } else { unquoted };
        take@plain | skip_quote@close -> if at_break() { finish_word } else { unquoted };
        take@quoted | skip_quote@open -> quoted;
    }

    trace! { split("x 'a b'c") -> Ok(vec!["x".into(), "a bc".into()]);
                         | rest      | word   | words         ;
        take@plain       | " 'a b'c" | "x"    |               ;
        finish_word      | "'a b'c"  | ""     | ["x"]         ;
        skip_quote@open  | "a b'c"   |        |               ;
        take@quoted      | " b'c"    | "a"    |               ;
        take@quoted      | "b'c"     | "a "   |               ;
        take@quoted      | "'c"      | "a b"  |               ;
        skip_quote@close | "c"       |        |               ;
        take@plain       | ""        | "a bc" |               ;
        finish_word      |           | ""     | ["x", "a bc"] ;
    }
    trace! { split("echo it's") -> Err(UnclosedQuote);
        take@plain word = "e";
        ..;
        finish_word word = "", words = ["echo"];
        take@plain word = "i";
        take@plain word = "it";
        skip_quote@open;
        take@quoted word = "its";
        take@quoted;
    }
    trace! {
        /// Quotes can make an empty word.
        split("''''") -> Ok(vec![String::new()]);
        skip_quote@open; skip_quote@close; skip_quote@open; skip_quote@close; finish_word;
    }
    trace! { split("  ") -> Ok(vec![]); }
}

fn main() {
    for line in ["git commit -m 'Fix the build'", "touch '' a' 'b", "echo it's"] {
        println!("{line}\n  {:?}", shell::split(line));
    }
}
