//! The `string_matching` example against plain concatenation.

#[path = "../examples/string_matching/cli.rs"]
mod cli;
#[path = "../examples/string_matching/matching.rs"]
mod matching;
#[path = "../examples/string_matching/secrets.rs"]
mod secrets;

use matching::same_text;
use secrets::Secrets;

/// Every list of at most `pieces` pieces with at most `letters` letters in all, over {a, b}.
/// Pieces and lists may be empty.
fn lists(pieces: usize, letters: usize) -> Vec<Vec<String>> {
    let mut all = vec![vec![]];
    if pieces > 0 {
        for len in 0..=letters {
            for bits in 0..1 << len {
                let first: String = (0..len).map(|i| ['a', 'b'][(bits >> i) & 1]).collect();
                for rest in lists(pieces - 1, letters - len) {
                    all.push([vec![first.clone()], rest].concat());
                }
            }
        }
    }
    all
}

fn answer_and_queries(a: &[&str], b: &[&str]) -> (bool, usize) {
    let secrets = Secrets::new(a, b);
    (same_text(&secrets), secrets.queries())
}

fn run(args: &[&str]) -> Result<String, String> {
    cli::run(args.iter().map(Into::into).collect())
}

#[test]
fn every_small_input_is_answered_within_n_plus_m_queries() {
    let owned = lists(4, 4);
    let all: Vec<(Vec<&str>, String)> = owned
        .iter()
        .map(|list| (list.iter().map(String::as_str).collect(), list.concat()))
        .collect();
    assert_eq!(all.len(), 1_281);
    for (a, text_a) in &all {
        for (b, text_b) in &all {
            let (same, queries) = answer_and_queries(a, b);
            assert_eq!(same, text_a == text_b, "{a:?} {b:?}");
            assert!(queries <= a.len() + b.len(), "{a:?} {b:?}: {queries}");
        }
    }
}

#[test]
fn each_stretch_between_two_cuts_is_queried_once() {
    let (a, b) = (["abab", "ab", "ab", "ab"], ["ab", "aba", "bab", "ab"]);
    assert_eq!(answer_and_queries(&a, &b), (true, 6));
    assert_eq!(answer_and_queries(&["ab", "cd", "e"], &["a", "bc", "de"]), (true, 5));
}

#[test]
fn queries_stop_as_soon_as_the_answer_is_known() {
    assert_eq!(answer_and_queries(&["a"], &["aa"]), (false, 0));
    assert_eq!(answer_and_queries(&["x", "b", "c"], &["abc"]), (false, 1));
    assert_eq!(answer_and_queries(&[], &["", ""]), (true, 0));
}

#[test]
fn a_query_may_end_inside_a_character() {
    assert_eq!(answer_and_queries(&["é", "€"], &["é€"]), (true, 2));
    assert_eq!(answer_and_queries(&["a", "b"], &["é"]), (false, 1));
}

#[test]
fn the_command_line_gives_verdicts() {
    let verdict = |a, b| run(&[a, b]).unwrap();
    assert_eq!(verdict("ab,ab,a", "aba,ba"), "the same text (substring queries: 4)");
    assert_eq!(verdict("a,", "b"), "different texts (substring queries: 1)");
    assert_eq!(verdict("", ",,"), "the same text (substring queries: 0)");

    let demo = run(&[]).unwrap();
    assert!(demo.contains("the same text") && demo.contains("different texts"));
    assert!(run(&["--help"]).unwrap().starts_with("usage:"));
}

#[test]
fn the_command_line_refuses_other_than_two_lists() {
    for args in [&["a"][..], &["a", "b", "c"]] {
        let refusal = run(args).unwrap_err();
        assert!(refusal.starts_with(&format!("expected 2 lists, got {}", args.len())));
        assert!(refusal.contains("usage:"));
    }
}

#[cfg(unix)]
#[test]
fn the_command_line_refuses_bytes_that_are_not_text() {
    use std::{ffi::OsString, os::unix::ffi::OsStringExt};

    let refusal = cli::run(vec![OsString::from_vec(vec![0xff]), "a".into()]);
    assert_eq!(refusal.unwrap_err(), r#""\xFF" is not UTF-8"#);
}
