//! The questions that the README and the docs show, and the answers that they give.

use expect_test::expect_file;

use crate::build::Build;

/// The first whole program of a page that has `text`, as a file of its own.
fn program_in(page: &str, text: &str) -> String {
    let mut blocks = page.split("```rust\n").skip(1).filter_map(|it| it.split("```").next());
    let block = blocks.find(|it| it.contains(text)).unwrap();
    block[..block.find("\nassert").unwrap()].to_owned()
}

#[test]
fn the_readme() {
    let mut build = Build::of(&program_in(include_str!("../../README.md"), "fn gcd"));
    build.is_silent();
    build.edit("trace! { gcd(7, 0) -> 7; }", "");
    expect_file!["shown/gcd.stderr"].assert_eq(&build.warning().rendered);
}

#[test]
fn the_tutorial() {
    let answers =
        ["trace! { power(1, 0) -> 1; }", "trace! { power(5, 2) -> 25; square; multiply; }"];
    let whole = program_in(include_str!("../../docs/tutorial.md"), "fn power");
    let mut build = Build::of(&whole.replace(answers[0], "").replace(answers[1], "// second"));
    expect_file!["shown/power_first.stderr"].assert_eq(&build.warning().rendered);
    build.edit("// second", &format!("{} // second", answers[0]));
    expect_file!["shown/power_second.stderr"].assert_eq(&build.warning().rendered);
    build.edit("// second", answers[1]).is_silent();
}

#[test]
fn the_example_with_a_reference() {
    let whole = include_str!("../../examples/least_rotation.rs");
    let found = whole.lines().filter(|it| it.contains("trace! {") && it.ends_with('}'));
    let mut build = Build::of(&found.fold(whole.to_owned(), |rest, line| rest.replace(line, "")));
    expect_file!["shown/reference.stderr"].assert_eq(&build.errors[0].rendered);
    let offered = build.errors[0].traces().join("\n");
    build.edit("\n    best\n", &format!("{offered} best")).is_silent();
}
