//! What the macro can learn about the compiler that runs it.

pub mod cache;
pub mod settings;

use std::env;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

/// The compiler's command line, as far as it matters here.
#[derive(Default)]
pub struct Invocation {
    /// An editor's macro server, where nothing may be run and no error is certain.
    pub is_editor: bool,
    /// The crate is someone's registry or git dependency.
    pub is_dependency: bool,
    /// rustdoc is writing pages, as opposed to collecting doctests.
    pub writes_docs: bool,
    pub root: Option<PathBuf>,
    pub edition: String,
    /// Each as `name` or `name="value"`.
    pub cfgs: Vec<String>,
    pub debug_assertions: bool,
    pub target: Option<String>,
    /// The `-C` options that choose a linker.
    pub linker: Vec<String>,
    /// The other crates, by the names that this one uses.
    pub externs: Vec<String>,
    /// The name under which this crate knows `from_traces`.
    pub facade: String,
}

pub fn invocation() -> &'static Invocation {
    static HOST: OnceLock<Invocation> = OnceLock::new();
    HOST.get_or_init(|| {
        let host = Invocation::from_arguments(arguments());
        // `--cap-lints` in RUSTFLAGS must not turn off the checks of the user's own crate.
        let is_dependency = host.is_dependency && env::var_os("CARGO_PRIMARY_PACKAGE").is_none();
        let program = env::current_exe().unwrap_or_default();
        let program = program.file_name().unwrap_or_default().to_string_lossy();
        let writes_docs = program.contains("rustdoc") && !host.cfgs.iter().any(|cfg| cfg == "test");
        Invocation { is_editor: is_editor(&program), is_dependency, writes_docs, ..host }
    })
}

fn is_editor(program: &str) -> bool {
    env::var_os("RUST_ANALYZER_INTERNALS_DO_NOT_USE").is_some()
        || ["analyzer", "proc-macro", "proc_macro", "intellij"]
            .iter()
            .any(|it| program.contains(it))
}

fn arguments() -> Vec<String> {
    let mut arguments = Vec::new();
    for argument in env::args_os().skip(1) {
        let argument = argument.to_string_lossy().into_owned();
        match argument.strip_prefix('@').and_then(|file| fs::read_to_string(file).ok()) {
            Some(file) => arguments.extend(file.lines().map(str::to_owned)),
            None => arguments.push(argument),
        }
    }
    arguments
}

impl Invocation {
    fn from_arguments(arguments: Vec<String>) -> Self {
        const WITH_VALUE: [&str; 8] =
            ["--cfg", "--edition", "--extern", "--target", "--cap-lints", "--codegen", "-C", "-o"];
        let mut host = Invocation {
            edition: "2015".into(),
            facade: "from_traces".into(),
            ..Invocation::default()
        };
        let (mut optimized, mut assertions) = (false, None);
        let mut arguments = arguments.into_iter();
        while let Some(argument) = arguments.next() {
            let (flag, value) = match argument.split_once('=') {
                _ if WITH_VALUE.contains(&&*argument) => {
                    (&*argument, arguments.next().unwrap_or_default())
                }
                _ if argument.starts_with("-C") => ("-C", argument[2..].to_owned()),
                Some((flag, value)) if flag.starts_with("--") => (flag, value.to_owned()),
                _ => (&*argument, String::new()),
            };
            match flag {
                "--cfg" => host.cfgs.push(value),
                "--test" => host.cfgs.push("test".into()),
                "--edition" => host.edition = value,
                "--target" => host.target = Some(value),
                "--cap-lints" => host.is_dependency = value == "allow",
                "--extern" => host.add_extern(&value),
                "-O" => optimized = true,
                "-C" | "--codegen" => match value.split_once('=').unwrap_or((&value, "yes")) {
                    ("opt-level", level) => optimized = level != "0",
                    ("debug-assertions", on) => {
                        assertions = Some(!["n", "no", "off", "false"].contains(&on));
                    }
                    ("linker" | "linker-flavor", _) => host.linker.push(value),
                    _ => {}
                },
                _ if flag.ends_with(".rs") && !flag.starts_with('-') => {
                    host.root = Some(flag.into())
                }
                _ => {}
            }
        }
        host.debug_assertions = assertions.unwrap_or(!optimized);
        if host.target.as_deref().is_some_and(|target| target != env!("FROM_TRACES_BUILT_ON")) {
            host.linker.clear();
        }
        host
    }

    fn add_extern(&mut self, argument: &str) {
        let (name, file) = argument.split_once('=').unwrap_or((argument, ""));
        let name = name.rsplit(':').next().unwrap_or(name).to_owned();
        let file = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
        if file.split('-').next() == Some("libfrom_traces") {
            self.facade = name;
        } else {
            self.externs.push(name);
        }
    }

    /// The path by which generated code reaches the run-time library.
    pub fn runtime(&self) -> proc_macro2::TokenStream {
        let facade = quote::format_ident!("{}", self.facade);
        quote::quote!(::#facade::__private)
    }

    /// Whether the crate is compiled with this cfg. The target's own cfgs take a run of `rustc`.
    pub fn has_cfg(&self, cfg: &str) -> bool {
        static OF_TARGET: OnceLock<String> = OnceLock::new();
        self.has_own_cfg(cfg).unwrap_or_else(|| {
            let cfgs = OF_TARGET.get_or_init(|| {
                let mut rustc = rustc();
                rustc
                    .arg("--print=cfg")
                    .args(self.target.iter().map(|it| format!("--target={it}")));
                let output = rustc.output().map(|output| output.stdout).unwrap_or_default();
                String::from_utf8_lossy(&output).into_owned()
            });
            cfgs.lines().any(|line| line == cfg)
        })
    }

    /// Like [`Self::has_cfg`], but `None` for what depends on the target.
    pub fn has_own_cfg(&self, cfg: &str) -> Option<bool> {
        let name = cfg.split('=').next().unwrap_or(cfg);
        match name {
            "true" => Some(true),
            "debug_assertions" => Some(self.debug_assertions),
            "unix" | "windows" | "panic" => None,
            _ if name.starts_with("target_") => None,
            _ => Some(self.cfgs.iter().any(|own| own == cfg)),
        }
    }
}

/// The compiler for probes: the user's choice, else the one that built this macro, else any.
pub fn rustc_path() -> OsString {
    let recorded = Path::new(env!("FROM_TRACES_BUILT_BY"));
    match env::var_os(crate::invocation::settings::RUSTC).filter(|it| !it.is_empty()) {
        // It will be started in another folder.
        Some(path) if Path::new(&path).components().count() > 1 => {
            std::path::absolute(&path).map_or(path, Into::into)
        }
        Some(name) => name,
        None if recorded.is_file() => recorded.into(),
        None => "rustc".into(),
    }
}

pub fn rustc() -> Command {
    let mut command = Command::new(rustc_path());
    command.stdin(Stdio::null());
    // The jobserver's descriptors are not passed on, and rustc warns about that.
    for variable in ["CARGO_MAKEFLAGS", "MAKEFLAGS", "MFLAGS"] {
        command.env_remove(variable);
    }
    command
}

#[cfg(test)]
mod tests {
    use super::Invocation;

    #[test]
    fn reads_a_command_line() {
        let line = "--crate-name x --edition=2021 src/lib.rs -C opt-level=3 --cfg feature=\"a\" --test \
            --extern ft=/t/libfrom_traces-12.rmeta --extern priv:log=/t/liblog-3.rmeta --cap-lints allow";
        let host = Invocation::from_arguments(line.split(' ').map(str::to_owned).collect());
        assert_eq!((&*host.edition, &*host.facade), ("2021", "ft"));
        assert_eq!(host.root, Some("src/lib.rs".into()));
        assert_eq!(host.cfgs, ["feature=\"a\"", "test"]);
        assert_eq!(host.externs, ["log"]);
        assert!(host.is_dependency && !host.debug_assertions);
    }
}
