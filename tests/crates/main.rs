//! The programs of `tests/signatures` in real crates, and what only a whole crate can show.

#[path = "../support/mod.rs"]
mod support;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use support::{CHECKOUT, Crate, Outcome};

/// The files whose guards are all written, as test mode needs.
const WRITTEN: [&str; 9] = [
    "exits",
    "generics",
    "hygiene",
    "macros",
    "methods",
    "names",
    "ownership",
    "qualifiers",
    "traits",
];

const STRICT: [&str; 7] =
    ["--", "-D", "warnings", "-W", "clippy::pedantic", "-W", "clippy::nursery"];

fn with_programs(modules: &[&str], edit: impl Fn(&str) -> String) -> Crate {
    let user = Crate::new();
    for module in modules {
        let path = Path::new(CHECKOUT).join(format!("tests/signatures/{module}.rs"));
        user.write(&format!("src/{module}.rs"), &edit(&fs::read_to_string(path).unwrap()));
    }
    let modules: String = modules.iter().map(|module| format!("mod {module};\n")).collect();
    user.write("src/lib.rs", &format!("#![cfg(test)]\n#![deny(warnings)]\n{modules}"));
    user
}

fn edit_manifest(user: &Crate, old: &str, new: &str) {
    user.edit("Cargo.toml", user.line_of("Cargo.toml", old), old, new);
}

fn in_test_mode(source: &str) -> String {
    let source = source.replace("#[from_traces(explore = false)]", "#[from_traces]");
    source.replace("#[from_traces]", "#[from_traces(check = \"test\")]")
}

/// The line with another number in its last cell, if it is a trace that ends in one.
fn spoil(line: &str) -> Option<String> {
    let (head, number) = line.strip_suffix("; }")?.rsplit_once(" = ")?;
    let number: u32 = number.parse().ok().filter(|_| line.contains("trace!"))?;
    Some(format!("{head} = {}; }}", number + 1))
}

/// A crate in which those cells are wrong, and the place of each as `file:line`.
fn with_wrong_cells(modules: &[&str], edit: fn(&str) -> String) -> (Crate, BTreeSet<String>) {
    let user = with_programs(modules, edit);
    let mut places = BTreeSet::new();
    for module in modules {
        let (file, mut text) = (format!("src/{module}.rs"), String::new());
        for (line, number) in user.read(&file).lines().zip(1..) {
            let wrong = spoil(line);
            places.extend(wrong.iter().map(|_| format!("{file}:{number}")));
            text += &(wrong.unwrap_or_else(|| line.to_owned()) + "\n");
        }
        user.write(&file, &text);
    }
    assert!(places.len() > 40, "{places:?}");
    (user, places)
}

#[track_caller]
fn assert_passes(outcome: &Outcome) {
    assert!(outcome.status.success(), "{}{}", outcome.stderr, outcome.stdout);
}

#[test]
fn the_probe_finds_each_wrong_cell() {
    let (user, places) = with_wrong_cells(&[&WRITTEN[..], &["inferred"]].concat(), str::to_owned);
    let outcome = user.cargo(&["check", "--tests"]);
    let errors = outcome.errors.iter().filter(|it| it.message.contains("but the trace expects"));
    let found: BTreeSet<_> = errors.map(|it| format!("{}:{}", it.file, it.line)).collect();
    assert_eq!(found, places, "{}", outcome.stderr);
}

#[test]
fn test_mode_finds_each_wrong_cell() {
    let (user, places) = with_wrong_cells(&WRITTEN, in_test_mode);
    let outcome = user.cargo(&["test", "--lib"]);
    let found = outcome.stdout.lines().filter_map(|line| line.strip_prefix(" --> "));
    let found: BTreeSet<_> = found.map(|it| it.rsplit_once(':').unwrap().0.to_owned()).collect();
    assert_eq!(found, places, "{}", outcome.stderr);
    assert!(outcome.stdout.contains("after `halve`, `n` is 1, but the trace expects 2"));
}

#[test]
fn test_mode_passes_in_edition_2018_with_the_dependency_renamed() {
    let user = with_programs(&WRITTEN, |it| in_test_mode(it).replace("from_traces::", "ft::"));
    edit_manifest(&user, "2024", "2018");
    edit_manifest(&user, "from-traces = {", "ft = { package = \"from-traces\",");
    let outcome = user.cargo(&["test", "--lib", "--", "--format=pretty"]);
    assert_passes(&outcome);
    assert!(outcome.stdout.contains("methods::stack::unwind_trace_1 ... ok"), "{}", outcome.stdout);
}

#[test]
fn the_probe_passes_in_older_editions() {
    for edition in ["2018", "2021"] {
        let user = with_programs(&["exits", "inferred", "qualifiers"], str::to_owned);
        edit_manifest(&user, "2024", edition);
        assert_passes(&user.cargo(&["check", "--tests"]));
    }
}

#[test]
fn expansions_are_silent_under_strict_lints() {
    let user = with_programs(&[&WRITTEN[..], &["inferred"]].concat(), str::to_owned);
    // A function that is written out in full would get this advice too.
    let advice = ["-A", "clippy::missing_const_for_fn"];
    assert_passes(&user.cargo(&[&["clippy", "--tests"], &STRICT[..], &advice].concat()));
}

const LIBRARY: &str = include_str!("library.txt");

#[test]
fn a_strict_no_std_library() {
    for (source, features) in [
        (LIBRARY.to_owned(), "from-traces = { default-features = false,"),
        (LIBRARY.to_owned(), "from-traces = {"),
        (in_test_mode(LIBRARY), "from-traces = {"),
    ] {
        let user = Crate::new();
        edit_manifest(&user, "from-traces = {", features);
        user.write("src/lib.rs", &source);
        assert_passes(&user.cargo(&[&["clippy", "--all-targets"], &STRICT[..]].concat()));
    }
}

#[test]
fn test_mode_checks_structure_without_running_tests() {
    let user = Crate::new();
    user.write("src/lib.rs", &in_test_mode(LIBRARY).replace("trace! { trailing(1) -> 0; }", ""));
    let errors = user.cargo(&["check"]).errors;
    assert_eq!(errors.len(), 1, "{errors:?}");
    assert!(errors[0].message.contains("start -> end"), "{errors:?}");
}

#[test]
fn an_unused_function_gets_its_warning() {
    for source in [LIBRARY.to_owned(), in_test_mode(LIBRARY)] {
        let user = Crate::new();
        user.write("src/lib.rs", &source.replace("pub const fn trailing", "const fn trailing"));
        let errors = user.cargo(&["check"]).errors;
        assert!(
            errors.iter().any(|it| it.message.contains("`trailing` is never used")),
            "{errors:?}"
        );
    }
}

#[test]
fn test_mode_runs_code_of_another_crate() {
    let user = Crate::new();
    user.write("Cargo.toml", &(user.read("Cargo.toml") + "digits = { path = \"digits\" }\n"))
        .write("digits/Cargo.toml", "[package]\nname = \"digits\"\nedition = \"2024\"\n")
        .write("digits/src/lib.rs", "pub const fn half(n: u32) -> u32 { n / 2 }")
        .write("src/lib.rs", &in_test_mode(LIBRARY).replace("n >>= 1", "n = digits::half(n)"));
    let outcome = user.cargo(&["test", "--lib"]);
    assert_passes(&outcome);
    assert!(outcome.stdout.contains("3 passed"), "{}", outcome.stdout);
}
