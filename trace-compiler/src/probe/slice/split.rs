//! Tells where one item ends and the next begins.

use std::ops::Range;

use super::lex::{File, Kind};
use super::vocabulary::is_keyword;

/// The outline of an item, in tokens.
#[derive(Clone)]
pub struct Shape {
    /// With its attributes.
    pub range: Range<usize>,
    /// The first token after the attributes.
    pub head: usize,
    /// `fn`, `struct` and so on, or the name of a macro that is called.
    pub keyword: usize,
    /// The group that ends it, if one does.
    pub body: Option<usize>,
}

/// The groups of the attributes in `range`, which holds nothing else.
pub fn attributes(file: &File, range: Range<usize>) -> impl Iterator<Item = usize> {
    let mut at = range.start;
    std::iter::from_fn(move || {
        let group = attribute_at(file, at).filter(|_| at < range.end)?;
        at = file.skip(group);
        Some(group)
    })
}

/// The group of the attribute that begins at `at`.
pub fn attribute_at(file: &File, at: usize) -> Option<usize> {
    let group = at + 1 + usize::from(file.is(at + 1, b'!'));
    (file.is(at, b'#') && file.is(group, b'[')).then_some(group)
}

/// Where the inner attributes at the start of `range` end.
pub fn after_inner_attributes(file: &File, mut at: usize) -> usize {
    while let Some(group) = attribute_at(file, at).filter(|_| file.is(at + 1, b'!')) {
        at = file.skip(group);
    }
    at
}

/// The items in `range`. Statements between them are passed over.
pub fn items(file: &File, range: Range<usize>) -> Vec<Shape> {
    let mut shapes = Vec::new();
    let mut at = after_inner_attributes(file, range.start);
    while at < range.end {
        let (shape, is_item) = statement(file, at, range.end);
        at = shape.range.end;
        shapes.extend(is_item.then_some(shape));
    }
    shapes
}

/// The statement at `start`, and whether it is an item.
pub fn statement(file: &File, start: usize, limit: usize) -> (Shape, bool) {
    let mut head = start;
    while let Some(group) = attribute_at(file, head) {
        head = file.skip(group);
    }
    let mut keyword = head;
    loop {
        let qualifies = |at| matches!(file.token(at), "fn" | "unsafe" | "async" | "extern");
        keyword += match file.token(keyword) {
            "pub" if file.is(keyword + 1, b'(') => file.skip(keyword + 1) - keyword,
            "pub" => 1,
            "unsafe" | "async" | "default" | "auto" | "safe"
                if file.kind(keyword + 1) == Kind::Word =>
            {
                1
            }
            "const" if qualifies(keyword + 1) => 1,
            "extern" if file.token(keyword + 1) == "fn" => 1,
            "extern" if file.token(keyword + 2) == "fn" => 2,
            _ => break,
        };
    }
    while file.is(keyword, b':')
        || file.is_path_separator(keyword + 1)
            && file.kind(keyword) == Kind::Word
            && !is_keyword(file.token(keyword))
    {
        keyword += 1;
    }

    let word = file.token(keyword);
    let needs_semicolon = matches!(word, "static" | "type" | "use" | "let")
        || word == "const" && !file.is(keyword + 1, b'{');
    let is_item = needs_semicolon && word != "let"
        || matches!(word, "fn" | "struct" | "enum" | "trait" | "impl" | "mod" | "extern")
        || word == "union" && file.kind(keyword + 1) == Kind::Word
        || file.kind(keyword) == Kind::Word && file.is(keyword + 1, b'!') && !is_keyword(word);
    let mut at = keyword;
    while at < limit && !file.is(at, b';') {
        let next = file.skip(at);
        // A constant in generic arguments is in braces too.
        let is_argument = file.is(next, b'>') || file.is(next, b',');
        if file.is(at, b'{') && !needs_semicolon && !is_argument {
            return (Shape { range: start..next, head, keyword, body: Some(at) }, is_item);
        }
        at = next;
    }
    (Shape { range: start..(at + 1).min(limit).max(start + 1), head, keyword, body: None }, is_item)
}

/// The names of an item's generic parameters, which begin at `at` if it has any, and their end.
pub fn parameters(file: &File, start: usize) -> (Vec<&str>, usize) {
    let (mut names, mut at, mut depth) = (Vec::new(), start, 0);
    while file.kind(at) != Kind::Close && (depth > 0 || at == start && file.is(at, b'<')) {
        if depth == 1 && matches!(file.token(at - 1), "<" | "," | "const") {
            names.push(file.word(at));
        }
        depth +=
            i32::from(file.is(at, b'<')) - i32::from(file.is(at, b'>') && !file.is(at - 1, b'-'));
        at = file.skip(at);
    }
    (names, at)
}

/// The trait and the type in the header of an `impl`, and the `for` between them if there is one.
pub fn impl_subject(file: &File, shape: &Shape) -> (Range<usize>, Option<usize>) {
    let (start, end) =
        (parameters(file, shape.keyword + 1).1, shape.body.unwrap_or(shape.range.end));
    let end = (start..end).find(|&at| file.token(at) == "where").unwrap_or(end);
    let begins_bound = |at: usize| file.is(at + 1, b'<') && file.kind(at + 2) == Kind::Lifetime;
    (start..end, (start..end).find(|&at| file.token(at) == "for" && !begins_bound(at)))
}
