//! Works out the `impl` around a traced method that a `macro_rules!` writes.
//!
//! The attribute sees only the method. The header is in the macro's rule, and its metavariables are
//! filled in from the call by a rough match, which the compiler then confirms.

use std::collections::BTreeMap;
use std::ops::Range;

use super::item::Item;
use super::lex::{File, Kind};

/// The header of the `impl` that has the token at `at` directly in its body, looking back to `limit`.
pub fn header_around(file: &File, limit: usize, at: usize) -> Option<Range<usize>> {
    let body = (limit..at).rfind(|&open| file.is(open, b'{') && file.skip(open) > at)?;
    let mut before =
        (limit..body).rev().take_while(|&it| !matches!(file.token(it), ";" | "{" | "}"));
    let start = before.try_fold(None, |found, it| match file.token(it) {
        "fn" => None,
        "impl" => Some(Some(it)),
        _ => Some(found),
    })??;
    Some(start..body)
}

/// The text of `header`, which is in a rule of `rules`, for this `call`. `own` are offsets in the
/// call's file that the traced item has tokens from.
pub fn fill_in(rules: &Item, header: Range<usize>, call: &Item, own: &[usize]) -> Option<String> {
    let file = &rules.file;
    let mut matcher = rules.shape.keyword + 4;
    // A rule is a group, `=>`, a group and `;`.
    while file.skip(file.skip(matcher) + 2) <= header.start {
        matcher = file.skip(file.skip(matcher) + 2) + 1;
    }
    let mut matching = Matching { rules: file, call: &call.file, own, bound: BTreeMap::new() };
    matching.run(file.inside(matcher), call.file.inside(call.shape.keyword + 2), "");

    let mut text = String::new();
    let mut at = header.start;
    while at < header.end {
        let is_variable = file.is(at, b'$');
        text += match file.token(at + 1) {
            "crate" if is_variable => "crate",
            name if is_variable => matching.bound.get(name)?,
            _ => file.token(at),
        };
        at += 1 + usize::from(is_variable);
        text += if file.tokens[at - 1].end < file.tokens[at].start { " " } else { "" };
    }
    Some(text)
}

struct Matching<'a> {
    rules: &'a File,
    call: &'a File,
    own: &'a [usize],
    bound: BTreeMap<&'a str, &'a str>,
}

impl Matching<'_> {
    /// Matches as much of `input` as `pattern` takes, which is followed by the token `next`.
    fn run(&mut self, pattern: Range<usize>, input: Range<usize>, next: &str) -> usize {
        let (rules, call) = (self.rules, self.call);
        let (mut at, mut from) = (pattern.start, input.start);
        while at < pattern.end && from < input.end {
            let token_at = |at: usize| if at < pattern.end { rules.token(at) } else { next };
            if rules.is(at, b'$') && rules.is(at + 1, b'(') {
                let after = rules.skip(at + 1);
                let has_separator = !matches!(rules.token(after), "*" | "+" | "?");
                let separator = if has_separator { rules.token(after) } else { "" };
                from = self.repeat(rules.inside(at + 1), from..input.end, separator);
                at = after + 1 + usize::from(has_separator);
            } else if rules.is(at, b'$') {
                let end = self.fragment_end(rules.token(at + 3), from..input.end, token_at(at + 4));
                self.bound.insert(rules.token(at + 1), call.slice(from..end));
                (at, from) = (at + 4, end);
            } else if rules.token(at) == call.token(from) {
                self.run(rules.inside(at), call.inside(from), "");
                (at, from) = (rules.skip(at), call.skip(from));
            } else {
                break;
            }
        }
        from
    }

    /// Keeps the bindings of the round that the traced item comes from, or else of the first.
    fn repeat(&mut self, pattern: Range<usize>, mut input: Range<usize>, separator: &str) -> usize {
        let mut kept = None;
        loop {
            let end = self.run(pattern.clone(), input.clone(), separator);
            if end == input.start {
                self.bound = kept.unwrap_or(std::mem::take(&mut self.bound));
                return end;
            }
            if kept.is_none()
                || self.own.iter().any(|it| self.call.bytes(input.start..end).contains(it))
            {
                kept = Some(self.bound.clone());
            }
            input.start =
                end + usize::from(!separator.is_empty() && self.call.token(end) == separator);
        }
    }

    fn fragment_end(&self, kind: &str, input: Range<usize>, next: &str) -> usize {
        let (call, mut at, mut depth) = (self.call, input.start, 0);
        match kind {
            "ident" | "tt" | "lifetime" | "block" => return call.skip(at),
            "vis" if call.token(at) != "pub" => return at,
            "vis" => return if call.is(at + 1, b'(') { call.skip(at + 1) } else { at + 1 },
            _ => {}
        }
        while at < input.end && (depth > 0 || call.token(at) != next || call.is_path_separator(at))
        {
            if kind != "expr" && matches!(call.kind(at), Kind::Punct(_)) {
                depth += i32::from(call.is(at, b'<'))
                    - i32::from(call.is(at, b'>') && !call.is(at - 1, b'-'));
            }
            at = call.skip(at);
        }
        at
    }
}
