//! Reads paths, and takes `use` trees apart into single imports.

use super::lex::{File, Kind};
use super::vocabulary::is_keyword;

/// The segments as written. A leading `::` is an empty one.
pub type Path = Vec<String>;

#[derive(Clone)]
pub struct Import {
    pub path: Path,
    /// `None` for a glob.
    pub name: Option<String>,
}

/// The path that begins at `at`, and the token after it.
pub fn path_at(file: &File, mut at: usize) -> (Path, usize) {
    let mut path = Vec::new();
    if file.is_path_separator(at) {
        path.push(String::new());
        at += 2;
    }
    while file.kind(at) == Kind::Word {
        path.push(file.token(at).to_owned());
        at += 1;
        if !file.is_path_separator(at) || is_keyword(file.token(at - 1)) {
            break;
        }
        at += 2;
    }
    (path, at)
}

/// Whether the word at `at` follows another segment of its path.
pub fn is_later_segment(file: &File, at: usize) -> bool {
    at >= 3
        && file.is_path_separator(at - 2)
        && file.kind(at - 3) == Kind::Word
        && !is_keyword(file.token(at - 3))
}

/// Whether the word at `at` is the name in a macro call.
pub fn is_macro_call(file: &File, at: usize) -> bool {
    file.is(at + 1, b'!')
        && matches!(file.kind(at + 2), Kind::Open(..))
        && !is_keyword(file.token(at))
}

/// The path that the token at `at` is a segment of.
pub fn path_around(file: &File, mut at: usize) -> Path {
    while is_later_segment(file, at) {
        at -= 3;
    }
    path_at(file, at).0
}

/// The imports of the `use` tree that begins at `at`.
pub fn imports(file: &File, at: usize) -> Vec<Import> {
    let mut found = Vec::new();
    add_imports(file, at, &[], &mut found);
    found
}

fn add_imports(file: &File, at: usize, prefix: &[String], found: &mut Vec<Import>) {
    let (own, at) = path_at(file, at);
    let mut path = [prefix, &own].concat();
    if file.is(at, b'{') {
        for part in file.commas(file.inside(at)) {
            add_imports(file, part.start, &path, found);
        }
    } else if file.is(at, b'*') {
        found.push(Import { path, name: None });
    } else if !own.is_empty() {
        if path.len() > 1 {
            path.pop_if(|last| last == "self");
        }
        let name = if file.token(at) == "as" {
            Some(file.token(at + 1).to_owned())
        } else {
            path.last().cloned()
        };
        found.push(Import { path, name });
    }
}
