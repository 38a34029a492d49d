//! The macro under real tools: cargo, bare `rustc` and an editor, on crates in temporary folders.
//!
//! The tests use shell scripts to see what the macro starts.
#![cfg(unix)]

mod attributes;
mod cache;
mod cfgs;
mod distribution;
mod editor;
mod lsp;
mod reexport;
mod runaway;
mod settings;
#[path = "../support/mod.rs"]
mod support;
mod tools;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use support::{Crate, Outcome, bare, facade};

/// Its loop has to be inferred.
const INFERRED: &str = "
#[from_traces::from_traces]
pub fn halvings(mut n: u32) -> u32 {
    let count: u32 = 0;
    #[op]
    fn halve() {
        (n, count) = (n / 2, count + 1);
    }
    #[pred]
    fn done() -> bool {
        n <= 1
    }
    // flow
    trace! { halvings(4) -> 2; halve n = 2; halve n = 1; }
    trace! { halvings(1) -> 0; }
    count
}
";

const WRONG_CELL: &str = "after `halve`, `n` is 2, but the trace expects 3";

/// [`INFERRED`] with its guards written.
fn written() -> String {
    INFERRED.replace("// flow", "flow! { start | halve -> halve if !done(); }")
}

fn with_wrong_cell(program: &str) -> String {
    program.replace("halve n = 2", "halve n = 3")
}

fn library(source: &str) -> Crate {
    let user = Crate::new();
    user.write("src/lib.rs", source);
    user
}

/// The flag that makes `from-traces` a dependency.
fn with_facade() -> String {
    format!("--extern=from_traces={}", facade().display())
}

/// Builds `source` as a binary with bare `rustc`.
fn build(user: &Crate, source: &str, flags: &[&str]) -> Outcome {
    Outcome::of(bare(user.write("main.rs", source), "rustc", "main.rs").args(flags))
}

/// What `source` prints, which must build in silence.
#[track_caller]
fn run(user: &Crate, source: &str, flags: &[&str]) -> String {
    assert_eq!(build(user, source, flags).succeeds().stderr, "");
    Outcome::of(&mut user.program(user.path().join("main"))).succeeds().stdout
}

fn script(user: &Crate, name: &str, text: &str) -> PathBuf {
    let path = user.write(name, &format!("#!/bin/sh\n{text}\n")).path().join(name);
    fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
    path
}

/// Logs each `rustc` that the macro starts. As a new compiler, it has nothing in the cache.
struct Spy(PathBuf);

impl Spy {
    fn on(user: &mut Crate) -> Spy {
        let log = user.write("spy.log", "").path().join("spy.log");
        let spy = script(user, "spy", &format!("echo \"$@\" >> {log:?}\nexec rustc \"$@\""));
        user.set("FROM_TRACES_RUSTC", spy);
        Spy(log)
    }

    /// The command lines since the last call.
    fn take(&self) -> Vec<String> {
        let log = fs::read_to_string(&self.0).unwrap();
        fs::write(&self.0, "").unwrap();
        log.lines().map(str::to_owned).collect()
    }

    fn probes(&self) -> usize {
        self.take().iter().filter(|line| line.contains("/probe.rs ")).count()
    }
}
