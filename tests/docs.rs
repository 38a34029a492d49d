//! Keeps the README and `docs/` true. Their Rust blocks run as doctests, through `src/manual`.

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
    [vec!["README.md".to_owned(), "src/README.md".to_owned()], docs_pages()].concat()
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
fn rustdoc_has_every_page_and_example() {
    let (pages, examples) = (read("src/manual/mod.rs"), read("src/manual/examples.rs"));
    for page in files(Path::new("docs"), "md") {
        let name = page.file_stem().unwrap().display();
        assert!(pages.contains(&format!("    {name}\n")), "src/manual/mod.rs lacks {name}");
    }
    for file in files(Path::new("examples"), "rs") {
        let [folder, name] = [file.parent().unwrap(), &file].map(|it| it.file_name().unwrap());
        let mut listings = examples.split("listing!(").filter_map(|it| it.split(')').next());
        let is_listed = listings.any(|it| {
            [folder, name].iter().all(|part| it.contains(&format!("{}\"", part.display())))
        });
        assert!(is_listed, "src/manual/examples.rs lacks {}", file.display());
    }
}

#[test]
fn both_readmes_list_every_page() {
    let (readme, packaged) = (read("README.md"), read("src/README.md"));
    for page in docs_pages() {
        assert!(readme.contains(&format!("]({page}) |")), "the README's table lacks {page}");
        let name = Path::new(&page).file_stem().unwrap().display();
        assert!(packaged.contains(&format!("][{name}] |")), "src/README.md lacks {page}");
    }
}

/// A page without its code.
fn prose(page: &str) -> String {
    let outside: String = read(page).split("\n```").step_by(2).collect();
    outside.split('`').step_by(2).collect()
}

/// The text between each `open` and the next `close`.
fn between<'a>(text: &'a str, open: &'a str, close: char) -> impl Iterator<Item = &'a str> {
    text.split(open).skip(1).filter_map(move |rest| rest.split(close).next())
}

fn has_heading(page: &Path, anchor: &str) -> bool {
    let is_kept = |letter: &char| letter.is_alphanumeric() || "-_".contains(*letter);
    read(page).lines().filter_map(|line| line.strip_prefix('#')?.split_once(' ')).any(|heading| {
        heading.1.to_lowercase().replace(' ', "-").chars().filter(is_kept).eq(anchor.chars())
    })
}

#[test]
fn no_link_is_dead_in_the_repository() {
    for page in all_pages() {
        let (text, path) = (prose(&page), Path::new(&page));
        let links = between(&text, "](", ')').chain(between(&text, "]: ", '\n'));
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.to_owned() } else { path.with_file_name(file) };
            let works = checkout().join(&target).exists()
                && (anchor.is_empty() || has_heading(&target, anchor));
            assert!(works, "{page} has a dead link to {link}");
        }
    }
}

#[test]
fn a_link_to_another_page_is_defined_for_the_repository_and_for_rustdoc() {
    let for_rustdoc = read("src/manual/links.md");
    for page in docs_pages().into_iter().chain(["src/README.md".to_owned()]) {
        let text = prose(&page);
        for link in between(&text, "](", ')') {
            let is_portable = link.starts_with('#') || link.starts_with("https://");
            assert!(is_portable, "{page}: rustdoc cannot follow ({link}); write [text][label]");
        }
        for label in between(&text, "][", ']') {
            let definition = format!("[{label}]: ");
            assert!(text.contains(&definition), "{page} does not define [{label}]");
            assert!(for_rustdoc.contains(&definition), "src/manual/links.md lacks [{label}]");
        }
    }
}
