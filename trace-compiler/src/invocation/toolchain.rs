//! The compiler and the linker for probes.

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};

use super::command_line::{CommandLine, Flag};
use super::settings::RUSTC;

pub const HOST: &str = env!("FROM_TRACES_BUILT_ON");
pub const VERSION: &str = env!("FROM_TRACES_BUILT_WITH");

/// The `-C` options that choose a linker, and those that may be meant for one program only.
const LINKER: &[&str] = &["linker", "linker-flavor", "linker-features", "link-self-contained"];
pub const LINK_ARGUMENTS: &[&str] = &["link-arg", "link-args"];

/// The user's choice, else the compiler that built this macro, else any.
pub fn rustc_path() -> OsString {
    let recorded = Path::new(env!("FROM_TRACES_BUILT_BY"));
    match env::var_os(RUSTC).filter(|it| !it.is_empty()) {
        Some(path) => path,
        None if recorded.is_file() => recorded.into(),
        None => "rustc".into(),
    }
}

/// It starts in the folder of the running compiler, so relative paths mean the same to both.
pub fn rustc() -> Command {
    tool(rustc_path())
}

pub fn tool(program: OsString) -> Command {
    let mut command = Command::new(program);
    command.stdin(Stdio::null());
    // The jobserver's descriptors are not passed on, and rustc warns about that.
    for variable in ["CARGO_MAKEFLAGS", "MAKEFLAGS", "MFLAGS"] {
        command.env_remove(variable);
    }
    command
}

/// How to link for the host. A build for another target says that only to build scripts.
pub fn linker_flags(line: &CommandLine) -> Vec<Flag> {
    let recorded = Some(env!("FROM_TRACES_LINKED_BY")).filter(|linker| !linker.is_empty());
    let mut flags = Vec::from_iter(recorded.map(|it| Flag::new("-C", format!("linker={it}"))));
    if line.value("--target").is_none_or(|target| target == HOST) {
        let is_for_linker = |it: &&Flag| it.is_codegen(LINKER) || it.is_codegen(LINK_ARGUMENTS);
        flags.extend(line.flags.iter().filter(is_for_linker).cloned());
    }
    flags
}
