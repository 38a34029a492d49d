//! `requires`, `strict`, `explore` and `reference`, and the ways out of a question.

use expect_test::expect;

use crate::build::Build;

fn gcd(options: &str) -> Build {
    Build::of(&format!(
        "#![deny(warnings)]
        #[from_traces::from_traces({options})]
        pub fn gcd(mut a: u64, mut b: u64) -> u64 {{
            #[op] fn step() {{ (a, b) = (b, a % b); }}
            #[pred] fn done() -> bool {{ b == 0 }}
            trace! {{ gcd(12, 18) -> 6; step; step; step; }}
            a
        }}

        pub fn slow(a: u64, b: u64) -> u64 {{
            (1..=a.max(b)).rfind(|d| a % d == 0 && b % d == 0).unwrap_or(0)
        }}

        pub fn least(a: u64, b: u64) -> u64 {{ slow(a, b).min(6) }}"
    ))
}

#[test]
fn a_question_does_not_fail_the_build_even_where_warnings_are_denied() {
    let build = gcd("");
    build.warning();
    expect![[r#"
        warning: no trace shows what `gcd` does first when `done()` is true
        the inferred guard takes `step`, and on `gcd(1, 0)` that panics: attempt to calculate the remainder with a divisor of zero
        help: correct this run and add it:
            trace! { gcd(1, 0) -> _; step; }
        help: if these states all decide alike, as their rows do so far, write `flow! { start | step -> _; }`
        help: if no caller passes this, say so with `requires = …`
    "#]].assert_eq(&build.transcript());
}

#[test]
fn each_way_out_ends_the_question() {
    for way in ["trace! { gcd(1, 0) -> 1; }", "flow! { start -> step; }"] {
        gcd("").edit("trace!", &format!("{way} trace!")).is_silent();
    }
    gcd("").edit("6; step;", "6; #[by()] step;").is_silent();
    gcd("requires = b > 0").is_silent();
    gcd("explore = false").is_silent();
}

#[test]
fn a_shared_decision_is_asked_about_an_edge_without_a_witness() {
    let mut build = gcd("");
    build.edit("trace!", "flow! { start | step -> _; } trace!");
    assert_eq!(build.warning().traces(), ["trace! { gcd(1, 0) -> 1; }"]);
}

#[test]
fn a_trace_must_meet_requires() {
    expect![[r#"
        error: this call does not meet `requires`
        help: change its arguments; if callers may pass them, change `requires`
    "#]]
    .assert_eq(&gcd("requires = a >= b").transcript());
}

#[test]
fn strict_makes_a_question_an_error() {
    let mut build = gcd("strict");
    assert_eq!(build.errors[0].message.lines().next(), gcd("").warning().message.lines().next());
    build.edit("trace!", "trace! { gcd(1, 0) -> 1; } trace!").is_silent();
}

#[test]
fn strict_contradicts_not_exploring() {
    expect![[r#"
        error: `strict` has no effect with `explore = false`
        help: remove one of the two
    "#]]
    .assert_eq(&gcd("strict, explore = false").transcript());
}

#[test]
fn a_reference_gives_the_answer() {
    let mut build = gcd("reference = slow");
    expect![[r#"
        error: on `gcd(1, 0)`, `slow` gives `1`, but `gcd` panics: attempt to calculate the remainder with a divisor of zero
        help: with this trace, the two agree on every input that was tried:
            trace! { gcd(1, 0) -> 1; }
    "#]].assert_eq(&build.transcript());
    let offered = build.errors[0].traces().concat();
    build.edit("trace!", &format!("{offered} trace!")).is_silent();
}

#[test]
fn a_difference_that_no_trace_can_repair() {
    expect![[r#"
        error: on `gcd(1, 0)`, `least` gives `1`, but `gcd` panics: attempt to calculate the remainder with a divisor of zero
        help: no sequence of operations was found that gives this and fits the other traces; this is the run now:
            trace! { gcd(1, 0) -> _; step; }
        help: look for a wrong or missing operation or predicate, a wrong trace, or a wrong guard in `flow!`
        help: if no caller passes this, say so with `requires = …`
    "#]].assert_eq(&gcd("reference = least").transcript());
}

#[test]
fn a_reference_with_another_signature() {
    expect![[r#"
        error: the program cannot be compared with this reference: this function takes 1 argument but 2 arguments were supplied
        help: it needs the program's signature, and the result needs `PartialEq` and `Debug`
    "#]].assert_eq(&gcd("reference = u64::isqrt").transcript());
}

#[test]
fn a_generic_reference_counts_as_used() {
    let source = "#![deny(warnings)]
        #[deny(dead_code)]
        fn plain<T: PartialEq>(items: &[T], wanted: T) -> usize {
            items.iter().take_while(|it| **it != wanted).count()
        }

        #[from_traces::from_traces(reference = plain)]
        pub fn position<T: PartialEq>(items: &[T], wanted: T) -> usize {
            let at: usize = 0;
            #[op] fn next() { at += 1; }
            #[pred] fn found() -> bool { items.get(at).is_none_or(|it| *it == wanted) }
            trace! { position(&[1, 2], 2) -> 1; next; }
            trace! { position(&[1, 2], 3) -> 2; next; next; }
            trace! { position(&[1], 1) -> 0; }
            at
        }";
    Build::of(source).is_silent();
}

#[test]
fn the_reference_of_a_machine_takes_all_inputs() {
    let mut build = Build::of(
        "#[from_traces::from_traces(machine, reference = plain)]
        fn squeeze(blank: char) {
            let c: char;
            #[op] fn read(input: char) { c = input; }
            #[op] fn keep() -> char { c }
            #[pred] fn is_blank() -> bool { c == blank }
            trace! { squeeze(' ');
                read@word('a'); keep@word -> 'a'; read@word(' '); keep@gap -> ' ';
                read@gap('b'); keep@word -> 'b'; read@word(..);
            }
        }

        fn plain(blank: char, inputs: &[char]) -> Vec<char> {
            let mut outputs = inputs.to_vec();
            outputs.dedup_by(|a, b| *a == blank && *b == blank);
            outputs
        }",
    );
    expect![[r#"
        error: on `squeeze(' ')` with the inputs `' '`, `' '`, `plain` hands out `[' ']`, but `squeeze` hands out `[' ', ' ']`
        help: with this trace, the two agree on every input that was tried:
            trace! { squeeze(' '); read@word(' '); keep@gap -> ' '; read@gap(' '); read@gap(..); }
    "#]].assert_eq(&build.transcript());
    let offered = build.errors[0].traces().concat();
    build.edit("trace!", &format!("{offered} trace!")).is_silent();
}
