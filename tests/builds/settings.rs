//! Each environment variable has its effect, and changing one builds the crate again.

use crate::{INFERRED, WRONG_CELL, library, script, with_wrong_cell, written};

#[test]
fn without_a_probe_values_go_unchecked_with_a_warning() {
    let mut user = library(&with_wrong_cell(&written()));
    user.set("FROM_TRACES_RUSTC", "no-such-compiler").set("FROM_TRACES_NO_PROBE", "1");
    let outcome = user.cargo(&["check"]).succeeds();
    assert!(outcome.stderr.contains("`halvings` are not checked"), "{}", outcome.stderr);
    user.set("FROM_TRACES_RUSTC", "").set("FROM_TRACES_NO_PROBE", "0");
    user.cargo(&["check"]).fails_with(WRONG_CELL);
}

#[test]
fn the_printed_flow_makes_the_probe_unnecessary() {
    let mut user = library(INFERRED);
    assert_eq!(user.cargo(&["check"]).succeeds().stderr, "");
    let shown = user.set("FROM_TRACES_SHOW_FLOW", "1").cargo(&["check"]).succeeds().stderr;

    let outcome = user.set("FROM_TRACES_NO_PROBE", "1").cargo(&["check"]);
    let advice = "cannot be inferred while FROM_TRACES_NO_PROBE is set\nhelp: write it: `flow! {";
    assert!(outcome.errors[0].message.contains(advice), "{}", outcome.stderr);
    user.write("src/lib.rs", &INFERRED.replace("// flow", &shown));
    user.cargo(&["check"]).succeeds();
}

#[test]
fn every_limit_is_tracked_and_must_be_a_number() {
    let mut user = library(INFERRED);
    for limit in ["STEPS", "SECONDS", "MEGABYTES", "SEARCH"] {
        let name = format!("FROM_TRACES_MAX_{limit}");
        user.cargo(&["check"]).succeeds();
        user.set(&name, "lots").cargo(&["check"]).fails_with(&format!("{name} is `lots`"));
        user.set(&name, usize::MAX.to_string());
    }
    user.cargo(&["check"]).succeeds();
}

#[test]
fn a_search_past_its_limit_names_the_variable() {
    let nested = include_str!("../../examples/insertion_sort.rs");
    let outcome = library(nested).set("FROM_TRACES_MAX_SEARCH", "1").cargo(&["check"]);
    assert!(outcome.errors[0].message.contains("FROM_TRACES_MAX_SEARCH"), "{}", outcome.stderr);
}

#[test]
fn a_compiler_that_does_not_work_is_named() {
    let mut user = library(INFERRED);
    user.cargo(&["check"]).succeeds();
    user.set("FROM_TRACES_RUSTC", "no-such-compiler");
    user.cargo(&["check"]).fails_with("`no-such-compiler` does not start");
    script(&user, "broken", "echo out of order >&2; exit 3");
    user.set("FROM_TRACES_RUSTC", "./broken");
    user.cargo(&["check"]).fails_with("broken` failed (exit status: 3): out of order");
}
