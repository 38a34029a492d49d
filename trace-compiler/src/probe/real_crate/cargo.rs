//! Has a second cargo build the crate's dependencies, as `cargo check` leaves only their metadata.
//!
//! That cargo stops short of the crate itself: the launcher, as its `RUSTC_WRAPPER`, writes down the
//! command line instead.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tinyjson::JsonValue;

use super::seed::{FolderLock, modified, seed};
use crate::invocation::cache::{self, Store, hash};
use crate::invocation::command_line::{CommandLine, Extern};
use crate::invocation::toolchain::{HOST, tool};
use crate::invocation::{OUTER_FOLDER, invocation};
use crate::probe::compile::{field, list, run, string};
use crate::probe::failure::Obstruction;
use crate::probe::support;

/// The variables by which cargo describes a crate to rustc, and the beginnings of some more.
const CRATE_VARIABLES: &[&str] = &[
    "CARGO_BIN_",
    "CARGO_CRATE_NAME",
    "CARGO_MANIFEST_",
    "CARGO_PKG_",
    "CARGO_PRIMARY_PACKAGE",
    "CARGO_TARGET_TMPDIR",
    "OUT_DIR",
];

/// The command line on which cargo would build this crate to be run.
pub fn command_line(scratch: &Path) -> Result<CommandLine, Obstruction> {
    // Whenever a dependency changes, however deep, the user's cargo rewrites one of these files.
    let files = invocation().line.externs().filter_map(|it| it.file);
    let stamps: Vec<_> = files.map(|file| (file, modified(file))).collect();
    let key = hash((
        stamps,
        &Vec::from_iter(invocation().line.values("--cfg")),
        invocation().line.has("--test"),
        &invocation().root,
        support::toolchain(),
    ));
    let is_whole = |line: &CommandLine| line.externs().filter_map(|it| it.file).all(Path::is_file);
    let parse = |text: String| CommandLine::parse(text.lines().map(str::to_owned));
    if let Some(known) = cache::get(key).map(parse).filter(is_whole) {
        return Ok(known);
    }
    let text = build(scratch)?;
    cache::put(key, &text);
    Ok(parse(text))
}

fn build(scratch: &Path) -> Result<String, Obstruction> {
    let outer = invocation();
    let own = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).ok_or(Obstruction::NoCargo)?;
    let target = outer.folder().ok_or(Obstruction::NoCargo)?.join("target");
    // The host's folder is named after the profile.
    let built = outer.line.dependency_folders().next_back().and_then(Path::parent);
    let profile = built.and_then(Path::file_name).and_then(|it| it.to_str()).unwrap_or("debug");

    let _lock = FolderLock::new(&target)?;
    built.inspect(|built| seed(built, &target.join(profile)));
    let (arguments, mut first_error) = (scratch.join("arguments"), None);
    for workspace in workspaces(&own, built) {
        let mut cargo = cargo(&workspace, &target, "rustc");
        cargo.arg("--locked").env("RUSTC_WRAPPER", support::launcher(scratch)?);
        select_crate(&mut cargo, &own, &workspace, &target, profile);
        cargo.arg("--").arg(format!("--write-arguments={}", arguments.display()));
        let output = run(&mut cargo)?;
        if let Ok(text) = fs::read_to_string(&arguments) {
            return Ok(text);
        }
        let said = String::from_utf8_lossy(&output.stderr);
        let error = said.lines().find_map(|line| line.strip_prefix("error")).unwrap_or(&said);
        first_error.get_or_insert(error.trim_start_matches([':', ' ']).to_owned());
    }
    Err(Obstruction::Dependencies(first_error.unwrap_or_default()))
}

/// The folders from which cargo may be building this package, the likeliest first.
fn workspaces(own: &Path, built: Option<&Path>) -> Vec<PathBuf> {
    let has_manifest = |folder: &&Path| folder.join("Cargo.toml").is_file();
    let shell = env::var_os("PWD").map(PathBuf::from);
    let around = [shell.as_deref(), built]
        .into_iter()
        .flatten()
        .filter_map(|it| it.ancestors().find(has_manifest));
    let mut all: Vec<_> = around.map(Path::to_owned).collect();
    // rustc starts in the workspace's root if the package is below that.
    let is_member = env::var_os("CARGO_PRIMARY_PACKAGE").is_some()
        || env::current_dir().is_ok_and(|it| it != own);
    all.insert(if is_member { 0 } else { all.len() }, own.to_owned());
    all.dedup();
    all
}

fn cargo(folder: &Path, target: &Path, subcommand: &str) -> Command {
    let mut cargo = tool(env::var_os("CARGO").unwrap_or_default());
    cargo.current_dir(folder).args([subcommand, "--offline", "--color=never"]);
    for (name, _) in env::vars_os() {
        if CRATE_VARIABLES.iter().any(|it| name.to_string_lossy().starts_with(it)) {
            cargo.env_remove(name);
        }
    }
    // With the outer cargo's folders, it would wait for the outer cargo's locks.
    cargo.env("CARGO_TARGET_DIR", target).env("CARGO_BUILD_BUILD_DIR", target);
    cargo.env("RUSTC_WRAPPER", "").env("RUSTC_WORKSPACE_WRAPPER", "");
    cargo.envs(
        Store::lasting().and_then(|store| Some((OUTER_FOLDER, store.0.parent()?.to_owned()))),
    );
    cargo
}

/// Adds the arguments that make cargo build the package, target and features of the outer build.
fn select_crate(cargo: &mut Command, own: &Path, workspace: &Path, target: &Path, folder: &str) {
    let (outer, package) = (invocation(), package(own, target).unwrap_or(JsonValue::Null));
    let selection = target_flag(&package);
    let profile = if folder == "debug" { "dev" } else { folder };
    // By this the launcher knows what is to be linked into the probe. It also keeps cargo from building
    // a crate once for both the probe and a macro, which would not match what has been seeded.
    cargo.arg(format!("--config=profile.{profile}.codegen-units=251"));
    // These two profiles bring the dev-dependencies with them. A doctest has those too.
    let is_test = outer.line.has("--test") || selection.is_none();
    cargo.arg("--profile").arg(match profile {
        "release" if is_test => "bench",
        _ if is_test => "test",
        _ => profile,
    });
    cargo.arg(selection.unwrap_or("--lib".to_owned()));
    cargo.args(outer.line.has("--target").then(|| format!("--target={HOST}")));
    if workspace == own {
        let own = outer
            .cfgs
            .given
            .iter()
            .filter_map(|it| it.strip_prefix("feature=\"")?.strip_suffix('"'));
        let own =
            own.filter(|name| field(&package, "features").and_then(|it| field(it, name)).is_some());
        let others = outer.line.externs().flat_map(|it| dependency_features(&package, &it));
        let features: Vec<_> = own.map(str::to_owned).chain(others).collect();
        cargo.arg("--no-default-features").arg(format!("--features={}", features.join(",")));
    } else {
        cargo.arg(format!(
            "--package={}@{}",
            string(&package, "name"),
            string(&package, "version")
        ));
    }
}

/// What `cargo metadata` says of the package in `folder`.
fn package(folder: &Path, target: &Path) -> Option<JsonValue> {
    let output = cargo(folder, target, "metadata")
        .args(["--no-deps", "--format-version=1"])
        .output()
        .ok()?;
    let metadata: JsonValue = String::from_utf8_lossy(&output.stdout).parse().ok()?;
    let is_own = |it: &&JsonValue| Path::new(string(it, "manifest_path")).parent() == Some(folder);
    list(&metadata, "packages").iter().find(is_own).cloned()
}

/// `--lib`, `--bin=name` and so on. `None` for a crate that is none of the package's targets.
fn target_flag(package: &JsonValue) -> Option<String> {
    let root = invocation().root.as_ref()?.canonicalize().ok()?;
    let is_own = |it: &&JsonValue| {
        string(it, "name").replace('-', "_") == invocation().crate_name()
            && Path::new(string(it, "src_path")).canonicalize().is_ok_and(|it| it == root)
    };
    let target = list(package, "targets").iter().find(is_own)?;
    Some(match list(target, "kind").first()?.get::<String>()?.as_str() {
        kind @ ("bin" | "test" | "example" | "bench") => {
            format!("--{kind}={}", string(target, "name"))
        }
        _ => "--lib".to_owned(),
    })
}

/// `name/feature` for each feature that the outer build has turned on in a direct dependency. The
/// command line or another package may have done that. Only cargo's own records tell.
fn dependency_features(package: &JsonValue, dependency: &Extern<'_>) -> Vec<String> {
    let features = list(package, "dependencies").iter().find_map(|it| {
        let file = dependency.file?;
        let (library, unit) = file.file_stem()?.to_str()?.rsplit_once('-')?;
        let record = format!(
            "../.fingerprint/{}-{unit}/lib-{}.json",
            string(it, "name"),
            library.strip_prefix("lib").unwrap_or(library)
        );
        let record: JsonValue =
            fs::read_to_string(file.parent()?.join(record)).ok()?.parse().ok()?;
        let name =
            Some(string(it, "rename")).filter(|it| !it.is_empty()).unwrap_or(string(it, "name"));
        let is_meant = string(it, "rename").is_empty() || name.replace('-', "_") == dependency.name;
        let features: Vec<JsonValue> =
            string(&record, "features").parse::<JsonValue>().ok()?.try_into().ok()?;
        is_meant.then(|| {
            features
                .iter()
                .filter_map(JsonValue::get::<String>)
                .map(|it| format!("{name}/{it}"))
                .collect()
        })
    });
    features.unwrap_or_default()
}
