//! The macro as others get it, and as part of a library that others get.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{CHECKOUT, Crate, Outcome};
use crate::{INFERRED, Spy, with_wrong_cell, written};

/// An empty folder with the same name in every run, so that nothing piles up in cargo's caches.
fn fresh_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// Gives the URL. The same files give the same commit.
fn commit(folder: &Path) -> String {
    for arguments in [&["init"][..], &["add", "."], &["commit", "-m", "All"]] {
        let mut git = Command::new("git");
        git.current_dir(folder).env_clear().env("PATH", std::env::var_os("PATH").unwrap());
        for role in ["AUTHOR", "COMMITTER"] {
            git.env(format!("GIT_{role}_NAME"), "Test");
            git.env(format!("GIT_{role}_EMAIL"), "test@example.com");
            git.env(format!("GIT_{role}_DATE"), "2020-01-01T00:00:00Z");
        }
        Outcome::of(git.args(arguments)).succeeds();
    }
    format!("file://{}", folder.display())
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (name, path) = (entry.file_name(), entry.path());
        let is_source = name != "target" && !path.join("CACHEDIR.TAG").exists();
        if name.to_string_lossy().starts_with('.') || !is_source {
            continue;
        }
        if path.is_dir() {
            copy(&path, &to.join(name));
        } else {
            fs::copy(path, to.join(name)).unwrap();
        }
    }
}

fn depend_on(user: &Crate, dependencies: &str) {
    let manifest = user.read("Cargo.toml");
    let (head, _) = manifest.split_once("[dependencies]").unwrap();
    user.write("Cargo.toml", &format!("{head}[dependencies]\n{dependencies}"));
}

/// Offline, cargo does not clone even a local repository.
fn fetch(user: &Crate) {
    Outcome::of(user.program(env!("CARGO")).arg("fetch")).succeeds();
}

fn assert_runs_the_readme(user: &Crate) {
    let readme = fs::read_to_string(Path::new(CHECKOUT).join("README.md")).unwrap();
    let example = readme.split_once("```rust\n").unwrap().1.split_once("```").unwrap().0;
    let main = format!("fn main() {{\n{example}\nprint!(\"{{}}\", gcd(35, 49));\n}}");
    user.write("src/main.rs", &main);
    assert_eq!(user.cargo(&["run"]).succeeds().stdout, "7");
    user.write("src/main.rs", &main.replace("| 12 | 6 ", "| 12 | 4 "));
    user.cargo(&["run"]).fails_with("`b` is 6, but the trace expects 4");
}

#[test]
fn the_readme_runs_from_the_packages() {
    let folder = fresh_folder("packages");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(CHECKOUT).args(["package", "--workspace", "--offline", "--allow-dirty"]);
    Outcome::of(cargo.arg("--no-verify").arg("--target-dir").arg(&folder)).succeeds();

    let version = env!("CARGO_PKG_VERSION");
    let mut dependencies = format!("from-traces = \"{version}\"\n[patch.crates-io]\n");
    for name in ["from-traces", "trace-compiler", "trace-core", "trace-macros", "trace-runtime"] {
        // With the archive's fixed dates, cargo would take changed files for old ones.
        let archive = format!("package/{name}-{version}.crate");
        Outcome::of(Command::new("tar").current_dir(&folder).args(["-xmzf", &archive])).succeeds();
        let path = folder.join(format!("{name}-{version}"));
        assert!(path.join("LICENSE-MIT").is_file() && path.join("LICENSE-APACHE").is_file());
        let manifest = fs::read_to_string(path.join("Cargo.toml")).unwrap();
        let readme = manifest.split_once("readme = \"").unwrap().1.split_once('"').unwrap().0;
        assert!(path.join(readme).is_file());
        dependencies += &format!("{name} = {{ path = {path:?} }}\n");
    }
    let user = Crate::new();
    depend_on(&user, &dependencies);
    assert_runs_the_readme(&user);
}

#[test]
fn the_readme_runs_from_a_git_url() {
    let folder = fresh_folder("repository");
    copy(Path::new(CHECKOUT), &folder);
    let user = Crate::new();
    depend_on(&user, &format!("from-traces = {{ git = {:?} }}", commit(&folder)));
    fetch(user.write("src/main.rs", ""));
    assert_runs_the_readme(&user);
}

#[test]
fn a_dependency_runs_a_probe_only_to_infer() {
    let folder = fresh_folder("dependency");
    let manifest = "[package]\nname = \"halvings\"\nedition = \"2024\"\n[workspace]\n\
        [lib]\npath = \"lib.rs\"\n[features]\ninferred = []\n[dependencies]\nfrom-traces = \"*\"\n";
    let source = format!(
        "#[cfg(not(feature = \"inferred\"))]{}#[cfg(feature = \"inferred\")]{INFERRED}",
        with_wrong_cell(&written())
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.join("lib.rs"), source).unwrap();

    let (mut user, url) = (Crate::new(), commit(&folder));
    let patch = format!("[patch.crates-io]\nfrom-traces = {{ path = {CHECKOUT:?} }}");
    depend_on(&user, &format!("halvings = {{ git = {url:?} }}\n{patch}"));
    fetch(user.write("src/main.rs", "fn main() { print!(\"{}\", halvings::halvings(64)) }"));
    let spy = Spy::on(&mut user);
    assert_eq!(user.cargo(&["run"]).succeeds().stdout, "6");
    assert_eq!(spy.take(), [""; 0]);
    assert_eq!(user.cargo(&["run", "--features=halvings/inferred"]).succeeds().stdout, "6");
    assert_eq!(spy.probes(), 1);
}
