//! Builds the `programs` binary and reads its times and instruction counts.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::report::{Outcome, cargo, output};

/// One way of writing one program.
pub struct Figures {
    pub program: String,
    pub way: String,
    pub seconds: f64,
    pub instructions: Option<f64>,
}

pub fn has_valgrind() -> bool {
    output(Command::new("valgrind").arg("--version")).is_ok()
}

pub fn measure(flags: &[&str]) -> Outcome<Vec<Figures>> {
    let binary = build(flags)?;
    output(Command::new(&binary).arg("check"))?;
    let mut all = Vec::new();
    for line in output(Command::new(&binary).arg("time"))?.lines() {
        let [program, way, seconds] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("not a timing: {line}").into());
        };
        let (program, way) = (program.to_owned(), way.to_owned());
        all.push(Figures { program, way, seconds: seconds.parse()?, instructions: None });
    }
    if has_valgrind() {
        count(&binary, &mut all)?;
    }
    Ok(all)
}

fn build(flags: &[&str]) -> Outcome<PathBuf> {
    let binary = env::current_exe()?.with_file_name(format!("programs{}", env::consts::EXE_SUFFIX));
    let target = binary.ancestors().nth(2).ok_or("run this through `cargo run --release`")?;
    let mut cargo = cargo();
    cargo.args(["rustc", "--quiet", "--release", "--bin", "programs", "--target-dir"]).arg(target);
    // A tight loop that happens to cross a cache line takes twice as long, whoever wrote it.
    cargo.args(["--", "-Cllvm-args=-align-all-functions=6", "-Cllvm-args=-align-loops=64"]);
    output(cargo.args(flags))?;
    Ok(binary)
}

/// Callgrind writes one numbered file for each call of `counted`.
fn count(binary: &Path, all: &mut [Figures]) -> Outcome<()> {
    let file = binary.with_extension("callgrind");
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--quiet", "--tool=callgrind"]);
    valgrind.args(["--toggle-collect=programs::counted", "--dump-after=programs::counted"]);
    valgrind.arg(format!("--callgrind-out-file={}", file.display()));
    output(valgrind.arg(binary).arg("count"))?;
    for (figures, number) in all.iter_mut().zip(1..) {
        let part = file.with_extension(format!("callgrind.{number}"));
        let dump = fs::read_to_string(&part).map_err(|it| format!("{}: {it}", part.display()))?;
        fs::remove_file(part)?;
        let total = dump.lines().find_map(|line| line.strip_prefix("totals: "));
        let total = total.filter(|&total| total != "0").ok_or("callgrind counted nothing")?;
        figures.instructions = Some(total.parse()?);
    }
    Ok(())
}
