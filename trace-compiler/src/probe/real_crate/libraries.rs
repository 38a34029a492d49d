//! The crate's dependencies in a form that can be linked.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{env, thread};

use super::cargo;
use super::seed::modified;
use crate::invocation::command_line::Flag;
use crate::invocation::invocation;
use crate::probe::failure::Obstruction;

/// How long to wait for a dependency whose code is still being generated.
const PATIENCE: Duration = Duration::from_secs(300);

#[derive(Clone, Copy)]
pub enum Libraries {
    /// Those of the user's own build, if it compiles more than metadata.
    Outer,
    /// Those that a cargo of our own builds.
    Nested,
}

impl Libraries {
    /// The ways that may work, the cheapest first.
    pub fn ways() -> VecDeque<Libraries> {
        let (outer, line) = (invocation(), &invocation().line);
        let mut files = line.externs().filter_map(|it| it.file);
        let has_code = line.lists("--emit", "link") || !files.any(is_metadata);
        // A probe must unwind, and has no time for link-time optimization.
        let is_usable = outer.foreign_target().is_none()
            && line.codegen("panic").is_none_or(|strategy| strategy == "unwind")
            && ["lto", "linker-plugin-lto"].iter().all(|option| line.is_on(option) != Some(true));
        let has_cargo =
            env::var_os("CARGO").is_some() && env::var_os("CARGO_MANIFEST_DIR").is_some();
        let ways =
            [(has_code && is_usable).then_some(Self::Outer), has_cargo.then_some(Self::Nested)];
        ways.into_iter().flatten().collect()
    }

    /// The flags `--extern`, `-L` and `-l`.
    pub fn flags(self, scratch: &Path) -> Result<Vec<Flag>, Obstruction> {
        let line = match self {
            Libraries::Outer => &invocation().line,
            Libraries::Nested => &cargo::command_line(scratch)?,
        };
        let mut flags: Vec<_> =
            line.flags.iter().filter(|it| it.name == "-L" || it.name == "-l").cloned().collect();
        for it in line.externs() {
            let file = match it.file {
                Some(file) if is_metadata(file) => format!("={}", code_for(file)?.display()),
                Some(file) => format!("={}", file.display()),
                None => String::new(),
            };
            flags.push(Flag::new("--extern", format!("{}{file}", it.name)));
        }
        Ok(flags)
    }
}

fn is_metadata(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension == "rmeta")
}

/// Cargo starts on a library as soon as the metadata of its dependencies is there. Their code follows.
fn code_for(metadata: &Path) -> Result<PathBuf, Obstruction> {
    let (code, since) = (metadata.with_extension("rlib"), Instant::now());
    while modified(&code) < modified(metadata) {
        if since.elapsed() > PATIENCE || env::var_os("CARGO").is_none() {
            return Err(Obstruction::NoCargo);
        }
        thread::sleep(Duration::from_millis(10));
    }
    Ok(code)
}
