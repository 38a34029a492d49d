//! Keeps the README and `docs/` true. Their Rust blocks run as doctests, through `src/lib.rs`.

use std::fs;
use std::path::{Path, PathBuf};

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn read(file: impl AsRef<Path>) -> String {
    fs::read_to_string(checkout().join(file)).unwrap().replace("\r\n", "\n")
}

/// The files with this extension anywhere below `folder`, relative to the checkout.
fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = files_below(folder, extension);
    found.sort();
    assert!(!found.is_empty(), "no .{extension} file in {}", folder.display());
    found
}

fn files_below(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(checkout().join(folder)).unwrap() {
        let path = folder.join(entry.unwrap().file_name());
        if checkout().join(&path).is_dir() {
            found.extend(files_below(&path, extension));
        } else if path.extension().is_some_and(|actual| actual == extension) {
            found.push(path);
        }
    }
    found
}

fn docs_pages() -> Vec<String> {
    let pages = files(Path::new("docs"), "md");
    pages.iter().map(|page| page.display().to_string().replace('\\', "/")).collect()
}

fn all_pages() -> Vec<String> {
    [vec!["README.md".to_owned()], docs_pages()].concat()
}

/// The contents of the fenced blocks that begin like a compiler error.
fn error_blocks(page: &str) -> impl Iterator<Item = &str> {
    let fenced = page.split("\n```").skip(1).step_by(2);
    let contents = fenced.filter_map(|block| Some(block.split_once('\n')?.1));
    contents.filter(|block| {
        ["error", "warning", "main.rs:"].iter().any(|start| block.starts_with(start))
    })
}

#[test]
fn every_error_shown_is_one_that_the_compiler_gives() {
    let real: Vec<String> = files(Path::new("tests"), "stderr").iter().map(read).collect();
    for page in all_pages() {
        for block in error_blocks(&read(&page)) {
            let is_real = real.iter().any(|stderr| stderr.contains(block));
            assert!(is_real, "{page} shows an error that no snapshot in tests has:\n{block}");
        }
    }
}

#[test]
fn the_readme_shows_an_error() {
    assert_ne!(error_blocks(&read("README.md")).count(), 0);
}

#[test]
fn every_page_is_a_doctest() {
    let library = read("src/lib.rs");
    for page in all_pages() {
        let included = library.contains(&format!("include_str!(\"../{page}\")"));
        assert!(included, "src/lib.rs does not include {page}");
    }
}

#[test]
fn the_readme_lists_every_page() {
    let readme = read("README.md");
    for page in docs_pages() {
        assert!(readme.contains(&format!("]({page}) |")), "the README's table lacks {page}");
    }
}
