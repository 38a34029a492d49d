//! First attempts at real algorithms. All their traces are true, and each leads to a wrong program.

use std::collections::BTreeMap;

use crate::build::Build;
use crate::oracles::answer;

const GLOB: &str = include_str!("programs/glob.rs");
const KMP: &str = include_str!("programs/kmp.rs");
const SHUNT: &str = include_str!("programs/shunt.rs");
const CHUNKED: &str = include_str!("programs/chunked.rs");

const WELL_FORMED: &str = "requires = oracle(src).is_some()";

/// Answers the first question until none is left.
fn answer_all(source: &str) {
    let (mut build, mut answers) = (Build::of(source), BTreeMap::new());
    assert!(build.warning().message.starts_with("no trace shows what"), "{}", build.transcript());
    while !build.warnings.is_empty() {
        let question = build.warning();
        let (offset, offered) = question.fix.clone().expect(&question.message);
        let function = question.message.split('`').nth(1).unwrap().to_owned();
        let count = answers.entry(function).or_insert(0);
        *count += 1;
        assert!(*count <= 12, "{}\n{}", build.source, build.transcript());
        build.source.insert_str(offset, &format!("\n    {}", answer(offered.trim())));
        build.check();
    }
    println!("answers: {answers:?}");
    build.is_silent().main_passes();
}

/// Pastes the traces of the error until there is none.
fn paste_repairs(source: &str) {
    let (mut build, mut builds) = (Build::of(source), 1);
    assert_eq!(build.errors.len(), 1, "{}", build.transcript());
    while let Some(error) = build.errors.first() {
        assert!(builds < 5 && error.message.contains("the two agree"), "{}", build.transcript());
        let traces = error.traces().join("\n    ");
        build.source = build.source.replacen("trace! {", &format!("{traces}\n    trace! {{"), 1);
        build.check();
        builds += 1;
    }
    println!("builds: {builds}");
    build.is_silent().main_passes();
}

fn with(options: &str, source: &str) -> String {
    source.replace("#[from_traces]", &format!("#[from_traces({options})]"))
}

#[test]
fn answers_make_glob_right() {
    answer_all(GLOB);
}

#[test]
fn answers_make_kmp_right() {
    answer_all(KMP);
}

#[test]
fn answers_make_the_shunting_yard_right() {
    answer_all(&with(WELL_FORMED, SHUNT));
}

#[test]
fn answers_make_the_chunk_decoder_right() {
    answer_all(CHUNKED);
}

#[test]
fn a_reference_makes_glob_right() {
    paste_repairs(&with("reference = oracle", GLOB));
}

#[test]
fn a_reference_makes_the_shunting_yard_right() {
    paste_repairs(&with("reference = by_descent", SHUNT));
}

#[test]
fn one_line_makes_tcp_right() {
    let mut build = Build::of(include_str!("programs/tcp.rs"));
    assert!(build.warning().message.contains("write `flow! { _ -> self; }`"));
    build
        .edit("let event: Event;", "let event: Event; flow! { _ -> self; }")
        .is_silent()
        .main_passes();
}
