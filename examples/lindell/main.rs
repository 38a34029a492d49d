//! Lindell's test for isomorphism of rooted trees, in logarithmic working memory.
//!
//! ```text
//! cargo run --example lindell
//! cargo run --example lindell -- '(()(()))' '((())())'
//! cargo run --example lindell -- --trace '(()(()))' '((())())'
//! ```
//!
//! The algorithm and its traces are in `order.rs`; start there. They follow section 3.2 of
//! Maurice Chandoo, "A Systematic Approach to Programming" (arXiv 1808.08989).

mod blocks;
mod cli;
mod order;
mod stack;
mod tree;

use std::process::ExitCode;

fn main() -> ExitCode {
    let args = std::env::args_os().skip(1);
    let args: Vec<String> = args.map(|arg| arg.to_string_lossy().into()).collect();
    match cli::run(&args) {
        Ok(report) => {
            println!("{report}");
            ExitCode::SUCCESS
        }
        Err(refusal) => {
            eprintln!("error: {refusal}");
            ExitCode::from(2)
        }
    }
}
