//! What the probe costs in a published crate, for a traced function that uses the crate's own types.

use std::fs;
use std::path::Path;

use super::project::{Cost, Project, best_of, checkout, nonce, run as timed};
use crate::report::{Bound, Outcome, output, target, verdict};

struct Host {
    name: &'static str,
    version: &'static str,
    /// With `NAME` for its name, and `NONCE` in an operation.
    program: &'static str,
}

const HOSTS: [Host; 3] = [
    Host { name: "serde_json", version: "1.0.157", program: include_str!("hosts/serde_json.txt") },
    Host { name: "petgraph", version: "0.8.3", program: include_str!("hosts/petgraph.txt") },
    Host {
        name: "regex-syntax",
        version: "0.8.12",
        program: include_str!("hosts/regex-syntax.txt"),
    },
];

pub fn run(project: &Project, unit: f64) -> Outcome<()> {
    let wanted = HOSTS.map(|host| format!("{} = \"={}\"\n", host.name, host.version));
    let fetcher = Project::new("hosts", &wanted.concat())?;
    let copies = fetcher.folder.join("vendor");
    if copies.exists() {
        fs::remove_dir_all(&copies)?;
    }
    output(&mut fetcher.cargo("vendor"))?;
    HOSTS.iter().try_for_each(|host| {
        let copy = Project { folder: copies.join(host.name), target: project.target.clone() };
        adopt(&copy)?;
        measure(host, &copy, unit)
    })
}

/// Makes a published crate one that is being worked on, with a module for the programs.
fn adopt(copy: &Project) -> Outcome<()> {
    let read = |file| fs::read_to_string(copy.folder.join(file));
    let ours = format!("[workspace]\n[dependencies.from-traces]\npath = {:?}\n", checkout());
    copy.write("Cargo.toml", &(read("Cargo.toml")? + &ours))?;
    let root = read("src/lib.rs")?;
    copy.write(
        "src/lib.rs",
        &format!("#![allow(warnings)]\n{root}\n#[allow(missing_docs)] pub mod traced;\n"),
    )?;
    copy.fetch()
}

fn measure(host: &Host, copy: &Project, unit: f64) -> Outcome<()> {
    let check = |source: String| -> Outcome<Cost> {
        copy.write("src/traced.rs", &source)?;
        timed(&mut copy.cargo("check"))
    };
    let name = host.name;
    let plain = best_of(6, || check(format!("pub fn plain() {{ let _ = {}_u128; }}", nonce())))?;
    if copy.probe_files().exists() {
        fs::remove_dir_all(copy.probe_files())?;
    }
    let first = check(programs(host, 1))?.seconds - plain.seconds;
    let one = best_of(5, || check(programs(host, 1)))?.seconds;
    let megabytes = own_bytes(&copy.probe_files())?.map(|it| format!("{:.0}", it as f64 / 1e6));
    let twenty = best_of(4, || check(programs(host, 20)))?.seconds;

    let what =
        format!("{name}, {one:.2} s against {:.2} s after an edit, adds units", plain.seconds);
    target(&what, Some((one - plain.seconds) / unit), Bound::AtMost(10.0));
    let builds = compilations(copy, || programs(host, 20))?;
    let what = format!(
        "{name}, 20 programs share one build: {} compilation(s), {:.2} times the check of one",
        builds.map_or("?".to_owned(), |it| it.to_string()),
        twenty / one
    );
    verdict(&what, builds.map(|it| it == 1));
    let megabytes = megabytes.unwrap_or("?".to_owned());
    println!("{:<12} {name}, the first check adds {first:.1} s; its files take {megabytes} MB", "");
    Ok(())
}

fn programs(host: &Host, count: usize) -> String {
    let program = host.program.replace("NONCE", &format!("{}_u128", nonce()));
    (0..count).map(|at| program.replace("NAME", &format!("depth{at}"))).collect()
}

/// How often the macro starts `rustc` after an edit.
#[cfg(unix)]
fn compilations(copy: &Project, source: impl Fn() -> String) -> Outcome<Option<usize>> {
    use std::os::unix::fs::PermissionsExt;
    let (spy, log) = (copy.folder.join("spy"), copy.folder.join("spy.log"));
    fs::write(&spy, format!("#!/bin/sh\necho >> {log:?}\nexec rustc \"$@\"\n"))?;
    fs::set_permissions(&spy, fs::Permissions::from_mode(0o755))?;
    // With a new compiler, the first check also builds what all probes need.
    for _ in 0..2 {
        fs::write(&log, "")?;
        copy.write("src/traced.rs", &source())?;
        timed(copy.cargo("check").env("FROM_TRACES_RUSTC", &spy))?;
    }
    Ok(Some(fs::read_to_string(log)?.lines().count()))
}

/// The size of the files that have no hard link outside `folder`.
#[cfg(unix)]
fn own_bytes(folder: &Path) -> Outcome<Option<u64>> {
    use std::os::unix::fs::MetadataExt;
    let (mut folders, mut links, mut bytes) =
        (vec![folder.to_owned()], std::collections::HashMap::new(), 0);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let metadata = entry.metadata()?;
            if metadata.is_dir() {
                folders.push(entry.path());
                continue;
            }
            let seen = links.entry(metadata.ino()).or_insert(0);
            *seen += 1;
            if *seen == metadata.nlink() {
                bytes += metadata.len();
            }
        }
    }
    Ok(Some(bytes))
}

#[cfg(not(unix))]
fn compilations(_: &Project, _: impl Fn() -> String) -> Outcome<Option<usize>> {
    Ok(None)
}

#[cfg(not(unix))]
fn own_bytes(_: &Path) -> Outcome<Option<u64>> {
    Ok(None)
}
