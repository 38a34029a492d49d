//! A build that has only the metadata of its dependencies and no cargo, so that a slice must do.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use expect_test::expect_file;

use crate::support::{CHECKOUT, Crate, Outcome, facade, rustc};

/// Checks `root` with the metadata of the checkout's serde crates.
fn check(user: &Crate, root: &str) -> Command {
    let library = Crate::new();
    library
        .declare("serde = { version = \"1\", features = [\"derive\"] }\nserde_json = \"1\"")
        .write("src/lib.rs", "");
    let built = Outcome::of(library.command("check").arg("--message-format=json")).succeeds();
    let messages: Vec<serde_json::Value> =
        built.stdout.lines().map(|it| it.parse().unwrap()).collect();
    let mut rustc = rustc(user, &facade(), root);
    for name in ["serde", "serde_json"] {
        let artifact = messages.iter().find(|it| it["target"]["name"] == name).unwrap();
        rustc.arg(format!("--extern={name}={}", artifact["filenames"][0].as_str().unwrap()));
    }
    rustc.arg("-L").arg(library.target().join("debug/deps"));
    rustc
}

#[test]
fn code_that_needs_a_crate_is_an_error_that_names_it() {
    let (user, folder) = (Crate::new(), Path::new(CHECKOUT).join("tests/real_crate/needs_a_crate"));
    let files = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<PathBuf> = files.filter(|it| it.extension().unwrap() == "rs").collect();
    files.sort();
    assert!(!files.is_empty());
    let mut rustc = check(&user, "main.rs");
    rustc.arg("-Adead_code");
    for file in files {
        user.write("main.rs", &fs::read_to_string(&file).unwrap());
        expect_file![file.with_extension("stderr")].assert_eq(&Outcome::of(&mut rustc).stderr);
    }
}
