//! The cfgs of the user's build, which the build of a probe may not share.

use std::env;
use std::ffi::OsString;
use std::sync::OnceLock;

use super::command_line::{CommandLine, Flag};
use super::toolchain::{rustc_path, tool};

/// Set for the crate's build as a probe, to the flags that decide the cfgs of the user's build.
const OUTER_FLAGS: &str = "__FROM_TRACES_OUTER_FLAGS";

/// The flags from which rustc derives cfgs.
const DECIDING: &[&str] = &["--crate-type", "--sysroot", "--target", "-C", "-O", "-Z"];

/// The cfgs that a tool sets without a flag.
const OF_TOOLS: [&str; 4] = ["clippy", "doc", "doctest", "miri"];

/// What rustc derives from flags that a probe cannot take over.
const OF_FLAGS: [&str; 4] = ["overflow_checks", "panic", "proc_macro", "relocation_model"];

pub struct Cfgs {
    /// Those that are no secret of rustc's, each as `name` or `name="value"`.
    pub given: Vec<String>,
    deciding: Vec<Flag>,
    derived: OnceLock<Vec<String>>,
}

impl Cfgs {
    pub(super) fn new(program: &str, line: &CommandLine) -> Self {
        let outer = env::var(OUTER_FLAGS).ok();
        let flags = match outer {
            Some(outer) => CommandLine::parse(outer.lines().map(str::to_owned)).flags,
            None => [line.flags.clone(), implied(program, line)].concat(),
        };
        let given = flags.iter().filter(|it| it.name == "--cfg").flat_map(|it| &it.value);
        Cfgs {
            given: given.map(|it| normal(it)).collect(),
            deciding: flags.into_iter().filter(|it| DECIDING.contains(&&*it.name)).collect(),
            derived: OnceLock::new(),
        }
    }

    /// Takes one run of `rustc`, unless only features and tools are asked about.
    pub fn has(&self, cfg: &str) -> bool {
        let cfg = normal(cfg);
        let name = name(&cfg);
        let may_be_derived = !["false", "feature", "test"].contains(&name) && !is_of_tool(name);
        name == "true"
            || self.given.contains(&cfg)
            || may_be_derived && self.derived().contains(&cfg)
    }

    fn derived(&self) -> &[String] {
        self.derived.get_or_init(|| {
            let ask = |compiler: OsString| {
                let flags = self.deciding.iter().map(Flag::argument);
                let output = tool(compiler).arg("--print=cfg").args(flags).output().ok()?;
                let text = String::from_utf8(output.stdout).ok()?;
                output.status.success().then(|| text.lines().map(str::to_owned).collect())
            };
            let running = env::current_exe().ok().filter(|_| proc_macro::is_available());
            ask(rustc_path()).or_else(|| ask(running?.into())).unwrap_or_default()
        })
    }

    /// What a compiler for the host lacks, if it has only the `--cfg`s of the user's build.
    pub fn lacking(&self) -> Vec<Flag> {
        let is_flagged = |it: &Flag| it.is_codegen(&["panic"]);
        let abort = "panic=\"abort\"";
        let aborts = self.deciding.iter().any(is_flagged) && self.has(abort);
        let of_tools = self.given.iter().map(String::as_str).filter(|it| is_of_tool(it));
        of_tools.chain(aborts.then_some(abort)).map(|it| Flag::new("--cfg", it)).collect()
    }

    /// The variable that gives these cfgs to the macro in another build.
    pub fn variable(&self) -> (&'static str, String) {
        let given = self.given.iter().map(|it| Flag::new("--cfg", it));
        let flags = given.chain(self.deciding.iter().cloned());
        (OUTER_FLAGS, flags.map(|it| it.argument() + "\n").collect())
    }
}

/// Whether a compiler that builds a probe could judge the cfgs of this name otherwise.
pub fn may_differ(name: &str) -> bool {
    is_of_tool(name) || is_of_target(name) || OF_FLAGS.contains(&name)
}

pub fn is_of_tool(name: &str) -> bool {
    OF_TOOLS.contains(&name)
}

pub fn is_of_target(name: &str) -> bool {
    name.starts_with("target_") || matches!(name, "unix" | "windows")
}

fn name(cfg: &str) -> &str {
    cfg.split('=').next().unwrap_or(cfg)
}

/// Without spaces, raw forms and needless escapes.
fn normal(cfg: &str) -> String {
    let name = name(cfg).trim().trim_start_matches("r#");
    match cfg.split_once('=').map(|it| syn::parse_str::<syn::LitStr>(it.1)) {
        Some(Ok(value)) => format!("{name}={:?}", value.value()),
        Some(Err(_)) => cfg.to_owned(),
        None => name.to_owned(),
    }
}

/// The flags that `program` adds to its command line, or acts as if it had.
fn implied(program: &str, line: &CommandLine) -> Vec<Flag> {
    let cfg = |name| Flag::new("--cfg", name);
    let is_test = line.has("--test");
    if program.contains("rustdoc") {
        let always = [cfg("doc"), Flag::new("-C", "debug-assertions=on")];
        return always.into_iter().chain(is_test.then(|| cfg("doctest"))).collect();
    }
    let mut flags = Vec::from_iter(is_test.then(|| cfg("test")));
    if program.contains("miri") && env::var("MIRI_BE_RUSTC").as_deref() != Ok("host") {
        flags.push(cfg("miri"));
    }
    if program.contains("clippy") {
        let own = env::var("CLIPPY_ARGS").unwrap_or_default();
        let (skips, own): (Vec<_>, Vec<_>) =
            own.split("__CLIPPY_HACKERY__").map(str::to_owned).partition(|it| it == "--no-deps");
        let is_capped = line.values("--cap-lints").any(|it| it == "allow")
            && !line.values("--force-warn").any(|it| it.contains("clippy::"));
        if !is_capped && (skips.is_empty() || env::var_os("CARGO_PRIMARY_PACKAGE").is_some()) {
            flags.extend(CommandLine::parse(own).flags.into_iter().chain([cfg("clippy")]));
        }
    }
    flags
}
