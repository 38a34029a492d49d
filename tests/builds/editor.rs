//! In an editor nothing runs, and the user's code stays in sight even while it is broken.

use std::fs;
use std::path::Path;

use crate::lsp::Editor;
use crate::support::{CHECKOUT, Outcome, facade, rustc};
use crate::{INFERRED, Spy, library, with_wrong_cell, written};

const PROGRAM: &str = "
pub struct Tank {
    pub level: u32,
}

#[from_traces::from_traces]
pub fn drain(mut tank: Tank, spare: Tank) -> u32 {
    let rounds: u32 = 0;
    // body
    #[op]
    fn pump() {
        tank.level -= 1;
        // operation
        rounds += 1;
    }
    #[pred]
    fn is_dry() -> bool {
        // predicate
        0 == tank.level
    }
    flow! {
        // flow
        start | pump -> pump if !is_dry() && 9 > rounds;
    }
    trace! { drain(Tank { level: 2 }, Tank { level: 0 }) -> 2; pump; pump; }
    trace! { drain(Tank { level: 0 }, Tank { level: 0 }) -> 0; }
    rounds + spare.level
}
";

/// A place in [`PROGRAM`], and what is being typed there. The cursor is after `(spare).`.
const HALF_TYPED: [(&str, &str); 12] = [
    ("// operation", "(spare).;"),
    ("// operation", "(spare)."),
    ("// operation", "let x = (spare). + ;"),
    ("// operation", "if (spare)."),
    ("// predicate", "let x = (spare).;"),
    ("// body", "let x = (spare)."),
    ("// flow", "pump -> end if (spare).;"),
    ("// flow", "pump -> end if (spare)."),
    ("// flow", "pump -> if (spare). { end } else { pump };"),
    ("// flow", "pump -> if (spare). { end };"),
    ("// flow", "pump -> if is_dry() { end } else if 1 < (spare).;"),
    ("// flow", "pump -> match (spare).;"),
];

#[test]
fn a_simulated_editor_runs_nothing_and_keeps_all_code() {
    let (mut user, facade) = (library(&with_wrong_cell(INFERRED)), facade());
    let spy = Spy::on(&mut user);
    user.set("RUST_ANALYZER_INTERNALS_DO_NOT_USE", "this is unstable");
    let check = |source: &str| {
        Outcome::of(&mut rustc(user.write("src/lib.rs", source), &facade, "src/lib.rs"))
    };
    assert_eq!(check(&with_wrong_cell(INFERRED)).succeeds().stderr, "");
    for (old, new) in [
        ("n / 2", "n / missing"),
        ("n <= 1", "n <= missing"),
        ("!done()", "missing"),
        ("halve if !done();", "if missing { end };"),
        ("halve if !done();", "match missing"),
    ] {
        check(&written().replace(old, new)).fails_with("cannot find value `missing`");
    }
    check(&written().replace("!done()", "Some(n).")).fails_with("no field");
    assert_eq!(spy.take(), [""; 0]);
}

#[test]
#[ignore = "needs rust-analyzer and the standard library's source; .ci/run provides both"]
fn rust_analyzer_sees_into_the_program() {
    let mut user = library(PROGRAM);
    let spy = Spy::on(&mut user);
    let mut editor = Editor::open(&user);
    assert_eq!(editor.diagnostics(), [""; 0]);

    for (at, hover, definition) in [
        ("        rou", "rounds: u32", "let rounds: u32 = 0;"),
        ("0 == tank.lev", "level: u32", "pub level: u32,"),
        ("9 > rou", "rounds: u32", "let rounds: u32 = 0;"),
        ("!is_d", "fn is_dry() -> bool", "fn is_dry() -> bool {"),
    ] {
        let shown = editor.ask("hover", at).to_string();
        assert!(shown.contains(hover), "at {at:?}: {shown}");
        assert_eq!(editor.definition(at).as_deref(), Some(definition), "at {at:?}");
    }

    let mut failures = Vec::new();
    for (place, typed) in HALF_TYPED {
        editor.change(&PROGRAM.replace(place, typed));
        if !editor.ask("completion", "(spare).").to_string().contains(r#""label":"level""#) {
            failures.push(format!("no completion in {typed:?} at {place}"));
        }
        if editor.definition("0 == tank.lev").as_deref() != Some("pub level: u32,") {
            failures.push(format!("no definition beside {typed:?} at {place}"));
        }
    }
    assert_eq!(failures, [""; 0]);

    editor.change(&PROGRAM.replace("// operation", "rounds = true;"));
    assert_eq!(editor.diagnostics()[0]["code"], "E0308");
    for example in ["binary_search", "insertion_sort", "parse_int", "shell_words"] {
        let path = Path::new(CHECKOUT).join(format!("examples/{example}.rs"));
        editor.change(&fs::read_to_string(path).unwrap());
        assert_eq!(editor.diagnostics(), [""; 0], "in {example}");
    }
    assert_eq!(spy.take(), [""; 0]);
}
