//! Builds small crates against this checkout, the way a user would.
#![allow(dead_code, reason = "each test file uses only a part")]

mod targets;

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use tempfile::TempDir;

use targets::Target;

pub const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");

/// A crate in a temporary folder, with `from-traces` as its one dependency.
pub struct Crate {
    name: String,
    folder: TempDir,
    variables: Vec<(String, OsString)>,
    target: OnceLock<Target>,
}

/// What a run of cargo gave.
#[derive(Debug)]
pub struct Outcome {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
    pub errors: Vec<Error>,
}

/// A compiler error that has a place. The file is relative to the crate; lines count from 1.
#[derive(Debug, PartialEq)]
pub struct Error {
    pub file: String,
    pub line: usize,
    pub message: String,
}

impl Crate {
    /// A crate with no source files yet.
    pub fn new() -> Crate {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let count = COUNT.fetch_add(1, Ordering::Relaxed);
        let name = format!("user-{}-{count}", std::process::id());
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n\n\
             [workspace]\n\n\
             [profile.dev]\ndebug = false\nincremental = false\n\n\
             [dependencies]\nfrom-traces = {{ path = {CHECKOUT:?} }}\n"
        );
        let folder = TempDir::new().unwrap();
        let user = Crate { name, folder, variables: Vec::new(), target: OnceLock::new() };
        user.write("Cargo.toml", &manifest);
        fs::copy(Path::new(CHECKOUT).join("Cargo.lock"), user.path().join("Cargo.lock")).unwrap();
        user
    }

    /// A crate whose `src` is a copy of the files in `examples/<name>`.
    pub fn from_example(name: &str) -> Crate {
        let user = Crate::new();
        for entry in fs::read_dir(Path::new(CHECKOUT).join("examples").join(name)).unwrap() {
            let entry = entry.unwrap();
            let file = format!("src/{}", entry.file_name().display());
            user.write(&file, &fs::read_to_string(entry.path()).unwrap());
        }
        user
    }

    /// Adds lines to the end of the manifest, which is the table `[dependencies]`.
    pub fn declare(&self, lines: &str) -> &Crate {
        self.write("Cargo.toml", &format!("{}{lines}\n", self.read("Cargo.toml")))
    }

    /// Sets an environment variable for all later commands.
    pub fn set(&mut self, variable: &str, value: impl Into<OsString>) -> &mut Crate {
        self.variables.push((variable.to_owned(), value.into()));
        self
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// Its target folder, which has the macro built already. Other crates use that too.
    pub fn target(&self) -> &Path {
        &self.target.get_or_init(|| Target::least_used(&facade())).folder
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path().join(file)).unwrap()
    }

    pub fn write(&self, file: &str, text: &str) -> &Crate {
        let path = self.path().join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
        self
    }

    /// The number of the line of `file` that contains `text`. There must be just one.
    #[track_caller]
    pub fn line_of(&self, file: &str, text: &str) -> usize {
        let source = self.read(file);
        let found = source.lines().zip(1..).filter(|(line, _)| line.contains(text));
        let found: Vec<usize> = found.map(|(_, number)| number).collect();
        assert_eq!(found.len(), 1, "{text:?} is on lines {found:?} of {file}");
        found[0]
    }

    /// Replaces `old`, which must occur once on that line of `file`.
    #[track_caller]
    pub fn edit(&self, file: &str, line: usize, old: &str, new: &str) -> &Crate {
        let mut lines: Vec<String> = self.read(file).lines().map(str::to_owned).collect();
        let text = &mut lines[line - 1];
        assert_eq!(text.matches(old).count(), 1, "{old:?} in {text:?}");
        *text = text.replace(old, new);
        self.write(file, &(lines.join("\n") + "\n"))
    }

    /// Runs a cargo command that compiles, such as `["check"]` or `["run", "--", "argument"]`.
    pub fn cargo(&self, args: &[&str]) -> Outcome {
        let mut command = self.command(args[0]);
        command.arg("--message-format=short").args(&args[1..]);
        Outcome::of(&mut command)
    }

    pub fn command(&self, subcommand: &str) -> Command {
        self.command_in(self.target(), subcommand)
    }

    fn command_in(&self, target: &Path, subcommand: &str) -> Command {
        let mut command = self.program(env!("CARGO"));
        command.env("CARGO_TARGET_DIR", target);
        command.args([subcommand, "--offline", "--quiet", "--color=never"]);
        command
    }

    /// Any program, in this crate's folder and environment.
    pub fn program(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path());
        command.envs(self.variables.iter().map(|(name, value)| (name, value)));
        command
    }
}

/// The folder of the [`facade`] and of all that it needs.
pub fn libraries() -> PathBuf {
    targets::original().join("debug/deps")
}

/// The compiled `from-traces`.
pub fn facade() -> PathBuf {
    static FACADE: OnceLock<PathBuf> = OnceLock::new();
    FACADE.get_or_init(build_facade).clone()
}

fn build_facade() -> PathBuf {
    let user = Crate::new();
    let mut cargo = user.write("src/lib.rs", "").command_in(&targets::original(), "build");
    let built =
        Outcome::of(cargo.args(["--package=from-traces", "--message-format=json"])).succeeds();
    let mut messages = built.stdout.lines().map(|line| line.parse::<serde_json::Value>().unwrap());
    let artifact = messages.find(|it| it["target"]["name"] == "from_traces").unwrap();
    artifact["filenames"][0].as_str().unwrap().into()
}

/// Checks `file` as a library.
pub fn rustc(user: &Crate, facade: &Path, file: &str) -> Command {
    let mut rustc = bare(user, "rustc", file);
    rustc.args(["--crate-type=lib", "--emit=metadata"]);
    rustc.arg(format!("--extern=from_traces={}", facade.display()));
    rustc
}

/// Gives `file` to a compiler, with none of cargo's variables and no dependency.
pub fn bare(user: &Crate, compiler: &str, file: &str) -> Command {
    let mut rustc = user.program(compiler);
    for (name, _) in std::env::vars_os() {
        if name.to_string_lossy().starts_with("CARGO") || name == "OUT_DIR" {
            rustc.env_remove(name);
        }
    }
    rustc.args([file, "--edition=2024", "--error-format=short", "-L"]).arg(libraries());
    rustc
}

impl Outcome {
    pub fn of(command: &mut Command) -> Outcome {
        let output = command.output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        Outcome {
            status: output.status,
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            errors: errors_in(&stderr),
            stderr,
        }
    }

    #[track_caller]
    pub fn succeeds(self) -> Outcome {
        assert!(self.status.success(), "{}{}", self.stdout, self.stderr);
        self
    }

    /// There must be just one error.
    #[track_caller]
    pub fn fails_with(self, text: &str) -> Outcome {
        let is_it = matches!(&self.errors[..], [error] if error.message.contains(text));
        assert!(is_it && !self.status.success(), "expected {text:?}, got:\n{}", self.stderr);
        self
    }
}

/// No later crate has this name, so its artifacts would only pile up.
impl Drop for Crate {
    fn drop(&mut self) {
        if self.target.get().is_some() {
            let _ = self.command("clean").args(["-p", &self.name]).output();
        }
    }
}

/// Reads cargo's short format: `file:line:column: error: message`, with further lines indented.
fn errors_in(stderr: &str) -> Vec<Error> {
    let mut errors = Vec::new();
    let mut lines = stderr.lines().peekable();
    while let Some(line) = lines.next() {
        let Some(mut error) = first_line_of_error(line) else {
            continue;
        };
        while let Some(more) = lines.next_if(|line| line.is_empty() || line.starts_with(' ')) {
            error.message = format!("{}\n{}", error.message, more.trim_start());
        }
        errors.push(error);
    }
    errors
}

fn first_line_of_error(text: &str) -> Option<Error> {
    let (place, rest) = text.split_once(": ")?;
    let (_code, message) = rest.strip_prefix("error")?.split_once(": ")?;
    let (place, _column) = place.rsplit_once(':')?;
    let (file, line) = place.rsplit_once(':')?;
    Some(Error {
        file: file.replace('\\', "/"),
        line: line.parse().ok()?,
        message: message.to_owned(),
    })
}
