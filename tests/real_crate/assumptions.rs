//! What the macro takes for granted about cargo and rustc.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use crate::support::{Crate, Outcome, facade, libraries, rustc};
use crate::{WRONG_CELL, program, with_sibling};

/// A wrong program that no cache has seen.
fn wrong_program(user: &Crate, code: &str) -> String {
    program(&user.name().replace('-', "_"), code).replace("CELL", "4")
}

#[test]
fn only_cargo_s_marks_make_a_crate_a_dependency() {
    let user = Crate::new();
    user.write("lib.rs", &wrong_program(&user, "n + 2"));
    let build = |level: &str| {
        let mut rustc = rustc(&user, &facade(), "lib.rs");
        rustc.env("CARGO_MANIFEST_DIR", user.path()).args([
            "--cap-lints",
            level,
            "--cap-lints",
            "deny",
        ]);
        Outcome::of(&mut rustc)
    };
    build("allow").fails_with(WRONG_CELL);
    user.write(".cargo-ok", "");
    // The second is what `cargo -vv` passes.
    build("allow").succeeds();
    build("warn").succeeds();
}

#[test]
fn cargo_marks_the_packages_that_it_fetches() {
    let metadata = Outcome::of(
        Crate::new()
            .write("src/lib.rs", "")
            .command("metadata")
            .args(["--format-version=1", "--filter-platform=host-tuple"]),
    );
    let metadata: serde_json::Value = metadata.succeeds().stdout.parse().unwrap();
    let syn =
        metadata["packages"].as_array().unwrap().iter().find(|it| it["name"] == "syn").unwrap();
    let folder = Path::new(syn["manifest_path"].as_str().unwrap()).parent().unwrap();
    assert!([".cargo-ok", ".cargo-checksum.json"].iter().any(|mark| folder.join(mark).is_file()));
}

#[test]
fn a_relative_linker_and_its_arguments_link_the_probe() {
    let user = Crate::new();
    let linker = "#!/bin/sh\ncase \"$*\" in *-DNEEDED*) exec cc \"$@\";; esac\nexit 1\n";
    user.write("tools/own-cc", linker).write("lib.rs", &wrong_program(&user, "n + 2"));
    fs::set_permissions(user.path().join("tools/own-cc"), fs::Permissions::from_mode(0o755))
        .unwrap();
    let build = |flags: &[&str]| {
        Outcome::of(rustc(&user, &facade(), "lib.rs").arg("-Clinker=tools/own-cc").args(flags))
    };
    build(&[]).fails_with("linking with `tools/own-cc` failed");
    build(&["-Clink-arg=-DNEEDED"]).fails_with(WRONG_CELL);
}

#[test]
fn linker_arguments_that_suit_only_the_user_s_program_are_dropped() {
    let user = Crate::new();
    user.write("lib.rs", &wrong_program(&user, "n + 2"));
    Outcome::of(rustc(&user, &facade(), "lib.rs").arg("-Clink-arg=-Tmissing.ld"))
        .fails_with(WRONG_CELL);
}

#[test]
fn the_cache_is_wherever_the_target_folder_is_now() {
    let (user, facade) = (Crate::new(), facade());
    let moved = user.write("lib.rs", &wrong_program(&user, "n + 2")).path().join("moved");
    fs::create_dir(&moved).unwrap();
    std::os::unix::fs::symlink(libraries(), moved.join("deps")).unwrap();
    let mut rustc = user.program("rustc");
    rustc.args([
        "lib.rs",
        "--edition=2024",
        "--crate-type=lib",
        "--emit=metadata",
        "--error-format=short",
    ]);
    rustc.arg("-Ldependency=moved/deps").arg(format!("--extern=from_traces={}", facade.display()));
    Outcome::of(&mut rustc).fails_with(WRONG_CELL);
    assert_ne!(fs::read_dir(moved.join("from-traces/cache")).unwrap().count(), 0);
}

#[test]
fn the_root_is_not_the_last_argument_that_ends_in_rs() {
    let user = Crate::new();
    user.write(
        "root.txt",
        &(wrong_program(&user, "helper(n)") + "fn helper(n: u32) -> u32 { n + 2 }"),
    );
    let mut rustc = rustc(&user, &facade(), "root.txt");
    Outcome::of(rustc.args(["--remap-path-prefix", "/nowhere=/docs.rs"])).fails_with(WRONG_CELL);
}

#[test]
fn the_second_cargo_does_not_compile_the_macro_again() {
    let user = with_sibling();
    user.write("src/lib.rs", &wrong_program(&user, "digits::bump(n)"));
    user.cargo(&["check"]).fails_with(WRONG_CELL);
    // Only what that cargo has compiled itself has a dep-info file.
    let files = fs::read_dir(user.target().join("debug/from-traces/target/debug/deps")).unwrap();
    let compiled: Vec<PathBuf> = files
        .map(|it| it.unwrap().path())
        .filter(|it| it.extension().is_some_and(|it| it == "d"))
        .collect();
    let is_compiled = |name: &str| {
        compiled.iter().any(|it| it.file_name().unwrap().to_string_lossy().starts_with(name))
    };
    assert!(
        is_compiled("from_traces-") && !is_compiled("trace_compiler-") && !is_compiled("syn-"),
        "{compiled:?}"
    );
}
