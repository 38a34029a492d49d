//! What the macro adds to a build, in units of `rustc` on a one-line program.

mod hosts;
mod programs;
mod project;

use std::process::Command;

use crate::report::{Bound, Outcome, target, verdict};
use project::{Cost, Project, best_of, nonce, run as timed};

/// Its name, and what measures it, given a crate that depends on the checkout and the unit.
type Part = (&'static str, fn(&Project, f64) -> Outcome<()>);

pub const PARTS: &[Part] = &[
    ("programs", small_programs),
    ("exploring", exploring),
    ("sizes", large_programs),
    ("hosts", hosts::run),
    ("cold", |_, _| cold_build()),
];

pub fn run(is_wanted: impl Fn(&str) -> bool) -> Outcome<()> {
    let project =
        Project::new("traced", &format!("from-traces = {{ path = {:?} }}", project::checkout()))?;
    project.write("one.rs", "fn main() {}")?;
    let unit =
        best_of(9, || timed(Command::new("rustc").arg("one.rs").current_dir(&project.folder)))?
            .seconds;
    println!("\nBuild cost. The unit is {unit:.3} s.");
    PARTS.iter().filter(|part| is_wanted(part.0)).try_for_each(|part| part.1(&project, unit))
}

fn small_programs(project: &Project, unit: f64) -> Outcome<()> {
    one_program(project, "a small program", unit, 3.0, &programs::small, &programs::small_by_hand)?;
    for file in ["blocks", "stack", "tree"] {
        project.write(&format!("src/{file}.rs"), &programs::lindell_file(file))?;
    }
    one_program(project, "Lindell", unit, 10.0, &programs::lindell, &programs::lindell_stub)?;

    let nothing = empty_check(project)?;
    let [one, twenty] =
        [1, 20].map(|count| best_of(3, || project.check(&programs::many_small(count))));
    let (one, twenty) = (one?.seconds, twenty?.seconds);
    let added = (twenty - nothing) / (one - nothing);
    let what = format!("checking 20 changed programs against one ({added:.1} in added time alone)");
    target(&what, Some(twenty / one), Bound::AtMost(20.0));
    Ok(())
}

/// Each program against itself with `explore = false`.
fn exploring(project: &Project, _: f64) -> Outcome<()> {
    let sources: [(&str, fn(u128) -> String); 2] =
        [("a small program", programs::small), ("insertion sort", programs::insertion_sort)];
    for (name, source) in sources {
        let ratio = |nonce: &dyn Fn() -> u128| -> Outcome<f64> {
            let [with, without] =
                ["from_traces]", "from_traces(explore = false)]"].map(|attribute| {
                    let source = || source(nonce()).replace("from_traces]", attribute);
                    best_of(7, || project.check(&format!("{}\n// {}", source(), project::nonce())))
                });
            Ok(with?.seconds / without?.seconds)
        };
        target(
            &format!("exploring {name}, changed, against not"),
            Some(ratio(&nonce)?),
            Bound::AtMost(2.0),
        );
        target(
            &format!("exploring {name}, unchanged, against not"),
            Some(ratio(&|| 0)?),
            Bound::AtMost(1.1),
        );
    }
    Ok(())
}

fn large_programs(project: &Project, unit: f64) -> Outcome<()> {
    let check = |source: &dyn Fn() -> String| best_of(3, || project.check(&source()));
    let nothing = empty_check(project)?;
    let rows = [1_000, 10_000].map(|rows| check(&|| programs::long_trace(rows)));
    growth("10,000 rows against 1,000", rows, nothing)?;
    let steps = [10_000, 100_000].map(|steps| check(&|| programs::long_gap(steps)));
    growth("100,000 steps in a gap against 10,000", steps, nothing)?;

    for (what, operations) in [("guards", 9), ("states and guards", 3)] {
        let added = check(&|| programs::many_traces(operations))?.seconds - nothing;
        let what = format!("inferring {what} from 120 traces, 1,000 rows, 10 states, in units");
        target(&what, Some(added / unit), Bound::AtMost(50.0));
    }
    Ok(())
}

fn empty_check(project: &Project) -> Outcome<f64> {
    Ok(best_of(3, || project.check(&format!("// {}\nfn main() {{}}", nonce())))?.seconds)
}

/// `traced` takes a number to put into an operation, and `plain` has the same signature without the macro.
fn one_program(
    project: &Project,
    name: &str,
    unit: f64,
    limit: f64,
    traced: &dyn Fn(u128) -> String,
    plain: &dyn Fn() -> String,
) -> Outcome<()> {
    let in_changed_file = |source: String| project.check(&format!("{source}\n// {}", nonce()));
    let plain = best_of(9, || in_changed_file(plain()))?.seconds;
    let changed = best_of(9, || in_changed_file(traced(nonce())))?.seconds;
    target(
        &format!("{name}, changed, adds units"),
        Some((changed - plain) / unit),
        Bound::AtMost(limit),
    );

    in_changed_file(traced(0))?;
    let before = project.last_probe()?;
    let unchanged = best_of(9, || in_changed_file(traced(0)))?.seconds;
    target(
        &format!("{name}, unchanged, adds units"),
        Some((unchanged - plain) / unit),
        Bound::AtMost(0.5),
    );
    verdict(
        &format!("{name}, unchanged, starts no process"),
        Some(project.last_probe()? == before),
    );
    Ok(())
}

fn growth(what: &str, [small, large]: [Outcome<Cost>; 2], nothing: f64) -> Outcome<()> {
    let (small, large) = (small?, large?);
    let time = (large.seconds - nothing) / (small.seconds - nothing);
    target(&format!("{what}, time"), Some(time), Bound::AtMost(12.0));
    let memory = large.peak_memory.zip(small.peak_memory).map(|(large, small)| large / small);
    target(&format!("{what}, peak memory"), memory, Bound::AtMost(12.0));
    Ok(())
}

fn cold_build() -> Outcome<()> {
    let ours = format!("from-traces = {{ path = {:?} }}", project::checkout());
    let usual =
        "syn = { version = \"3\", features = [\"full\"] }\nquote = \"1\"\ndarling = \"0.24\"";
    let (ours, usual) = (Project::new("cold-ours", &ours)?, Project::new("cold-usual", usual)?);
    let usual = best_of(2, || usual.build_from_nothing(false))?.seconds;
    for (how, as_path) in [("from a registry or git", false), ("by path", true)] {
        let ours = best_of(2, || ours.build_from_nothing(as_path))?.seconds;
        let what = format!(
            "cold build {how}, {ours:.1} s against {usual:.1} s for syn, quote and darling"
        );
        target(&what, Some(ours / usual), Bound::AtMost(2.0));
    }
    Ok(())
}
