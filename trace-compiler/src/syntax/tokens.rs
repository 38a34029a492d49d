//! Small tools for token streams.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Attribute, Expr, ExprLit, Lit};

/// A range of tokens. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy)]
pub struct Extent {
    pub first: Span,
    pub last: Span,
}

impl Extent {
    pub fn of(tokens: &impl ToTokens) -> Self {
        Self::over(&trees(tokens.to_token_stream())).unwrap_or(Span::call_site().into())
    }

    pub fn over(tokens: &[TokenTree]) -> Option<Self> {
        Some(Extent { first: tokens.first()?.span(), last: tokens.last()?.span() })
    }
}

impl From<Span> for Extent {
    fn from(span: Span) -> Self {
        Extent { first: span, last: span }
    }
}

impl From<&Ident> for Extent {
    fn from(ident: &Ident) -> Self {
        ident.span().into()
    }
}

pub fn trees(tokens: TokenStream) -> Vec<TokenTree> {
    tokens.into_iter().collect()
}

pub fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

/// A name of ours that the user's code cannot see. The probe is text, which has no hygiene, so
/// the name is also one that nobody would choose.
pub fn local(name: &str) -> Ident {
    Ident::new(&format!("{name}_ft"), Span::mixed_site())
}

/// The same, for errors to point at `span`.
pub fn local_at(name: &str, span: Span) -> Ident {
    let mut name = local(name);
    name.set_span(name.span().located_at(span));
    name
}

/// `file:line:column`
pub fn location(span: Span) -> String {
    if !proc_macro::is_available() {
        return String::new();
    }
    let span = span.unwrap();
    format!("{}:{}:{}", span.file(), span.line(), span.column())
}

/// The name without `r#`.
pub fn name_of(ident: &Ident) -> String {
    let name = ident.to_string();
    name.strip_prefix("r#").map(str::to_owned).unwrap_or(name)
}

pub fn is_punct(token: Option<&TokenTree>, symbol: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == symbol)
}

pub fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if ident == word)
}

/// Whether the name at `at` can be looked up in scope: it is no member, lifetime or field label.
pub fn starts_path(tokens: &[TokenTree], at: usize) -> bool {
    let before = |back, symbol| at >= back && is_punct(tokens.get(at - back), symbol);
    let is_label = is_punct(tokens.get(at + 1), ':') && !is_joint(tokens.get(at + 1));
    let is_member = before(1, '.') && !before(2, '.')
        || before(1, ':') && before(2, ':') && is_joint(tokens.get(at - 2));
    !(is_label || is_member || before(1, '\'') || before(1, '$'))
}

fn is_joint(token: Option<&TokenTree>) -> bool {
    matches!(token, Some(TokenTree::Punct(it)) if it.spacing() == Spacing::Joint)
}

/// `tokens` in the same places, but as this macro's own, so that lints pass them over.
pub fn as_generated(tokens: TokenStream) -> TokenStream {
    let tokens = tokens.into_iter().map(|mut token| {
        if let TokenTree::Group(group) = &token {
            token = refill(group, as_generated(group.stream()));
        }
        if !is_word(Some(&token), "$crate") {
            token.set_span(generated(token.span()));
        }
        token
    });
    tokens.collect()
}

pub fn generated(at: Span) -> Span {
    Span::call_site().located_at(at)
}

pub fn as_group(token: Option<&TokenTree>, delimiter: Delimiter) -> Option<&Group> {
    match token {
        Some(TokenTree::Group(group)) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

/// `group` with other contents.
pub fn refill(group: &Group, contents: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), contents);
    new.set_span(group.span());
    new.into()
}

/// The tokens as one line of text.
pub fn text(tokens: &impl ToTokens) -> String {
    let text = tokens.to_token_stream().to_string();
    if text.contains('\n') {
        text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
    } else {
        text
    }
}

/// The tokens as one line, with spaces where the user has them.
pub fn as_written(tokens: &impl ToTokens) -> String {
    #[derive(Default)]
    struct Line {
        text: String,
        end: Option<(usize, usize)>,
    }

    impl Line {
        fn push(&mut self, text: &str, span: Span) {
            let (start, end) = (span.unwrap(), span.unwrap().end());
            let touches = self.end.is_none_or(|last| last == (start.line(), start.column()));
            if !touches
                && !self.text.ends_with(['(', '['])
                && !matches!(text, ")" | "]" | "." | ",")
            {
                self.text.push(' ');
            }
            self.text += text;
            self.end = Some((end.line(), end.column()));
        }

        fn extend(&mut self, tokens: TokenStream) {
            let mut is_joined = false;
            for token in tokens {
                self.end = self.end.filter(|_| !is_joined);
                is_joined =
                    matches!(&token, TokenTree::Punct(it) if it.spacing() == Spacing::Joint);
                let TokenTree::Group(group) = &token else {
                    self.push(&token.to_string(), token.span());
                    continue;
                };
                let (open, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::None => {
                        self.extend(group.stream());
                        continue;
                    }
                };
                self.push(open, group.span_open());
                self.extend(group.stream());
                self.push(close, group.span_close());
            }
        }
    }

    if !proc_macro::is_available() {
        return text(tokens);
    }
    let mut line = Line::default();
    line.extend(tokens.to_token_stream());
    line.text
}

/// The text of the doc comments among `attrs`, a line for each.
pub fn docs<'a>(attrs: impl IntoIterator<Item = &'a Attribute>) -> String {
    let docs = attrs.into_iter().filter(|attr| attr.path().is_ident("doc"));
    let lines = docs.filter_map(|attr| match &attr.meta.require_name_value().ok()?.value {
        Expr::Lit(ExprLit { lit: Lit::Str(line), .. }) => Some(line.value() + "\n"),
        _ => None,
    });
    lines.collect()
}

/// The number of tokens, nested ones included.
pub fn size(tokens: TokenStream) -> usize {
    let sizes = tokens.into_iter().map(|token| match token {
        TokenTree::Group(group) => 1 + size(group.stream()),
        _ => 1,
    });
    sizes.sum()
}

/// Calls `found` with each name in `tokens`, and with each that a format string may capture.
pub fn for_each_name(tokens: TokenStream, found: &mut dyn FnMut(String, Span)) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => for_each_name(group.stream(), found),
            TokenTree::Ident(ident) => found(name_of(&ident), ident.span()),
            TokenTree::Literal(literal) => {
                for name in captures(&literal.to_string()) {
                    found(name, literal.span());
                }
            }
            TokenTree::Punct(_) => {}
        }
    }
}

pub fn names_in(tokens: &impl ToTokens) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for_each_name(tokens.to_token_stream(), &mut |name, _| _ = names.insert(name));
    names
}

/// The names that a string may capture, given the literal as it is written.
pub fn captures(literal: &str) -> Vec<String> {
    let escaped = literal.contains('\\').then(|| syn::parse_str::<syn::LitStr>(literal).ok());
    let value = escaped.flatten().map(|it| it.value());
    placeholders(value.as_deref().unwrap_or(literal)).into_iter().map(str::to_owned).collect()
}

/// The names in `{name}` and `{:name$}`, as parts of `format`.
pub fn placeholders(format: &str) -> Vec<&str> {
    let mut names = Vec::new();
    let mut rest = format;
    while let Some((_, after)) = rest.split_once('{') {
        if let Some(after) = after.strip_prefix('{') {
            rest = after;
            continue;
        }
        // The fill of `{name:}>5}` closes nothing.
        let is_fill =
            |at: usize| after[..at].ends_with(':') && after[at + 1..].starts_with(['<', '^', '>']);
        let Some((end, _)) = after.match_indices('}').find(|it| !is_fill(it.0)) else { break };
        let (inside, after) = (&after[..end], &after[end + 1..]);
        let (name, format) = inside.split_once(':').unwrap_or((inside, ""));
        names.push(name.trim_end());
        let counts = format.split_inclusive('$').filter_map(|part| part.strip_suffix('$'));
        let not_in_name = |c: char| !c.is_alphanumeric() && c != '_';
        names.extend(
            counts
                .filter_map(|part| part.rsplit(not_in_name).next())
                .map(|it| it.trim_start_matches('0')),
        );
        rest = after;
    }
    names.retain(|name| name.starts_with(|c: char| c.is_alphabetic() || c == '_'));
    names
}

/// How deep in `::<…>` the token after `at` is.
pub fn turbofish_depth(tokens: &[TokenTree], at: usize, depth: usize) -> usize {
    let follows = |symbol| at > 0 && is_punct(tokens.get(at - 1), symbol);
    match &tokens[at] {
        TokenTree::Punct(punct) if punct.as_char() == '<' && (depth > 0 || follows(':')) => {
            depth + 1
        }
        TokenTree::Punct(punct) if punct.as_char() == '>' && !follows('-') => {
            depth.saturating_sub(1)
        }
        _ => depth,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn format_strings_capture_names() {
        let found = super::captures(r#""{a} {{b}} {0} {} {c:>width$.digits$} {d:?}""#);
        assert_eq!(found, ["a", "c", "width", "digits", "d"]);
        assert_eq!(super::captures(r#""{a:0width$} {b:}>fill$}""#), ["a", "width", "b", "fill"]);
    }

    #[test]
    fn escapes_count_for_what_they_stand_for() {
        for literal in [r#""\u{7b}n}""#, r#""\x7b\x6e\x7d""#, "\"{\\\n  n}\"", r#"r"\u{n}""#] {
            assert_eq!(super::captures(literal), ["n"], "{literal}");
        }
        for literal in [r#""\u{e9}""#, r#""\x7b{n}}""#, r#"r"\x7bn}""#] {
            assert!(super::captures(literal).is_empty(), "{literal}");
        }
    }
}
