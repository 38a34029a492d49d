//! Recovers the source of a doctest, which rustdoc gives the compiler through a pipe.

use std::path::PathBuf;
use std::rc::Rc;
use std::{env, fs};

use super::lex::File;
use super::position::Whereabouts;
use super::split::{self, after_inner_attributes};

/// The doctest that has the annotated item, as the root of a crate. Its lines keep their numbers.
pub fn doctest_source(whereabouts: &Whereabouts) -> Option<String> {
    let declares = |file: &Rc<File>| {
        (0..file.tokens.len())
            .any(|at| file.token(at) == "fn" && file.token(at + 1) == whereabouts.name)
    };
    Some(as_crate_root(&*blocks().into_iter().find(declares)?))
}

/// Adds a `main` as rustdoc does.
fn as_crate_root(file: &File) -> String {
    let items = split::items(file, 0..file.tokens.len());
    let is = |at: usize, words: [&str; 2]| [file.token(at), file.token(at + 1)] == words;
    if items.iter().any(|item| is(item.keyword, ["fn", "main"])) {
        return file.text.clone();
    }
    let mut first = after_inner_attributes(file, 0);
    for item in &items {
        if item.range.start == first && is(item.keyword, ["extern", "crate"]) {
            first = item.range.end;
        }
    }
    let (outside, inside) = file.text.split_at(file.bytes(0..first).end);
    if inside.trim_end().ends_with("(())") {
        let inner = "fn doctest() -> ::core::result::Result<(), impl ::core::fmt::Debug>";
        format!("{outside} fn main() {{ {inner} {{ {inside}\n}} doctest().unwrap() }}\n")
    } else {
        format!("{outside} fn main() {{ {inside}\n}}\n")
    }
}

/// The code blocks of the documented file, nearest first to the test that is being compiled.
pub fn blocks() -> Vec<Rc<File>> {
    let Some(path) = env::var_os("UNSTABLE_RUSTDOC_TEST_PATH").map(PathBuf::from) else {
        return Vec::new();
    };
    let line: isize =
        env::var("UNSTABLE_RUSTDOC_TEST_LINE").ok().and_then(|it| it.parse().ok()).unwrap_or(0);
    let text = fs::read_to_string(&path).unwrap_or_default();
    let mut blocks = fenced(&text);
    // rustdoc's number is that of the opening fence, less the few lines that it adds in front.
    blocks.retain(|block| block.0 as isize >= line);
    blocks.into_iter().map(|(_, code)| Rc::new(File::new(Some(path.clone()), code))).collect()
}

/// Each block with the line of its opening fence. Empty lines keep its own lines in their places.
fn fenced(text: &str) -> Vec<(usize, String)> {
    let (mut blocks, mut open): (_, Option<(usize, String)>) = (Vec::new(), None);
    for (number, line) in (1..).zip(text.lines()) {
        let trimmed = line.trim_start();
        let code = trimmed.strip_prefix("///").or(trimmed.strip_prefix("//!")).unwrap_or(line);
        let bare = code.trim_start();
        if bare.starts_with("```") || bare.starts_with("~~~") {
            match open.take() {
                Some(block) => blocks.push(block),
                None => open = Some((number, "\n".repeat(number))),
            }
        } else if let Some((_, block)) = &mut open {
            let is_hidden = bare == "#" || bare.starts_with("# ") || bare.starts_with("##");
            *block += if is_hidden { &bare[1..] } else { code.strip_prefix(' ').unwrap_or(code) };
            block.push('\n');
        }
    }
    blocks
}

#[cfg(test)]
mod tests {
    use super::{File, as_crate_root};

    fn root(text: &str) -> String {
        as_crate_root(&File::new(None, text.to_owned()))
    }

    #[test]
    fn a_doctest_gets_a_main_unless_it_has_one() {
        assert_eq!(root("fn main() {}"), "fn main() {}");
        assert_eq!(
            root("#![allow(unused)]\n#[macro_use] extern crate a;\nf(); // last"),
            "#![allow(unused)]\n#[macro_use] extern crate a; fn main() { \nf(); // last\n}\n"
        );
    }
}
