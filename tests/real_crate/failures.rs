//! A probe that cannot be built is an error, and an error elsewhere is left to rustc.

use crate::{program, with_sibling};

#[test]
fn an_unrelated_error_is_reported_once() {
    let user = with_sibling();
    let programs = ["first", "second"].map(|name| program(name, "digits::bump(n)")).concat();
    for (mistake, message) in [
        ("pub fn other() -> u32 { \"text\" }", "mismatched types"),
        ("use missing::Thing;", "unresolved import"),
        (&program("third", "digits::bump(\"text\")"), "mismatched types"),
    ] {
        user.write("src/lib.rs", &format!("{programs}{mistake}").replace("CELL", "3"));
        user.cargo(&["check"]).fails_with(message);
    }
}

/// The crate compiles, but not with the flags of a probe, and no slice can hold `digits`.
#[test]
fn the_cause_is_the_headline_whatever_the_lint_levels() {
    let user = with_sibling();
    let source = program("grow", "n.bumped()").replace("CELL", "3") + "use digits::Bump;";
    let bump = "pub trait Bump: Into<u32> { fn bumped(self) -> u32 { self.into() + 2 } }\nimpl Bump for u32 {}";
    let panicking = "#[cfg(panic = \"unwind\")] compile_error!(\"this crate must abort\");";
    user.write("digits/src/lib.rs", bump).write("src/lib.rs", &(source + panicking));
    let outcome = user.cargo(&["rustc", "--", "--cap-lints=allow", "-Cpanic=abort"]);
    let headline = "the crate does not compile as a probe: this crate must abort\nso the probe";
    assert!(outcome.fails_with(headline).stderr.contains("help: write `#[from_traces(check"));
}

#[test]
fn a_slice_says_what_it_has_left_out() {
    let user = with_sibling();
    let source = program("grow", "{ drop(Guard); n + 2 }").replace("CELL", "3")
        + "struct Guard; digits::on_drop!(Guard);
        #[cfg(panic = \"unwind\")] const _: () = digits::MISSING;";
    let on_drop = "#[macro_export] macro_rules! on_drop { ($it:ty) => { impl Drop for $it { fn drop(&mut self) {} } } }";
    user.write("digits/src/lib.rs", on_drop).write("src/lib.rs", &source);
    let warning = user.cargo(&["rustc", "--", "-Cpanic=abort"]).succeeds().stderr;
    assert!(
        warning
            .contains("warning: the traces of `grow` are played without this crate's dependencies"),
        "{warning}"
    );
    assert!(warning.contains("the call of `on_drop!` (lib.rs:"), "{warning}");
}

#[test]
fn a_runaway_is_reported_at_its_row() {
    let mut user = with_sibling();
    user.set("FROM_TRACES_MAX_MEGABYTES", "20");
    for (code, does) in [
        ("{ fn f(n: u32) -> u32 { f(n) + 1 } f(digits::bump(n)) }", "overflows the stack"),
        ("vec![digits::bump(n); 1 << 28][0]", "needs more than 20 MB of memory"),
    ] {
        user.write("src/lib.rs", &program("grow", code).replace("CELL", "3"));
        user.cargo(&["check"]).fails_with(&format!("the operation `step` {does}"));
    }
}
