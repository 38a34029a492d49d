//! Ordinary crates have their values checked under `cargo check`, with no option.

use crate::support::Crate;
use crate::{WRONG_CELL, assert_checks_values, program, with_sibling};

#[test]
fn popular_crates_a_sibling_and_a_build_script() {
    let user = with_sibling();
    user.declare("anyhow = \"1\"\nbitflags = \"2\"\nlog = \"0.4\"\nthiserror = \"2\"").write(
        "build.rs",
        r#"fn main() {
            let file = std::env::var("OUT_DIR").unwrap() + "/made.rs";
            std::fs::write(file, "const MADE: u32 = 2;").unwrap();
            println!("cargo::rustc-check-cfg=cfg(scripted)\ncargo::rustc-cfg=scripted");
        }"#,
    );
    let items = r#"
        include!(concat!(env!("OUT_DIR"), "/made.rs"));
        bitflags::bitflags! { struct Mode: u32 { const READ = 1; const WRITE = 2; } }
        #[derive(Debug, thiserror::Error)]
        #[error("<{0}>")]
        struct Bad(u32);
        pub struct Counter(pub u32);
        impl Counter {
            #[from_traces::from_traces]
            pub fn raise(&self) -> u32 {
                let n: u32;
                #[op] fn step() { n = digits::bump(self.0); }
                trace! { Counter(1).raise() -> _; step n = CELL; }
                n
            }
        }
    "#;
    let programs = [
        ("sibling", "digits::bump(n)"),
        ("context", "anyhow::Context::context(n.checked_add(2), \"big\").unwrap()"),
        ("logged", "{ log::debug!(\"{n}\"); n + 2 }"),
        ("derived", "Bad(n).to_string().len() as u32"),
        ("flags", "(Mode::from_bits_retain(n) | Mode::WRITE).bits()"),
        ("scripted", "if cfg!(scripted) { n + MADE } else { 0 }"),
    ];
    let source = items.to_owned() + &programs.map(|(name, code)| program(name, code)).concat();
    assert_checks_values(&user, &["check"], &[("src/lib.rs", &source)]);
}

#[test]
fn each_kind_of_target_uses_its_package_s_library() {
    let user = Crate::new();
    user.declare("[dev-dependencies]\nlog = \"0.4\"")
        .write("src/lib.rs", "pub fn bump(n: u32) -> u32 { n + 2 }");
    let call = format!("{}::bump(n)", user.name().replace('-', "_"));
    let binary = program("grow", &call) + "fn main() { grow(0); }";
    let developed = binary.replace(&call, &format!("{call} * log::Level::Error as u32"));
    let in_test = format!("#[test]\nfn test() {{\n{}grow(0); }}", program("grow", &call));
    let files = [
        ("src/bin/a-tool.rs", &*binary),
        ("examples/demo.rs", &developed),
        ("tests/check.rs", &in_test),
    ];
    assert_checks_values(
        &user,
        &["check", "--bins", "--examples", "--test=check", "--keep-going"],
        &files,
    );
    user.write(files[0].0, "fn main() {}");
    assert_checks_values(&user, &["build", "--test=check"], &files[2..]);
}

#[test]
fn a_doctest_uses_the_crate_that_it_documents() {
    let user = Crate::new();
    let manifest = user.read("Cargo.toml");
    let call = format!("{}::bump(n)", user.name().replace('-', "_"));
    for edition in ["2021", "2024"] {
        user.write("Cargo.toml", &manifest.replace("2024", edition));
        for (cell, expected) in [("3", "1 passed"), ("4", WRONG_CELL)] {
            let test = program("grow", &call).replace("CELL", cell);
            let test = format!("```\n{test}assert_eq!(grow(5), 7);\n```");
            let docs: String = test.lines().map(|line| format!("/// {line}\n")).collect();
            user.write("src/lib.rs", &format!("{docs}pub fn bump(n: u32) -> u32 {{ n + 2 }}"));
            let outcome = user.cargo(&["test", "--doc"]);
            assert!(outcome.stdout.contains(expected), "{}{}", outcome.stdout, outcome.stderr);
        }
    }
}

#[test]
fn every_cargo_command_and_a_crate_with_its_own_allocator() {
    let user = with_sibling();
    let allocator = "#[global_allocator]\nstatic HEAP: std::alloc::System = std::alloc::System;\n";
    let source = allocator.to_owned() + &program("grow", "digits::bump(n)");
    for command in [&["build"][..], &["clippy"], &["doc", "--no-deps"], &["test", "--lib"]] {
        assert_checks_values(&user, command, &[("src/lib.rs", &source)]);
    }
}

#[test]
fn a_dependency_s_edits_and_features_count() {
    let user = with_sibling();
    user.write("src/lib.rs", &program("grow", "digits::bump(n)").replace("CELL", "3"));
    user.cargo(&["check"]).succeeds();

    user.write("digits/Cargo.toml", &(user.read("digits/Cargo.toml") + "[features]\nbig = []"));
    let bump = "pub fn bump(n: u32) -> u32 { n + if cfg!(feature = \"big\") { 6 } else { 4 } }";
    user.write("digits/src/lib.rs", bump);
    user.cargo(&["check"]).fails_with("`n` is 5, but the trace expects 3");
    user.cargo(&["check", "--features=digits/big"]).fails_with("`n` is 7, but the trace expects 3");
}

#[test]
fn a_profile_that_aborts_on_panic() {
    let user = with_sibling();
    user.write(
        "Cargo.toml",
        &user.read("Cargo.toml").replace("[profile.dev]", "[profile.dev]\npanic = \"abort\""),
    );
    user.write(
        "digits/src/lib.rs",
        "pub fn bump(n: u32) -> u32 { assert!(n > 1, \"too small\"); n }",
    );
    user.write("src/lib.rs", &program("grow", "digits::bump(n)").replace("CELL", "3"));
    let outcome =
        user.cargo(&["build"]).fails_with("the operation `step` panics at this row: too small");
    assert!(outcome.stderr.contains("the panic is at digits/src/lib.rs:1:"), "{}", outcome.stderr);
}
