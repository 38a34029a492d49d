//! The speed of generated code, against hand-written code and other crates.

mod measure;

use measure::{Figures, has_valgrind, measure};

use crate::report::Bound::{AtLeast, AtMost};
use crate::report::{Outcome, cargo, target, verdict};

const THREADING: &str = "-Cllvm-args=-enable-dfa-jump-thread";

/// The ratio of times that still counts as equal.
const NOISE: f64 = 1.05;

const PEERS: [&str; 3] = ["statig", "smlang", "rust-fsm"];

/// How much faster than a byte loop `feed_slice` is to be.
const RUNS: [(&str, f64); 3] = [("runs of 2", 1.0), ("runs of 12", 1.1), ("runs of 100", 2.5)];

/// Targets about the expansion, each with the tests in `trace-compiler` that hold it.
const TESTED: [(&str, &str); 3] = [
    ("a predicate that several guards share is evaluated once", "repeat_their_predicates"),
    ("states with the same decision share its code", "shared_decision"),
    ("200 densely tangled states expand to at most 4 times their source", "tests::dense"),
];

pub fn run() -> Outcome<()> {
    if !has_valgrind() {
        println!("valgrind is not installed, so no instructions are counted");
    }
    for (title, flags) in [("default flags", &[][..]), (THREADING, &[THREADING])] {
        println!("\n# Generated code, {title}\n");
        let all = measure(flags)?;
        let programs: Vec<_> = all.chunk_by(|a, b| a.program == b.program).collect();
        println!("{:<44} {:>12} {:>6} {:>9} {:>6}", "", "instructions", "ratio", "ms", "ratio");
        programs.iter().for_each(|ways| table(ways));
        println!();
        programs.iter().for_each(|ways| targets(ways));
    }
    println!("\n# Expansions\n");
    for (what, filter) in TESTED {
        verdict(what, passes(filter));
    }
    Ok(())
}

fn find<'a>(ways: &'a [Figures], name: &str) -> Option<&'a Figures> {
    ways.iter().find(|it| it.way == name)
}

fn instruction_ratio(a: &Figures, b: &Figures) -> Option<f64> {
    Some(a.instructions? / b.instructions?)
}

fn table(ways: &[Figures]) {
    let unit = find(ways, "by hand").unwrap_or(&ways[0]);
    for it in ways {
        println!(
            "{:<24} {:<19} {:>12} {:>6} {:>9.2} {:>6.2}",
            it.program,
            it.way,
            it.instructions.map_or("?".to_owned(), |count| format!("{:.2} M", count / 1e6)),
            instruction_ratio(it, unit).map_or("?".to_owned(), |ratio| format!("{ratio:.2}")),
            it.seconds * 1e3,
            it.seconds / unit.seconds,
        );
    }
}

fn targets(ways: &[Figures]) {
    let peers = ways.iter().filter(|it| PEERS.iter().any(|peer| it.way.starts_with(peer)));
    let best_peer = peers.map(|it| it.seconds).reduce(f64::min);
    let (program, traced) = (&ways[0].program, find(ways, "traced"));
    let speed = |way, other| Some(find(ways, other)?.seconds / find(ways, way)?.seconds);
    if let Some((_, bound)) = RUNS.iter().find(|it| program.ends_with(it.0)) {
        let what = |other| format!("{program}, speed of feed_slice over {other}");
        target(&what("hand-written"), speed("feed_slice", "by hand"), AtLeast(*bound));
        if let (Some(slices), Some(best)) = (find(ways, "feed_slice"), best_peer) {
            target(&what("the best peer"), Some(best / slices.seconds), AtLeast(1.0));
        }
    } else if let (Some(machine), Some(best)) = (find(ways, "machine"), best_peer) {
        // Beside the function, the machine is fed chunks. Elsewhere it gets one byte at a time.
        let bound = if traced.is_some() { 2.0 } else { 1.0 };
        let what = format!("{program}, machine's speed over the best peer");
        target(&what, Some(best / machine.seconds), AtLeast(bound));
    } else if let Some(time) = speed("by hand", "machine") {
        target(&format!("{program}, time over hand-written"), Some(time), AtMost(1.3));
    }
    let Some(traced) = traced else { return };
    let judge = |what, figure, bound| target(&format!("{}, {what}", traced.program), figure, bound);
    let time_over = |name| find(ways, name).map(|other| traced.seconds / other.seconds);
    let instructions = find(ways, "by hand").and_then(|hand| instruction_ratio(traced, hand));
    judge("instructions over hand-written", instructions, AtMost(1.05));
    judge("time over hand-written", time_over("by hand"), AtMost(NOISE));
    judge("time over loop { match }", time_over("loop { match }"), AtMost(NOISE));
    if let Some(best) = best_peer {
        judge("speed over the best peer", Some(best / traced.seconds), AtLeast(2.5));
    }
}

/// `None` if no test ran.
fn passes(filter: &str) -> Option<bool> {
    let mut cargo = cargo();
    cargo.args(["test", "--manifest-path", "../trace-compiler/Cargo.toml", "--lib", filter]);
    let output = cargo.output().ok()?;
    let report = String::from_utf8_lossy(&output.stdout);
    let has_run = report.contains("test result:") && !report.contains("running 0 tests");
    has_run.then_some(output.status.success())
}
