//! Tells the tokens that may run from those that only describe or name something.

use std::ops::Range;

use super::attributes::{is_traced_attribute, metas};
use super::imports::{is_macro_call, path_at};
use super::lex::{File, Kind};
use super::split::attribute_at;
use super::vocabulary::{COPIED_ATTRIBUTES, INERT_ATTRIBUTES, OWN_ATTRIBUTES, OWN_MACROS};

/// What a macro may make code of, such as the arguments of `#[error(..)]`.
pub fn arguments_of_attribute(file: &File, group: usize) -> impl Iterator<Item = Range<usize>> {
    let may_run = |meta: &Range<usize>| {
        let name = file.word(meta.start);
        let inert = [COPIED_ATTRIBUTES, INERT_ATTRIBUTES, OWN_ATTRIBUTES, &["derive"]];
        !inert.iter().any(|names| names.contains(&name))
    };
    metas(file, group).into_iter().filter(may_run).map(|meta| path_at(file, meta.start).1..meta.end)
}

/// The words in `range`, less those in the attributes of others.
pub fn words(file: &File, range: Range<usize>) -> Vec<usize> {
    let (mut found, mut at) = (Vec::new(), range.start);
    while at < range.end {
        match file.kind(at) {
            Kind::Word => found.push(at),
            Kind::Punct(b'#') => match attribute_at(file, at) {
                Some(group) if is_traced_attribute(file, group) => {
                    at = path_at(file, group + 1).1 - 1;
                }
                Some(group) => at = file.skip(group) - 1,
                None => {}
            },
            _ => {}
        }
        at += 1;
    }
    found
}

/// The names of the operations and predicates that `range` declares.
pub fn operations(file: &File, range: Range<usize>) -> Vec<&str> {
    let is_marked = |&at: &usize| file.is(at, b'#') && matches!(file.word(at + 2), "op" | "pred");
    let declarations = range.filter(is_marked).map(|at| file.skip(at + 1));
    declarations.filter(|&at| file.word(at) == "fn").map(|at| file.word(at + 1)).collect()
}

/// Whether the word at `at` is `trace!` or `flow!`, and not a logger's macro of that name.
pub fn is_own_call(file: &File, at: usize) -> bool {
    is_macro_call(file, at)
        && OWN_MACROS.contains(&file.word(at))
        && (file.kind(at + 3) != Kind::Literal || file.is(at + 4, b'.'))
        && (!file.is(at + 4, b':') || file.is_path_separator(at + 4))
        && !file.is(at.wrapping_sub(1), b':')
}

/// Whether the word at `at` means nothing else of its name: it is being declared, or is one of the
/// `operations` at the head of a row or in a line of the flow.
pub fn is_mere_name(file: &File, at: usize, operations: &[&str]) -> bool {
    let before = at.wrapping_sub(1);
    match file.kind(before) {
        Kind::Word => matches!(file.bytes_of(before), b"fn" | b"type"),
        _ if is_own_call(file, at) => true,
        _ if !operations.contains(&file.word(at)) => false,
        Kind::Punct(b';') => !file.is(at + 1, b'(') && !file.is(at + 1, b':'),
        Kind::Punct(b'>') if file.is(at.wrapping_sub(2), b'-') => true,
        _ => file.is(at + 1, b'-') && file.is(at + 2, b'>'),
    }
}

/// The text of each literal in `range`, less those in attributes and traces.
pub fn literals(file: &File, range: Range<usize>) -> Vec<&str> {
    let (mut found, mut at) = (Vec::new(), range.start);
    while at < range.end {
        at = match file.kind(at) {
            Kind::Punct(b'#') => attribute_at(file, at).map_or(at + 1, |group| file.skip(group)),
            Kind::Word if is_own_call(file, at) => file.skip(at + 2),
            Kind::Literal if file.is(at - 1, b'.') && !file.is(at - 2, b'.') => at + 1,
            Kind::Literal => {
                let end = literal_end(file, at);
                found.push(file.slice(at..end));
                end
            }
            _ => at + 1,
        };
    }
    found
}

/// The lexer takes `1.5e-3` apart.
fn literal_end(file: &File, at: usize) -> usize {
    let is_decimal = |at: usize| {
        file.token(at).starts_with(|it: char| it.is_ascii_digit()) && !file.token(at).contains('x')
    };
    let has_fraction = is_decimal(at) && file.is(at + 1, b'.') && is_decimal(at + 2);
    let last = if has_fraction { at + 2 } else { at };
    let has_sign = is_decimal(last)
        && file.token(last).ends_with(['e', 'E'])
        && !file.token(last).ends_with("size");
    last + if has_sign { 3 } else { 1 }
}
