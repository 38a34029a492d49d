//! How often the crate is built, and programs that need one another's guards.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::support::Crate;
use crate::{WRONG_CELL, program, with_sibling};

/// Its guards have to be inferred, by code that needs the sibling. It takes 1 to 3.
const CLIMB: &str = "
#[from_traces::from_traces]
pub fn climb(mut n: u32) -> u32 {
    #[op] fn rise() { n = digits::bump(n); }
    #[pred] fn low() -> bool { n < 3 }
    trace! { climb(0) -> 4; rise; rise; }
    trace! { climb(3) -> 3; }
    n
}
";

/// Checks `source`, and gives the number of times that the macro has compiled the crate.
fn builds(mut user: Crate, source: &str) -> usize {
    let spy = user.path().join("spy");
    user.write("spy", &format!("#!/bin/sh\necho \"$1\" >> {spy:?}.log\nexec rustc \"$@\"\n"));
    fs::set_permissions(&spy, fs::Permissions::from_mode(0o755)).unwrap();
    user.write("spy.log", "").write("src/lib.rs", &source.replace("CELL", "3"));
    user.set("FROM_TRACES_RUSTC", spy).cargo(&["check"]).succeeds();
    user.read("spy.log").lines().filter(|line| *line == "src/lib.rs").count()
}

#[test]
fn twenty_programs_share_one_build_and_one_more_to_be_mended() {
    let plain = (0..10).map(|at| program(&format!("plain{at}"), "digits::bump(n)"));
    // Each harness at first tries to read `text` after it has been moved.
    let moving = (0..10).map(|at| {
        let program = program(&format!("moving{at}"), "{ drop(text); digits::bump(n) }");
        program.replace("#[op]", "let text = String::new(); #[op]")
    });
    assert_eq!(builds(with_sibling(), &plain.chain(moving).collect::<String>()), 2);
}

#[test]
fn an_inspected_function_with_an_opaque_result_takes_one_build() {
    let source = CLIMB
        .replace("::from_traces]", "::from_traces(inspect)]")
        .replace("-> u32 {", "-> impl Into<u64> {")
        .replace(") -> 4;", ") -> _;")
        .replace(") -> 3;", ") -> _;");
    assert_eq!(builds(with_sibling(), &source), 1);
}

#[test]
fn a_callee_gets_its_guards_first_wherever_it_stands() {
    let (user, caller) = (with_sibling(), program("grow", "climb(n)"));
    for source in [caller.clone() + CLIMB, CLIMB.to_owned() + &caller] {
        user.write("src/lib.rs", &source.replace("CELL", "3")).cargo(&["check"]).succeeds();
        user.write("src/lib.rs", &source.replace("CELL", "4"))
            .cargo(&["check"])
            .fails_with(WRONG_CELL);
    }
    let broken = CLIMB.replace("climb(3) -> 3", "climb(3) -> 9") + &caller.replace("CELL", "3");
    user.write("src/lib.rs", &broken)
        .cargo(&["check"])
        .fails_with("the result is 3, but the trace expects 9");
}

#[test]
fn a_sibling_with_inferred_guards_serves_a_probe() {
    let user = with_sibling();
    let dependencies = user.read("Cargo.toml");
    let from_traces = dependencies.lines().find(|line| line.starts_with("from-traces")).unwrap();
    let manifest =
        user.read("digits/Cargo.toml") + &format!("[dependencies]\nlog = \"0.4\"\n{from_traces}");
    let climb = CLIMB.replace("digits::bump(n)", "n + log::Level::Warn as u32");
    user.write("digits/Cargo.toml", &manifest).write("digits/src/lib.rs", &climb);
    user.write("src/lib.rs", &program("grow", "digits::climb(n)").replace("CELL", "4"));
    user.cargo(&["check"]).fails_with(WRONG_CELL);
}

#[test]
fn a_macro_may_write_one_program_for_two_scopes() {
    let user = with_sibling();
    let source = format!(
        "macro_rules! grow {{ () => {{ {} }} }}
        pub mod right {{ use digits::bump; grow!(); }}
        pub mod wrong {{ fn bump(n: u32) -> u32 {{ digits::bump(n) + 2 }} grow!(); }}",
        program("grow", "bump(n)").replace("CELL", "3")
    );
    user.write("src/lib.rs", &source)
        .cargo(&["check"])
        .fails_with("`n` is 5, but the trace expects 3");
}
