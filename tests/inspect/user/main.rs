//! Explores the paper's programs as printed. `../pasting.rs` supplies the modules.
#![allow(dead_code, unused_imports)]

mod blocks;
mod matching;
mod order;
mod printed;
mod programs;
mod secrets;
mod stack;
mod tree;

use from_traces::inspect::explore;
use proptest::collection::vec;
use proptest::strategy::Strategy;

use secrets::Secrets;
use stack::Stack;
use tree::tree;

/// Before each node but the root, closes as many of the open nodes as it is told, if it can.
fn brackets(closings: impl Iterator<Item = usize>) -> String {
    let (mut text, mut depth) = (String::from("("), 0);
    for closed in closings {
        let closed = closed.min(depth);
        text += &(")".repeat(closed) + "(");
        depth = depth + 1 - closed;
    }
    text + &")".repeat(depth + 1)
}

fn slices(pieces: &[String]) -> Vec<&str> {
    pieces.iter().map(String::as_str).collect()
}

fn main() {
    let pieces = || vec("[ab]{0,2}", 1..4);
    let matching = explore((pieces(), pieces()), |(a, b)| {
        matching::same_text_record(&Secrets::new(&slices(a), &slices(b)))
    });
    let matching = matching.reference(|(a, b)| a.concat() == b.concat()).run();

    let trees = vec((0..3usize, 0..3usize), 0..8).prop_map(|nodes| {
        (brackets(nodes.iter().map(|it| it.0)), brackets(nodes.iter().map(|it| it.1)))
    });
    let inch =
        explore(trees, |(s, t)| printed::compare_record(&tree(s), &tree(t), &mut Stack::default()));
    let inch = inch.reference(|(s, t)| order::compare(&tree(s), &tree(t), &mut Stack::default()));
    let inch = inch.cases(5000).run();

    let (s, t) = (tree("((()())((()))(()()))"), tree("((()())(()())((())))"));
    let recorded = order::compare_record(&s, &t, &mut Stack::default());
    println!("{matching}\n====\n{inch}\n====\n{}\n====\n{recorded}", inch.findings()[0].trace());
}
