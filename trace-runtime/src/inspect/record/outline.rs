//! What the macro tells a run about its program.

/// What a run needs to know about its program.
#[doc(hidden)]
pub struct Outline {
    pub name: &'static str,
    pub states: &'static [&'static str],
    /// Variables and field paths.
    pub places: &'static [&'static str],
    /// Each with whether it is `unwitnessed`.
    pub edges: &'static [(usize, usize, bool)],
    pub has_result: bool,
    /// Paths as [`Literal`](crate::inspect::Literal) writes them, and as the program does. A variant
    /// comes before its type.
    pub paths: &'static [(&'static str, &'static str)],
}

impl Outline {
    /// `code` with its paths as the program writes them. Its strings stay as they are.
    pub(in crate::inspect) fn shorten_paths(&self, mut code: &str) -> String {
        let (mut short, mut is_in_string) = (String::new(), false);
        while let Some(first) = code.chars().next() {
            let path = self.paths.iter().find(|it| !is_in_string && code.starts_with(it.0));
            let length = match (path, first) {
                (Some((full, _)), _) => full.len(),
                (_, '\\') => code.chars().take(2).map(char::len_utf8).sum(),
                _ if !is_in_string && code.starts_with("'\"'") => 3,
                _ => first.len_utf8(),
            };
            is_in_string ^= first == '"';
            short += path.map_or(&code[..length], |it| it.1);
            code = &code[length..];
        }
        short
    }
}
