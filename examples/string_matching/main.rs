//! Do two lists of pieces spell the same text? Decided without reading any piece.
//!
//! ```text
//! cargo run --example string_matching
//! cargo run --example string_matching -- ab,ab,a aba,ba
//! ```
//!
//! The algorithm and its traces are in `matching.rs`. They follow section 3.1 of Maurice Chandoo,
//! "A Systematic Approach to Programming" (arXiv 1808.08989).

mod cli;
mod matching;
mod secrets;

use std::process::ExitCode;

fn main() -> ExitCode {
    let args = std::env::args_os().skip(1);
    match cli::run(args.collect()) {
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
