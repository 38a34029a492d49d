//! Finds `from_traces` in a crate that has it only through another.

use std::fs;
use std::sync::Mutex;

use super::command_line::Flag;
use super::current::invocation;
use super::scratch::Scratch;
use super::toolchain::rustc;

/// The first of these paths that leads to the root of `from_traces`, or to a copy of its names.
pub fn find(candidates: Vec<String>) -> Option<String> {
    static FOUND: Mutex<Option<String>> = Mutex::new(None);
    let mut found = FOUND.lock().ok()?;
    if found.is_none() {
        let unresolved = unresolved(&candidates)?;
        let rest = candidates.iter().zip(1..).filter(|it| !unresolved.contains(&it.1));
        // One kind of error may have hidden another.
        let is_sound = |path: &String| {
            self::unresolved(std::slice::from_ref(path)).is_some_and(|it| it.is_empty())
        };
        *found = rest.map(|it| it.0.clone()).find(is_sound);
    }
    found.clone()
}

/// Has rustc import from each path, on a line of its own, and gives the lines with errors.
fn unresolved(paths: &[String]) -> Option<Vec<usize>> {
    let scratch = Scratch::new().ok()?;
    let imports = paths.iter().map(|path| format!("use {path}::__private::inspection as _;\n"));
    let file = scratch.0.join("reexport.rs");
    fs::write(&file, format!("#![no_std] {}", String::from_iter(imports))).ok()?;
    let is_kept =
        |it: &&Flag| ["--extern", "--sysroot", "--target", "-L", "-Z"].contains(&&*it.name);
    let mut rustc = rustc();
    rustc.args(invocation().line.flags.iter().filter(is_kept).map(Flag::argument));
    rustc.args(["--edition=2021", "--crate-type=lib", "--emit=metadata", "--cap-lints=allow"]);
    let output = rustc
        .arg("--error-format=short")
        .arg("--out-dir")
        .arg(&scratch.0)
        .arg(file)
        .output()
        .ok()?;
    let said = String::from_utf8_lossy(&output.stderr);
    let places = said.split("reexport.rs:").skip(1);
    let lines: Vec<_> = places.filter_map(|it| it.split(':').next()?.parse().ok()).collect();
    (output.status.success() || !lines.is_empty()).then_some(lines)
}
