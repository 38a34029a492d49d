//! Each mistake in `docs/corrections.md`, put back into the real example, fails the build in place.

mod support;

use support::Crate;

const MATCHING: &str = "src/matching.rs";
const ORDER: &str = "src/order.rs";

/// The build must fail with one error on each of `lines`, and with no other.
#[track_caller]
fn assert_fails_at(user: &Crate, file: &str, lines: &[usize]) {
    let outcome = user.cargo(&["check"]);
    let mut places: Vec<_> = outcome.errors.iter().map(|e| (&*e.file, e.line)).collect();
    let mut expected: Vec<_> = lines.iter().map(|&line| (file, line)).collect();
    places.sort();
    expected.sort();
    assert!(!outcome.status.success(), "the mistake went unnoticed");
    assert_eq!(places, expected, "\n{}", outcome.stderr);
}

/// The line of a row of the paper's third trace of Lindell's algorithm.
fn third_trace_row(user: &Crate, row: usize) -> usize {
    let header = user.line_of(ORDER, "compare(&s3, &t3,") + 1;
    let source = user.read(ORDER);
    let text = source.lines().nth(header + row - 1).unwrap();
    assert!(text.ends_with(&format!("// {row}")), "row {row}: {text}");
    header + row
}

#[test]
fn the_corrected_examples_build_without_a_warning() {
    for example in ["lindell", "string_matching"] {
        let outcome = Crate::from_example(example).cargo(&["check"]);
        assert!(outcome.status.success(), "{}", outcome.stderr);
        assert_eq!(outcome.stderr, "");
    }
}

#[test]
fn blen_on_a_tie() {
    let user = Crate::from_example("string_matching");
    let row = user.line_of(MATCHING, "The paper has BLEN here");
    user.edit(MATCHING, row, "rest_of_a", "rest_of_b");
    assert_fails_at(&user, MATCHING, &[row]);
}

/// This is also the adjacency matrix's missing edge from INCH to NB.
#[test]
fn isomorphic_after_one_matched_block() {
    let user = Crate::from_example("lindell");
    let guard = user.line_of(ORDER, "next_rank -> if block_matched()");
    user.edit(ORDER, guard, "equal_so_far", "equal");
    let witness = user.line_of(ORDER, "// Not `equal`: a block is left");
    assert_fails_at(&user, ORDER, &[witness]);
}

#[test]
fn swapped_leaves_after_ret2() {
    let user = Crate::from_example("lindell");
    let guard = user.line_of(ORDER, "let both_found =");
    user.edit(ORDER, guard, "Less => less", "Less => greater");
    user.edit(ORDER, guard, "Greater => greater", "Greater => less");
    let witnesses = ["// More copies in T", "// More copies in S"];
    assert_fails_at(&user, ORDER, &witnesses.map(|row| user.line_of(ORDER, row)));
}

#[test]
fn blank_stack_after_a_pop() {
    for row in [31, 36, 51, 162] {
        let user = Crate::from_example("lindell");
        let line = third_trace_row(&user, row);
        user.edit(ORDER, line, "[]", "");
        assert_fails_at(&user, ORDER, &[line]);
    }
}

#[test]
fn push_one_row_early() {
    const PUSHED: &str = "[(0, 0, 2, 1, 0, T), (0, 0, 1, 0, 0, S)]";
    let user = Crate::from_example("lindell");
    let [early, right] = [82, 83].map(|row| third_trace_row(&user, row));
    user.edit(ORDER, early, ";", &format!("{PUSHED};"));
    user.edit(ORDER, right, PUSHED, "");
    assert_fails_at(&user, ORDER, &[early]);
}

#[test]
fn no_edges_from_ret2_to_a_verdict() {
    let user = Crate::from_example("lindell");
    for (old, new) in [
        ("else { greater };", "else { next_candidate_in_s };"),
        ("else { less };", "else { next_candidate_in_t };"),
        ("Less => less, Equal => next_rank, Greater => greater", "_ => next_rank"),
    ] {
        user.edit(ORDER, user.line_of(ORDER, old), old, new);
    }
    let witnesses = ["// More copies in T", "// More copies in S"];
    assert_fails_at(&user, ORDER, &witnesses.map(|row| user.line_of(ORDER, row)));
}
