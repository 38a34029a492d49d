//! Finds the smallest automaton for each file of labelled words in a folder, and checks its size.
//!
//! `cargo bench -p trace-core --bench automata -- FOLDER`; docs/theory.md gives the format.

use std::collections::BTreeSet;
use std::error::Error;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use trace_core::budget::Budget;
use trace_core::coloring::{Line, Run, fewest_states};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const READ: usize = 0;
const REJECT: usize = 1;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    // `cargo test --all-targets` runs this too, but without the flag.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    let result = match arguments.iter().find(|argument| !argument.starts_with("--")) {
        Some(folder) => measure_all(Path::new(folder)),
        None => Err("usage: cargo bench -p trace-core --bench automata -- FOLDER".into()),
    };
    if let Err(error) = &result {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn measure_all(folder: &Path) -> Result<()> {
    let table = read(&folder.join("minimal.csv"))?;
    let rows: Vec<&str> = table.lines().skip(1).filter(|row| !row.is_empty()).collect();
    if rows.is_empty() {
        return Err("minimal.csv lists no file".into());
    }
    println!("{:<16}{:>8}{:>8}{:>12}{:>10}", "file", "lines", "states", "steps", "ms");
    for row in rows {
        measure(folder, row).map_err(|error| format!("{row}: {error}"))?;
    }
    Ok(())
}

fn measure(folder: &Path, row: &str) -> Result<()> {
    let (file, minimal) = row.split_once(',').ok_or("expected `file,minimal_states`")?;
    let clock = Instant::now();
    let runs = parse(&read(&folder.join(file))?)?;
    let mut budget = Budget::unlimited();
    let coloring = fewest_states(&runs, &mut budget)?;
    let ms = clock.elapsed().as_secs_f64() * 1e3;

    let verdicts: BTreeSet<usize> =
        runs.iter().filter_map(|run| Some(run.lines.last()?.operation)).collect();
    let states = coloring.states - 1 - verdicts.len();
    let lines: usize = runs.iter().map(|run| run.lines.len()).sum();
    println!("{file:<16}{lines:>8}{states:>8}{:>12}{ms:>10.1}", u64::MAX - budget.left());
    if states != minimal.trim().parse()? {
        return Err(format!("found {states} states").into());
    }
    Ok(())
}

fn read(path: &Path) -> Result<String> {
    Ok(std::fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?)
}

/// A word of n letters becomes n + 1 reads and a verdict. Predicates tell the next letter.
fn parse(text: &str) -> Result<Vec<Run>> {
    let numbers = |row: &str| row.split_whitespace().map(str::parse).collect();
    let rows: Vec<Vec<usize>> = text
        .lines()
        .filter(|row| !row.trim().is_empty())
        .map(numbers)
        .collect::<std::result::Result<_, _>>()?;
    let Some(&[count, alphabet]) = rows.first().map(Vec::as_slice) else {
        return Err("expected `count alphabet_size` first".into());
    };
    if count != rows.len() - 1 {
        return Err(format!("expected {count} words, found {}", rows.len() - 1).into());
    }
    let plain = |operation| Line { operation, label: None, word: Vec::new() };
    let read = |next: Option<usize>| Line {
        word: (0..alphabet).map(|letter| Some(next == Some(letter))).collect(),
        ..plain(READ)
    };
    let run = |row: &Vec<usize>| match &row[..] {
        [label @ (0 | 1), length, letters @ ..]
            if letters.len() == *length && letters.iter().all(|&letter| letter < alphabet) =>
        {
            let mut lines = vec![plain(READ)];
            lines.extend(letters.iter().map(|&letter| read(Some(letter))));
            lines.extend([read(None), plain(REJECT + label)]);
            Ok(Run { lines, ends: true })
        }
        _ => Err(format!("expected `label length letters…`, found {row:?}").into()),
    };
    rows[1..].iter().map(run).collect()
}
