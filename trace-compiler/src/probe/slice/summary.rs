//! What the tokens of one macro call, or of one `macro_rules!`, may expand to.

use std::collections::BTreeSet;
use std::ops::Range;

use super::imports::{is_macro_call, path_around};
use super::lex::{File, Kind};
use super::vocabulary::{DECLARING, STANDARD_CRATES};
use super::word_set::WordSet;

#[derive(Clone, Default)]
pub struct Summary {
    pub words: WordSet,
    /// The names of the macros that it calls.
    pub calls: BTreeSet<String>,
    /// The words that it passes to macros.
    pub arguments: BTreeSet<String>,
    pub items: Declarations,
}

/// What stands outside functions, `impl`s and traits.
#[derive(Clone, Default)]
pub struct Declarations {
    pub names: BTreeSet<String>,
    /// Whether a metavariable names an item.
    pub has_variable_name: bool,
    pub has_imports: bool,
    pub calls: BTreeSet<String>,
    /// Whether the path of a call may lead into another crate.
    pub has_foreign_call: bool,
}

impl Summary {
    pub fn new(file: &File, range: Range<usize>) -> Self {
        let mut summary = Summary::default();
        let mut seen = WordSet::default();
        let (mut end_of_arguments, mut end_of_body) = (0, 0);
        for at in range {
            if file.kind(at) != Kind::Word || file.is(at.wrapping_sub(1), b'$') {
                continue;
            }
            let word = file.word(at);
            summary.words.insert(word);
            if at < end_of_arguments && seen.insert(word) {
                summary.arguments.insert(word.to_owned());
            }
            if is_macro_call(file, at) {
                summary.calls.insert(word.to_owned());
                end_of_arguments = end_of_arguments.max(file.skip(at + 2));
            }
            if at >= end_of_body {
                summary.items.note(file, at);
                if matches!(word, "fn" | "impl" | "trait") {
                    end_of_body = end_of_item(file, at);
                }
            }
        }
        summary
    }
}

impl Declarations {
    fn note(&mut self, file: &File, at: usize) {
        let word = file.word(at);
        if DECLARING.contains(&word) || word == "macro_rules" {
            let mut name = at + 1;
            name += usize::from(matches!(file.token(name), "!" | "mut" | "ref"));
            match file.kind(name) {
                Kind::Word => _ = self.names.insert(file.word(name).to_owned()),
                _ => self.has_variable_name |= file.is(name, b'$') || file.is(name, b'['),
            }
        } else if is_macro_call(file, at) {
            self.calls.insert(word.to_owned());
            if let [first, _, ..] = &path_around(file, at)[..] {
                self.has_foreign_call |= !["crate", "self", "super"].contains(&&**first)
                    && !STANDARD_CRATES.contains(&&**first);
            }
        }
        self.has_imports |= word == "use";
    }
}

fn end_of_item(file: &File, mut at: usize) -> usize {
    while !file.is(at, b'{') && !file.is(at, b';') && file.kind(at) != Kind::Close {
        at = file.skip(at);
    }
    file.skip(at)
}
