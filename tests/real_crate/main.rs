//! The user's whole crate as the probe, and what the macro takes for granted about cargo and rustc.
#![cfg(unix)]

mod assumptions;
mod failures;
mod last_resort;
mod rounds;
mod set_ups;
#[path = "../support/mod.rs"]
mod support;

use support::Crate;

/// A program whose one step gives 3 by `code`, with `CELL` where the trace says so.
fn program(name: &str, code: &str) -> String {
    format!(
        "#[from_traces::from_traces]
        pub fn {name}(mut n: u32) -> u32 {{
            #[op] fn step() {{ n = {code}; }}
            trace! {{ {name}(1) -> _; step n = CELL; }}
            n
        }}\n"
    )
}

const WRONG_CELL: &str = "after `step`, `n` is 3, but the trace expects 4";

/// A crate that depends on `digits`, whose function `bump` adds 2.
fn with_sibling() -> Crate {
    let user = Crate::new();
    let manifest = format!("[package]\nname = \"{}-digits\"\nedition = \"2024\"\n", user.name());
    user.declare(&format!(
        "digits = {{ path = \"digits\", package = \"{}-digits\" }}",
        user.name()
    ))
    .write("digits/Cargo.toml", &manifest)
    .write("digits/src/lib.rs", "pub fn bump(n: u32) -> u32 { n + 2 }");
    user
}

/// The `files` build in silence with 3 for each `CELL`. With 4, each such line has one error.
#[track_caller]
fn assert_checks_values(user: &Crate, command: &[&str], files: &[(&str, &str)]) {
    let write = |cell| {
        files.iter().for_each(|(file, text)| _ = user.write(file, &text.replace("CELL", cell)))
    };
    write("3");
    assert_eq!(user.cargo(command).succeeds().stderr, "");
    write("4");
    let outcome = user.cargo(command);
    let mut found: Vec<_> = outcome.errors.iter().map(|it| (&*it.file, it.line)).collect();
    let lines = files.iter().flat_map(|&(file, text)| {
        text.lines().zip(1..).filter(|it| it.0.contains("CELL")).map(move |it| (file, it.1))
    });
    let mut expected: Vec<_> = lines.collect();
    found.sort();
    expected.sort();
    assert_eq!(found, expected, "{}", outcome.stderr);
    assert!(outcome.errors.iter().all(|it| it.message.contains(WRONG_CELL)), "{}", outcome.stderr);
}
