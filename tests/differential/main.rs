//! Random programs give the same result and the same effects in the same order: as a plain loop, as
//! a traced function, as a machine by `resume` and by `feed`, and in the probe. `feeding` does the
//! same for machines that take bytes, with `feed_slice`.
//!
//! `DIFFERENTIAL_SEEDS=100..140` tries other programs. The sources of the last run stay in
//! `target/tmp/differential`.

mod binary;
mod dataflow;
mod feeding;
mod oracle;
mod program;
mod random;
mod statements;
#[path = "../support/mod.rs"]
mod support;
mod traced;

use std::env;
use std::ops::Range;

use binary::Binary;
use oracle::Runs;
use program::Program;
use support::Outcome;

fn seeds(count: u64) -> Range<u64> {
    let Ok(range) = env::var("DIFFERENTIAL_SEEDS") else { return 0..count };
    let (first, end) = range.split_once("..").expect("a range, such as 100..140");
    first.parse().unwrap()..end.parse().unwrap()
}

fn binary<'a>(name: &str, modules: impl Iterator<Item = (&'a Program, String)>) -> Binary {
    let modules = modules.map(|(program, module)| (program.name.clone(), module));
    Binary::new(name, include_str!("user/effects.rs"), modules)
}

fn ask_oracle(name: &str, programs: &[Program]) -> Vec<Runs> {
    let output = binary(name, programs.iter().map(|it| (it, oracle::module(it)))).output();
    let lines = &mut output.lines();
    programs.iter().map(|program| Runs::read(program, lines)).collect()
}

#[test]
fn every_way_to_run_a_program_agrees_with_a_plain_loop() {
    let programs: Vec<Program> = seeds(16).map(Program::new).collect();
    let runs = ask_oracle("plain", &programs);
    // It builds only if the probe agrees.
    let modules = programs.iter().zip(&runs).map(|(it, runs)| (it, traced::module(it, runs)));
    let output = binary("traced", modules).output();

    let (mut lines, mut differences) = (output.lines(), String::new());
    for (Program { name, .. }, runs) in programs.iter().zip(&runs) {
        let drivers = traced::DRIVERS.map(|(way, _)| (way, &runs.machine));
        for (way, runs) in [("the function", &runs.function)].into_iter().chain(drivers) {
            for expected in runs.iter().map(|run| &run.outcome) {
                let actual = lines.next().unwrap();
                if actual != expected {
                    differences += &format!("{name} by {way}:\n  {actual}\nnot\n  {expected}\n");
                }
            }
        }
    }
    assert!(differences.is_empty(), "{differences}");
}

/// Swaps the last two effects that differ.
fn spoil(log: &mut String) {
    let mut words: Vec<&str> = log.split(' ').collect();
    let at = words[..words.len() - 1].windows(2).rposition(|pair| pair[0] != pair[1]).unwrap();
    words.swap(at, at + 1);
    *log = words.join(" ");
}

#[test]
fn the_probe_refuses_effects_in_another_order() {
    let programs = [Program::new(0), Program::new(1)];
    let mut runs = ask_oracle("unspoiled", &programs);
    let [in_cell, in_result] = &mut runs[..] else { unreachable!() };
    for runs in [&mut in_cell.function, &mut in_cell.machine] {
        let logs = runs.iter_mut().flat_map(|run| &mut run.steps).flat_map(|step| &mut step.log);
        spoil(logs.max_by_key(|log| log.len()).unwrap());
    }
    spoil(&mut in_result.function[0].outcome);
    spoil(&mut in_result.machine[0].outcome);

    let modules = programs.iter().zip(&runs).map(|(it, runs)| (it, traced::module(it, runs)));
    let built = Outcome::of(&mut binary("spoiled", modules).rustc());
    let blames = |file: &str, text: &str| {
        built.errors.iter().filter(|it| it.file == file && it.message.contains(text)).count()
    };
    let counts = [blames("seed0.rs", "`log` is"), blames("seed1.rs", "the trace expects Ends(")];
    assert_eq!((counts, built.errors.len()), ([2, 2], 4), "{}", built.stderr);
}
