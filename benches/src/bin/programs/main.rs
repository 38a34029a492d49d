//! The programs that the `code` section measures. It builds this binary once for each set of flags.

mod case;
mod fields;
mod frames;
mod json;
mod lindell;
mod lines;
mod random;
mod strings;
mod utf8;

#[path = "../../../../examples/lindell/blocks.rs"]
mod blocks;
#[path = "../../../../examples/string_matching/matching.rs"]
mod matching;
#[path = "../../../../examples/lindell/order.rs"]
#[allow(unused_imports, reason = "nothing is recorded here")]
mod order;
#[path = "../../../../examples/string_matching/secrets.rs"]
mod secrets;
#[path = "../../../../examples/lindell/stack.rs"]
mod stack;
#[path = "../../../../examples/lindell/tree.rs"]
mod tree;

use std::hint::black_box;
use std::time::{Duration, Instant};

use case::Case;

const ROUNDS: usize = 100;

fn main() {
    match std::env::args().nth(1).as_deref() {
        Some("check") => {
            fields::check();
            utf8::check();
            json::check();
            strings::check();
            lindell::check();
        }
        Some("time") => time(&cases()),
        Some("count") => cases().iter().flat_map(|it| &it.ways).for_each(|way| counted(&way.1)),
        _ => {
            eprintln!("usage: programs check|time|count");
            std::process::exit(2);
        }
    }
}

fn cases() -> Vec<Case> {
    vec![
        fields::whole_case(),
        fields::long_case(),
        fields::bytewise_case(),
        fields::runs_case("Fields, runs of 2", 2),
        fields::runs_case("Fields, runs of 12", 12),
        fields::runs_case("Fields, runs of 100", 100),
        lines::case("Lines, runs of 2", 2),
        lines::case("Lines, runs of 12", 12),
        lines::case("Lines, runs of 100", 100),
        frames::case::<64>("Frames, holding 64 B"),
        frames::case::<4096>("Frames, holding 4 KB"),
        frames::case::<65536>("Frames, holding 64 KB"),
        utf8::case(),
        json::case(),
        strings::case(),
        lindell::case(),
    ]
}

/// All ways of all programs take turns, so that a busy spell costs each only some of its rounds.
fn time(cases: &[Case]) {
    let ways = || cases.iter().flat_map(|case| case.ways.iter().map(|way| (case.name, way)));
    let mut best = vec![Duration::MAX; ways().count()];
    for _ in 0..ROUNDS {
        for ((_, (_, run)), best) in ways().zip(&mut best) {
            let start = Instant::now();
            run();
            *best = start.elapsed().min(*best);
        }
    }
    for ((program, (way, _)), best) in ways().zip(best) {
        println!("{program}\t{way}\t{}", best.as_secs_f64());
    }
}

/// Callgrind knows this function by name.
#[inline(never)]
fn counted(run: &dyn Fn()) {
    run();
    // No tail call.
    black_box(());
}
