//! Compiles a probe with `rustc`, unless the cache knows what would come of it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::OnceLock;
use std::{env, fs, io};

use tinyjson::JsonValue;
use trace_runtime::REPLAY_SOURCE;

use crate::invocation::cache::{self, Scratch, hash};
use crate::invocation::{invocation, rustc, rustc_path};

const SUPPORT: &str = include_str!("support/lib.rs");

/// One of rustc's errors.
pub struct Diagnostic {
    pub code: String,
    pub message: String,
    /// Offsets in the probe's source, the primary one first.
    pub spans: Vec<std::ops::Range<usize>>,
}

/// A probe's source, and its executable once something has needed that.
pub struct Build {
    source: String,
    arguments: Vec<String>,
    /// Covers all that the executable is made from.
    pub key: u64,
    /// Each file that the source includes, and each variable that it reads after a `$`.
    pub inputs: Vec<String>,
    scratch: Option<Scratch>,
}

/// What is cached: rustc's error output, and the inputs with their hashes.
type Record = (String, Vec<(String, String)>);

impl Build {
    /// Gives the errors, if there are any.
    pub fn new(source: &str) -> io::Result<Result<Build, Vec<Diagnostic>>> {
        let arguments = arguments();
        let key = hash((source, &arguments, toolchain()));
        let mut build =
            Build { source: source.to_owned(), arguments, key, inputs: Vec::new(), scratch: None };
        let is_fresh =
            |record: &Record| record.1.iter().all(|(input, seen)| state_of(input) == *seen);
        let (errors, inputs) = match cache::get(key).filter(is_fresh) {
            Some(record) => record,
            None => {
                let record = build.compile()?;
                // An error about a missing file or variable lists no input that could refresh it.
                if record.0.is_empty()
                    || !["include", "env"].iter().any(|word| source.contains(word))
                {
                    cache::put(key, &record);
                }
                record
            }
        };
        build.key = hash((key, &inputs));
        build.inputs = inputs.into_iter().map(|input| input.0).collect();
        Ok(if errors.is_empty() { Ok(build) } else { Err(diagnostics(&errors)) })
    }

    /// The folder that holds the executable.
    pub fn folder(&mut self) -> io::Result<&Path> {
        if self.scratch.is_none() {
            self.compile()?;
        }
        let scratch =
            self.scratch.as_ref().ok_or(io::Error::other("the probe no longer compiles"))?;
        Ok(&scratch.0)
    }

    fn compile(&mut self) -> io::Result<Record> {
        let scratch = Scratch::new()?;
        fs::write(scratch.0.join("probe.rs"), &self.source)?;
        let mut errors = String::new();
        // If the errors are not about the source, a parallel build may have pruned the library.
        for is_retry in [false, true] {
            let mut library = std::ffi::OsString::from("__from_traces=");
            library.push(support(&scratch.0, is_retry)?);
            let mut command = rustc();
            command.current_dir(&scratch.0).args(&self.arguments).arg("--extern").arg(library);
            let output = run(&mut command)?;
            let inputs = inputs(&scratch.0.join("probe.d"));
            if output.status.success() {
                self.scratch = Some(scratch);
                return Ok((String::new(), inputs));
            }
            errors = String::from_utf8_lossy(&output.stderr).into_owned();
            let is_about_source = |it: &Diagnostic| {
                !it.spans.is_empty() && !it.message.contains("crate `__from_traces`")
            };
            let found = diagnostics(&errors);
            if !found.is_empty() && found.iter().all(is_about_source) {
                return Ok((errors, inputs));
            }
        }
        let first = diagnostics(&errors).into_iter().next();
        Err(io::Error::other(first.map_or(errors, |it| it.message)))
    }
}

fn arguments() -> Vec<String> {
    const FIXED: &str = "probe.rs --crate-type=bin --error-format=json --emit=link,dep-info -Awarnings \
        -Coverflow-checks=on -Cdebuginfo=0 -Cstrip=debuginfo -Ccodegen-units=1";
    let host = invocation();
    let mut arguments: Vec<String> = FIXED.split_whitespace().map(str::to_owned).collect();
    arguments.push(format!("--edition={}", host.edition));
    arguments
        .push(format!("-Cdebug-assertions={}", if host.debug_assertions { "on" } else { "off" }));
    arguments.extend(host.cfgs.iter().map(|cfg| format!("--cfg={cfg}")));
    arguments.extend(host.linker.iter().map(|option| format!("-C{option}")));
    arguments
}

/// Stands for the compiler and for this release of the macro.
fn toolchain() -> u64 {
    static KEY: OnceLock<u64> = OnceLock::new();
    *KEY.get_or_init(|| {
        let changed = fs::metadata(rustc_path()).and_then(|it| it.modified()).ok();
        hash((rustc_path(), changed, env!("FROM_TRACES_BUILT_WITH"), REPLAY_SOURCE, SUPPORT))
    })
}

/// The library that probes link. It is compiled on first use.
fn support(scratch: &Path, is_lost: bool) -> io::Result<PathBuf> {
    if !is_lost && let Some(cached) = cache::get_library(toolchain()) {
        return Ok(cached);
    }
    let name = "libsupport.rlib";
    fs::create_dir_all(scratch.join("replay").join("judge"))?;
    fs::write(scratch.join("support.rs"), SUPPORT)?;
    for (file, text) in REPLAY_SOURCE {
        fs::write(scratch.join("replay").join(file), text)?;
    }
    let arguments = [
        "support.rs",
        "--crate-name=__from_traces",
        "--crate-type=rlib",
        "--edition=2024",
        "-o",
        name,
    ];
    let options = ["--cap-lints=allow", "-Cdebug-assertions=off"];
    let output = run(rustc().current_dir(scratch).args(arguments).args(options))?;
    if !output.status.success() {
        let errors = String::from_utf8_lossy(&output.stderr);
        let why = errors.lines().find(|line| !line.trim().is_empty()).unwrap_or("no message");
        let (rustc, status) = (rustc_path(), output.status);
        return Err(io::Error::other(format!("`{}` failed ({status}): {why}", rustc.display())));
    }
    let fresh = scratch.join(name);
    Ok(cache::put_library(toolchain(), &fresh).unwrap_or(fresh))
}

fn run(rustc: &mut Command) -> io::Result<Output> {
    let name = rustc_path();
    rustc
        .output()
        .map_err(|it| io::Error::other(format!("`{}` does not start: {it}", name.display())))
}

fn inputs(dep_info: &Path) -> Vec<(String, String)> {
    let text = fs::read_to_string(dep_info).unwrap_or_default();
    let inputs = text.lines().filter_map(|line| match line.strip_prefix("# env-dep:") {
        Some(variable) => Some(format!("${}", variable.split('=').next()?)),
        None => {
            Some(line.strip_suffix(':').filter(|file| *file != "probe.rs")?.replace("\\ ", " "))
        }
    });
    inputs.map(|input| (input.clone(), state_of(&input))).collect()
}

fn state_of(input: &str) -> String {
    match input.strip_prefix('$') {
        Some(variable) => hash(env::var_os(variable)).to_string(),
        None => hash(fs::read(input).ok()).to_string(),
    }
}

fn diagnostics(output: &str) -> Vec<Diagnostic> {
    let errors = output.lines().filter_map(|line| line.parse::<JsonValue>().ok());
    let errors = errors.filter(|error| string(error, "level") == "error");
    let errors = errors.filter(|error| !string(error, "message").starts_with("aborting due to"));
    let errors = errors.map(|error| {
        let mut spans: Vec<&JsonValue> = field(&error, "spans")
            .and_then(JsonValue::get::<Vec<_>>)
            .into_iter()
            .flatten()
            .collect();
        spans.sort_by_key(|span| field(span, "is_primary") != Some(&JsonValue::Boolean(true)));
        let label = spans.first().map_or("", |span| string(span, "label"));
        let message = string(&error, "message");
        Diagnostic {
            code: field(&error, "code").map_or("", |code| string(code, "code")).to_owned(),
            message: if label.starts_with("expected") {
                format!("{message}: {label}")
            } else {
                message.to_owned()
            },
            spans: spans.into_iter().filter_map(bytes).collect(),
        }
    });
    errors.collect()
}

/// Where a span is in the probe. For one inside a macro, that is the outermost call.
fn bytes(span: &JsonValue) -> Option<std::ops::Range<usize>> {
    let number = |name| Some(*field(span, name)?.get::<f64>()? as usize);
    match field(span, "expansion").and_then(|expansion| field(expansion, "span")) {
        Some(call) => bytes(call),
        None => (string(span, "file_name") == "probe.rs")
            .then_some(number("byte_start")?..number("byte_end")?),
    }
}

fn field<'a>(object: &'a JsonValue, name: &str) -> Option<&'a JsonValue> {
    object.get::<HashMap<String, JsonValue>>()?.get(name)
}

fn string<'a>(object: &'a JsonValue, name: &str) -> &'a str {
    field(object, name).and_then(JsonValue::get::<String>).map_or("", String::as_str)
}
