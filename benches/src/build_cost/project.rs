//! A crate to build, and what building it costs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Instant, SystemTime, UNIX_EPOCH};

use crate::report::{Outcome, cargo, output};

pub struct Project {
    pub folder: PathBuf,
    pub target: PathBuf,
}

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// Of the largest process, in the system's own unit.
    pub peak_memory: Option<f64>,
}

pub fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// A number that no cache has seen.
pub fn nonce() -> u128 {
    UNIX_EPOCH.elapsed().unwrap_or_default().as_micros()
}

impl Project {
    pub fn new(name: &str, dependencies: &str) -> Outcome<Self> {
        let folder = checkout().join("benches/target/projects").join(name);
        let project = Project { target: folder.join("target"), folder };
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n[dependencies]\n{dependencies}\n"
        );
        project.write("Cargo.toml", &manifest)?;
        project.write("src/main.rs", "fn main() {}")?;
        project.fetch()?;
        Ok(project)
    }

    /// Takes the versions that the checkout has locked. `cargo fetch` would add the dev-dependencies.
    pub fn fetch(&self) -> Outcome<()> {
        fs::copy(checkout().join("Cargo.lock"), self.folder.join("Cargo.lock"))?;
        output(self.cargo("tree").arg("--edges=normal,build")).map(drop)
    }

    pub fn cargo(&self, subcommand: &str) -> Command {
        let mut cargo = cargo();
        cargo
            .args([subcommand, "--quiet"])
            .current_dir(&self.folder)
            .env("CARGO_TARGET_DIR", &self.target);
        cargo
    }

    pub fn write(&self, file: &str, text: &str) -> Outcome<()> {
        fs::create_dir_all(self.folder.join("src"))?;
        Ok(fs::write(self.folder.join(file), text)?)
    }

    pub fn check(&self, source: &str) -> Outcome<Cost> {
        self.write("src/main.rs", &format!("#![allow(unused)]\n{source}"))?;
        run(&mut self.cargo("check"))
    }

    /// cargo compiles a path dependency incrementally, which costs more at first, and any other not.
    pub fn build_from_nothing(&self, as_path: bool) -> Outcome<Cost> {
        output(&mut self.cargo("clean"))?;
        run(self.cargo("build").env("CARGO_INCREMENTAL", if as_path { "1" } else { "0" }))
    }

    /// When the macro last made a scratch folder, which every process that it starts needs.
    pub fn last_probe(&self) -> Outcome<SystemTime> {
        Ok(self.probe_files().join("scratch").metadata()?.modified()?)
    }

    pub fn probe_files(&self) -> PathBuf {
        self.target.join("debug/from-traces")
    }
}

pub fn best_of(runs: usize, mut measure: impl FnMut() -> Outcome<Cost>) -> Outcome<Cost> {
    let costs = (0..runs).map(|_| measure()).collect::<Outcome<Vec<_>>>()?;
    Ok(costs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).ok_or("no runs")?)
}

pub fn run(command: &mut Command) -> Outcome<Cost> {
    let start = Instant::now();
    let (succeeded, peak_memory) = wait(command)?;
    let cost = Cost { seconds: start.elapsed().as_secs_f64(), peak_memory };
    if succeeded { Ok(cost) } else { Err(format!("{command:?} failed").into()) }
}

#[cfg(unix)]
fn wait(command: &mut Command) -> Outcome<(bool, Option<f64>)> {
    let child = i32::try_from(command.spawn()?.id())?;
    // SAFETY: `rusage` is plain data, and both pointers are to locals.
    let (mut status, mut usage): (_, libc::rusage) = (-1, unsafe { std::mem::zeroed() });
    unsafe { libc::wait4(child, &raw mut status, 0, &raw mut usage) };
    Ok((status == 0, Some(usage.ru_maxrss as f64)))
}

#[cfg(not(unix))]
fn wait(command: &mut Command) -> Outcome<(bool, Option<f64>)> {
    Ok((command.status()?.success(), None))
}
