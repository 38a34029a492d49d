//! What the macro can learn about the compiler that runs it.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::cfgs::Cfgs;
use super::command_line::{CommandLine, Extern};
use super::toolchain::HOST;

/// Set for the cargo that builds a probe's dependencies, to the folder of the build that waits for it.
pub const OUTER_FOLDER: &str = "__FROM_TRACES_OUTER_FOLDER";

pub struct Invocation {
    pub line: CommandLine,
    /// An editor's macro server, where nothing may be run and no error is certain.
    pub is_editor: bool,
    /// Someone else has checked the crate: its publisher, or the build whose probe needs it.
    pub is_dependency: bool,
    pub is_rustdoc: bool,
    /// rustdoc is writing pages, as opposed to collecting doctests.
    pub writes_docs: bool,
    pub root: Option<PathBuf>,
    pub edition: String,
    pub cfgs: Cfgs,
    pub debug_assertions: bool,
    /// The other crates, by the names that this one uses.
    pub externs: Vec<String>,
    /// The name under which this crate knows `from_traces`.
    pub facade: String,
    /// The crate has the attribute only from one of the `externs`.
    pub lacks_facade: bool,
}

pub fn invocation() -> &'static Invocation {
    static INVOCATION: OnceLock<Invocation> = OnceLock::new();
    INVOCATION.get_or_init(|| {
        let arguments = env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned());
        let program = env::current_exe().unwrap_or_default();
        let program = program.file_name().unwrap_or_default().to_string_lossy();
        Invocation::new(&program, CommandLine::parse(arguments))
    })
}

impl Invocation {
    fn new(program: &str, line: CommandLine) -> Self {
        let is_rustdoc = program.contains("rustdoc");
        let level = line.flags.iter().rfind(|it| it.name == "-O" || it.is_codegen(&["opt-level"]));
        let is_optimized = level.is_some_and(|it| it.codegen().is_none_or(|it| it.1 != "0"));
        let (ours, others): (Vec<_>, Vec<_>) = line.externs().partition(is_facade);
        Invocation {
            is_editor: is_editor(program),
            is_dependency: is_fetched(&line) || env::var_os(OUTER_FOLDER).is_some(),
            is_rustdoc,
            writes_docs: is_rustdoc && !line.has("--test"),
            root: line.root.clone(),
            edition: line.value("--edition").unwrap_or("2015").to_owned(),
            cfgs: Cfgs::new(program, &line),
            debug_assertions: is_rustdoc || line.is_on("debug-assertions").unwrap_or(!is_optimized),
            externs: others.iter().map(|it| it.name.to_owned()).collect(),
            facade: ours.first().map_or("from_traces", |it| it.name).to_owned(),
            lacks_facade: ours.is_empty()
                && !others.is_empty()
                && others.iter().all(|it| it.name != "from_traces"),
            line,
        }
    }

    /// The path by which generated code reaches the run-time library.
    pub fn runtime(&self) -> proc_macro2::TokenStream {
        let facade = quote::format_ident!("{}", self.facade);
        quote::quote!(::#facade::__private)
    }

    pub fn crate_name(&self) -> String {
        let stem = || Some(self.root.as_ref()?.file_stem()?.to_str()?.replace('-', "_"));
        let name = self.line.value("--crate-name").map(str::to_owned).or_else(stem);
        let is_valid = |name: &String| name.chars().all(|it| it.is_alphanumeric() || it == '_');
        name.filter(is_valid).unwrap_or("rust_out".to_owned())
    }

    /// The target, if it is not the machine that builds.
    pub fn foreign_target(&self) -> Option<&str> {
        self.line.value("--target").filter(|target| *target != HOST)
    }

    /// A folder inside cargo's target folder, wherever that is today.
    pub fn folder(&self) -> Option<PathBuf> {
        let deps = self.line.dependency_folders().next().and_then(Path::parent);
        let out = self.line.value("--out-dir").filter(|_| env::var_os("CARGO").is_some());
        std::path::absolute(deps.or(out.map(Path::new))?.join("from-traces")).ok()
    }
}

fn is_facade(it: &Extern<'_>) -> bool {
    let file = it.file.and_then(Path::file_stem).unwrap_or_default().to_string_lossy();
    file.split('-').next() == Some("libfrom_traces")
}

fn is_editor(program: &str) -> bool {
    env::var_os("RUST_ANALYZER_INTERNALS_DO_NOT_USE").is_some()
        || ["analyzer", "proc-macro", "proc_macro", "intellij"]
            .iter()
            .any(|it| program.contains(it))
}

/// Whether the package comes from a registry, git or `cargo vendor`. Cargo caps the lints of those,
/// at a level that depends on `-vv`. But so may `RUSTFLAGS` for any crate, so its marks must be there too.
fn is_fetched(line: &CommandLine) -> bool {
    let is_marked = |folder: &Path| {
        [".cargo-ok", ".cargo-checksum.json"].iter().any(|mark| folder.join(mark).is_file())
    };
    line.has("--cap-lints")
        && env::var_os("CARGO_PRIMARY_PACKAGE").is_none()
        && env::var_os("CARGO_MANIFEST_DIR")
            .is_some_and(|it| Path::new(&it).ancestors().any(is_marked))
}
