//! Compiles what every probe needs besides the user's code. That happens once for a target folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use trace_runtime::REPLAY_SOURCE;

use super::compile::{failed, run};
use super::failure::ToolError;
use crate::invocation::cache::{self, hash};
use crate::invocation::invocation;
use crate::invocation::toolchain::{LINK_ARGUMENTS, VERSION, linker_flags, rustc, rustc_path};

/// The library's own files, its root first.
const LIBRARY: &[(&str, &str)] = &[
    ("support.rs", include_str!("lib.rs")),
    ("limits.rs", include_str!("limits.rs")),
    ("search/mod.rs", include_str!("search/mod.rs")),
    ("search/mutate.rs", include_str!("search/mutate.rs")),
    ("search/player.rs", include_str!("search/player.rs")),
    ("search/questions.rs", include_str!("search/questions.rs")),
    ("search/reader.rs", include_str!("search/reader.rs")),
    ("search/repair.rs", include_str!("search/repair.rs")),
    ("search/shrink.rs", include_str!("search/shrink.rs")),
    ("search/situations.rs", include_str!("search/situations.rs")),
    ("search/table.rs", include_str!("search/table.rs")),
    ("search/walk.rs", include_str!("search/walk.rs")),
    ("search/watch.rs", include_str!("search/watch.rs")),
];
const LAUNCHER: &str = include_str!("launcher.rs");

/// Stands for the compiler and for this release of the macro.
pub fn toolchain() -> u64 {
    static KEY: OnceLock<u64> = OnceLock::new();
    *KEY.get_or_init(|| {
        let changed = fs::metadata(rustc_path()).and_then(|it| it.modified()).ok();
        hash((rustc_path(), changed, VERSION, REPLAY_SOURCE, LIBRARY))
    })
}

/// The argument that links the support library. With `is_lost`, the cached one is not trusted.
pub fn library(scratch: &Path, is_lost: bool) -> Result<String, ToolError> {
    let path = match cache::get_file(toolchain()).filter(|_| !is_lost) {
        Some(cached) => cached,
        None => {
            let replay =
                REPLAY_SOURCE.iter().map(|(file, text)| (Path::new("replay").join(file), text));
            for (file, text) in LIBRARY.iter().map(|(file, text)| (file.into(), text)).chain(replay)
            {
                let path = scratch.join(file);
                fs::create_dir_all(path.parent().unwrap_or(scratch))?;
                fs::write(path, text)?;
            }
            let mut rustc = compiler(&scratch.join(LIBRARY[0].0), LIBRARY[0].1)?;
            rustc.args([
                "--crate-name=__from_traces",
                "--crate-type=rlib",
                "-Cdebug-assertions=off",
            ]);
            build(toolchain(), rustc, scratch.join("libsupport.rlib"))?
        }
    };
    Ok(format!("--extern=__from_traces={}", path.display()))
}

/// The program that loads a probe which is a library, and that stands between cargo and `rustc`.
pub fn launcher(scratch: &Path) -> Result<PathBuf, ToolError> {
    let key = hash((toolchain(), LAUNCHER));
    let fresh = scratch.join("launcher").with_extension(std::env::consts::EXE_EXTENSION);
    if let Some(known) = cache::get_file(key).or_else(|| fresh.is_file().then(|| fresh.clone())) {
        return Ok(known);
    }
    let flags = linker_flags(&invocation().line);
    let link = |with_arguments: bool| {
        let mut rustc = compiler(&scratch.join("launcher.rs"), LAUNCHER)?;
        let flags = flags.iter().filter(|it| with_arguments || !it.is_codegen(LINK_ARGUMENTS));
        rustc.arg("-Cstrip=symbols").args(flags.map(|it| it.argument()));
        build(key, rustc, fresh.clone())
    };
    link(true).or_else(|_| link(false))
}

fn compiler(path: &Path, source: &str) -> Result<Command, ToolError> {
    fs::write(path, source)?;
    let mut rustc = rustc();
    rustc.arg(path).args(["--edition=2024", "--cap-lints=allow", "--error-format=json"]);
    Ok(rustc)
}

fn build(key: u64, mut rustc: Command, output: PathBuf) -> Result<PathBuf, ToolError> {
    match run(rustc.arg("-o").arg(&output))? {
        said if said.status.success() => Ok(cache::put_file(key, &output).unwrap_or(output)),
        said => Err(failed(&rustc, &said)),
    }
}
