//! Compiles a slice, unless the cache knows what would come of it.

use std::{env, fs};

use crate::invocation::cache::{self, hash};
use crate::invocation::cfgs::is_of_tool;
use crate::invocation::command_line::Flag;
use crate::invocation::invocation;
use crate::invocation::scratch::Scratch;
use crate::invocation::toolchain::{LINK_ARGUMENTS, linker_flags, rustc};
use crate::probe::compile::{self, BuildInput, PROBE_FLAGS, RustcError, failed, run};
use crate::probe::execute::Executable;
use crate::probe::failure::ToolError;
use crate::probe::support;

pub const FILE: &str = "probe.rs";
/// A slice has one harness, so any name will do.
pub const SYMBOL: &str = "slice";

/// A slice's source, and its executable once something has needed that.
pub struct Build {
    source: String,
    flags: Vec<Flag>,
    /// Covers all that the executable is made from.
    pub key: u64,
    pub inputs: Vec<BuildInput>,
    scratch: Option<Scratch>,
}

/// What is cached: rustc's error output, and the files and then the variables with their hashes.
type Record = (String, Seen);
type Seen = (Vec<(String, String)>, Vec<(String, String)>);

impl Build {
    pub fn new(source: &str) -> Result<Result<Build, Vec<RustcError>>, ToolError> {
        let flags = flags(source);
        let key = hash((source, &flags, support::toolchain()));
        let mut build =
            Build { source: source.to_owned(), flags, key, inputs: Vec::new(), scratch: None };
        let is_fresh = |(_, seen): &Record| record_of(&inputs_of(seen)) == *seen;
        let (errors, seen) = match cache::get(key).filter(is_fresh) {
            Some(record) => record,
            None => {
                let (errors, inputs) = build.compile()?;
                let record = (errors, record_of(&inputs));
                // An error about a missing file or variable lists no input that could refresh it.
                if record.0.is_empty()
                    || !["include", "env"].iter().any(|word| source.contains(word))
                {
                    cache::put(key, &record);
                }
                record
            }
        };
        (build.key, build.inputs) = (hash((key, &seen)), inputs_of(&seen));
        Ok(if errors.is_empty() { Ok(build) } else { Err(compile::errors(&errors)) })
    }

    pub fn executable(&mut self) -> Result<Executable, ToolError> {
        let errors = if self.scratch.is_none() { self.compile()?.0 } else { String::new() };
        let scratch = self.scratch.as_ref().ok_or(ToolError::Io(errors))?;
        let program = scratch.0.join("probe").with_extension(env::consts::EXE_EXTENSION);
        Ok(Executable { program, arguments: Vec::new(), symbol: SYMBOL.to_owned() })
    }

    fn compile(&mut self) -> Result<(String, Vec<BuildInput>), ToolError> {
        let scratch = Scratch::new()?;
        let path = scratch.0.join(FILE);
        fs::write(&path, &self.source)?;
        // If the errors are not about the source, a parallel build may have pruned the library, or
        // the arguments of the linker may suit only the user's own program.
        let mut is_retry = false;
        loop {
            let flags = self.flags.iter().filter(|it| !(is_retry && it.is_codegen(LINK_ARGUMENTS)));
            let mut command = rustc();
            command.arg(&path).args(PROBE_FLAGS).args(flags.map(Flag::argument));
            let executable = path.with_extension(env::consts::EXE_EXTENSION);
            command
                .arg(format!("--emit=link={}", executable.display()))
                .arg("--out-dir")
                .arg(&scratch.0);
            command.arg(format!("--emit=dep-info={}", path.with_extension("d").display()));
            let output = run(command.arg(support::library(&scratch.0, is_retry)?))?;
            let mut inputs = compile::inputs(&path.with_extension("d"));
            inputs.retain(|input| !matches!(input, BuildInput::File(file) if path == **file));
            if output.status.success() {
                self.scratch = Some(scratch);
                return Ok((String::new(), inputs));
            }
            let text = String::from_utf8_lossy(&output.stderr).into_owned();
            let errors = compile::errors(&text);
            let is_about_source = |it: &RustcError| {
                !it.spans.is_empty() && !["E0463", "E0514", "E0786"].contains(&&*it.code)
            };
            if !errors.is_empty() && errors.iter().all(is_about_source) {
                return Ok((text, inputs));
            } else if std::mem::replace(&mut is_retry, true) {
                return Err(failed(&command, &output));
            }
        }
    }
}

fn flags(source: &str) -> Vec<Flag> {
    let outer = invocation();
    let mut flags = vec![
        Flag::new("--crate-type", "bin"),
        Flag::new("--crate-name", outer.crate_name()),
        Flag::new("--edition", &outer.edition),
        Flag::new("-C", "codegen-units=1"),
        Flag::new("-C", format!("debug-assertions={}", outer.debug_assertions)),
    ];
    // Where it makes no difference, all tools share one entry of the cache.
    let matters =
        |cfg: &&String| !is_of_tool(cfg) || source.contains("cfg") && source.contains(*cfg);
    flags.extend(outer.cfgs.given.iter().filter(matters).map(|cfg| Flag::new("--cfg", cfg)));
    flags.extend(linker_flags(&outer.line));
    flags
}

fn inputs_of((files, variables): &Seen) -> Vec<BuildInput> {
    let files = files.iter().map(|it| BuildInput::File(it.0.clone()));
    files.chain(variables.iter().map(|it| BuildInput::Variable(it.0.clone()))).collect()
}

fn record_of(inputs: &[BuildInput]) -> Seen {
    let (mut files, mut variables) = (Vec::new(), Vec::new());
    for input in inputs {
        match input {
            BuildInput::File(it) => files.push((it.clone(), hash(fs::read(it).ok()).to_string())),
            BuildInput::Variable(it) => {
                variables.push((it.clone(), hash(env::var_os(it)).to_string()))
            }
        }
    }
    (files, variables)
}
