//! The command line: arguments in, text out.

use std::cmp::Ordering;

use crate::order::{compare, compare_record};
use crate::stack::Stack;
use crate::tree::Tree;

const USAGE: &str = "\
usage: lindell [[--trace] TREE TREE]

Tells whether two rooted trees are isomorphic. With no arguments, shows a demo.
A node is a pair of brackets around its children: '(()())' is a root with two leaves.
With --trace, prints the run as a trace to paste into order.rs.";

const DEMO: [(&str, &str); 4] = [
    ("(()(()))", "((())())"),
    ("((()))", "(()())"),
    ("(()()(()()))", "(()()((())))"),
    ("(((()())())(()(()())))", "((()(()()))(()(()())))"),
];

/// What to print for `args`, or why they are refused.
pub fn run(args: &[String]) -> Result<String, String> {
    match args {
        [] => demo(),
        [flag] if flag == "-h" || flag == "--help" => Ok(USAGE.to_owned()),
        [first, second] => verdict(first, second),
        [flag, first, second] if flag == "--trace" => trace(first, second),
        _ => Err(format!("expected 2 trees, got {}\n\n{USAGE}", args.len())),
    }
}

fn demo() -> Result<String, String> {
    let mut report = String::new();
    for (first, second) in DEMO {
        report += &format!("{first} against {second}\n  {}\n", verdict(first, second)?);
    }
    Ok(report + "\nTry your own: cargo run --example lindell -- '(()(()))' '((())())'")
}

fn trees(first: &str, second: &str) -> Result<(Tree, Tree), String> {
    let first = Tree::parse(first).map_err(|error| format!("first tree: {error}"))?;
    let second = Tree::parse(second).map_err(|error| format!("second tree: {error}"))?;
    Ok((first, second))
}

fn trace(first: &str, second: &str) -> Result<String, String> {
    let (first, second) = trees(first, second)?;
    Ok(compare_record(&first, &second, &mut Stack::default()).to_string())
}

fn verdict(first: &str, second: &str) -> Result<String, String> {
    let (first, second) = trees(first, second)?;
    let mut stack = Stack::default();
    let verdict = match compare(&first, &second, &mut stack) {
        Ordering::Equal => "isomorphic",
        Ordering::Less => "not isomorphic: the first tree sorts before the second",
        Ordering::Greater => "not isomorphic: the first tree sorts after the second",
    };
    Ok(format!("{verdict} (peak stack: {} bits)", stack.peak_bits()))
}
