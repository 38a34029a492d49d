//! The manual as docs.rs has it, and the READMEs as a registry has them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{CHECKOUT, Crate, Outcome};

const OURS: [&str; 5] =
    ["from-traces", "trace-compiler", "trace-core", "trace-macros", "trace-runtime"];

/// The text between each `open` and the next `close`.
fn between<'a>(text: &'a str, open: &'a str, close: char) -> impl Iterator<Item = &'a str> {
    text.split(open).skip(1).filter_map(move |rest| rest.split(close).next())
}

fn pages_below(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.flat_map(|path| if path.is_dir() { pages_below(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|it| it == "html")).collect()
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
    let has_anchor = |text: String| anchor.is_empty() || text.contains(&format!("id=\"{anchor}\""));
    fs::read_to_string(target).is_ok_and(has_anchor)
}

/// Where a link to one of our crates on docs.rs leads, from the root of the built docs.
fn on_docs_rs(url: &str) -> Option<String> {
    let path = url.strip_prefix("https://docs.rs/")?;
    let (name, rest) = path.split_once('/').unwrap_or((path, ""));
    let front_page = format!("{}/index.html", name.replace('-', "_"));
    OURS.contains(&name).then(|| match rest {
        "" => front_page,
        _ => rest.trim_start_matches("latest/").to_owned(),
    })
}

/// The text of the README that each package names in its manifest.
fn readmes() -> Vec<String> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(CHECKOUT).args(["metadata", "--offline", "--no-deps", "--format-version=1"]);
    let metadata: serde_json::Value = Outcome::of(&mut cargo).succeeds().stdout.parse().unwrap();
    let read = |package: &serde_json::Value| {
        let manifest = Path::new(package["manifest_path"].as_str().unwrap());
        fs::read_to_string(manifest.with_file_name(package["readme"].as_str()?)).ok()
    };
    metadata["packages"].as_array().unwrap().iter().filter_map(read).collect()
}

#[test]
fn no_link_is_dead() {
    let mut user = Crate::new();
    // Cargo can panic if `-p` names a crate that only a macro depends on.
    user.declare(&format!(
        "trace-core = {{ path = {:?} }}",
        Path::new(CHECKOUT).join("trace-core")
    ));
    user.set("RUSTDOCFLAGS", "-D warnings").write("src/lib.rs", "");
    user.cargo(&["doc", "--no-deps", "-p", "from-traces", "-p", "trace-core"]).succeeds();
    let root = user.target().join("doc");
    let mut dead = Vec::new();

    for page in pages_below(&root.join("from_traces")) {
        let html = fs::read_to_string(&page).unwrap();
        // The rest of a page is rustdoc's own.
        let texts = html.split("<div class=\"docblock\">").skip(1);
        let texts = texts.filter_map(|rest| rest.split("</details>").next());
        let links = texts
            .flat_map(|text| between(text, " href=\"", '"').chain(between(text, " src=\"", '"')));
        for link in links.filter(|link| !link.starts_with("https://")) {
            if !leads_somewhere(&page, link) {
                dead.push(format!("{link} in {}", page.display()));
            }
        }
    }

    let readmes = readmes();
    assert_eq!(readmes.len(), OURS.len());
    for readme in &readmes {
        for link in between(readme, "](", ')').chain(between(readme, "]: ", '\n')) {
            let works = match on_docs_rs(link.trim()) {
                Some(path) => leads_somewhere(&root.join("index.html"), &path),
                None => link.starts_with("https://"),
            };
            if !works {
                dead.push(format!("{link} in {:?}", readme.lines().next().unwrap()));
            }
        }
    }
    assert!(dead.is_empty(), "{dead:#?}");

    let page = |path: &str| fs::read_to_string(root.join("from_traces").join(path)).unwrap();
    assert!(page("index.html").contains("href=\"manual/tutorial/index.html\""));
    let picture = fs::read_to_string(Path::new(CHECKOUT).join("docs/string_matching.svg")).unwrap();
    let example = page("manual/examples/string_matching/index.html");
    assert!(picture.lines().all(|line| example.contains(line)));
}
