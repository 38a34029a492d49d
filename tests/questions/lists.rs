//! Questions and references where an operation hands out any number of values.

use crate::build::Build;

const NESTED: &str = r#"
use from_traces::from_traces;

#[from_traces(machine)]
fn spell() {
    #[op] fn read(input: u8, output: impl FnMut(Option<u8>)) { (0..input % 4).map(Some).for_each(output); }
    trace! { spell(); read(1) -> [Some(0)]; read(..); }
}

#[from_traces(machine)]
fn outer() {
    let mut inner: Spell = Spell::new();
    let last: u8;
    #[op] fn drive(input: u8, output: impl FnMut(Option<u8>)) { last = input; inner.resume(input, output); }
    #[pred] fn two() -> bool { last == 2 }
    trace! { outer(); drive(1) -> [Some(0)]; drive(..); }
    // answer
}
"#;

#[test]
fn a_question_lists_what_an_inner_machine_hands_out() {
    let mut build = Build::of(NESTED);
    let offered = build.warning().traces()[0].to_owned();
    assert_eq!(offered, "trace! { outer(); drive(2) -> [Some(0), Some(1)]; drive(..); }");
    build.edit("// answer", &offered);
    assert!(build.errors.is_empty(), "{}", build.transcript());
}

#[test]
fn a_reference_is_held_against_each_value() {
    let plain = "fn plain(inputs: &[u8]) -> Vec<Option<u8>> { \
        inputs.iter().flat_map(|it| (0..it % 4).map(|it| Some(it % 2))).collect() }";
    let build = Build::of(
        &(NESTED.replace("(machine)]\nfn outer", "(machine, reference = plain)]\nfn outer")
            + plain),
    );
    let message = build.transcript();
    assert!(message.contains("[Some(0), Some(1), Some(0)]"), "{message}");
    assert!(message.contains("[Some(0), Some(1), Some(2)]"), "{message}");
}

#[test]
fn a_wrong_list_has_a_quick_fix() {
    let build =
        Build::of(&NESTED.replace("// answer", "trace! { outer(); drive(2) -> []; drive(..); }"));
    let fixes: Vec<_> = build.warnings.iter().chain(&build.errors).flat_map(|it| &it.fix).collect();
    assert_eq!(fixes[0].1, "[Some(0), Some(1)]");
}
