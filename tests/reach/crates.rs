//! Every kind of target, and source files of every description, in real crates.

use crate::support::Crate;

/// A program that calls `helper`, with `CELL` for a value that must be 3.
const PROGRAM: &str = "#[from_traces::from_traces]
fn grow(mut n: u32) -> u32 {
    #[op] fn step() { n = helper(n); }
    trace! { grow(1) -> 3; step n = CELL; }
    n
}
";

fn program(cell: u32, prefix: &str) -> String {
    PROGRAM
        .replace("CELL", &cell.to_string())
        .lines()
        .map(|line| format!("{prefix}{line}\n"))
        .collect()
}

const HELPER: &str = "fn helper(n: u32) -> u32 { n + 2 }\n";

#[test]
fn each_kind_of_target_has_its_values_checked() {
    let user = Crate::new();
    let files = ["src/lib.rs", "src/bin/tool.rs", "tests/check.rs", "examples/demo.rs"];
    let write = |wrong: &str| {
        for file in files {
            let program = program(if file == wrong { 4 } else { 3 }, "");
            user.write(file, &format!("{HELPER}{program}pub fn main() {{ grow(0); }}"));
        }
    };
    write("");
    let outcome = user.cargo(&["check", "--all-targets"]);
    assert!(outcome.status.success(), "{}", outcome.stderr);
    for file in files {
        write(file);
        let errors = user.cargo(&["check", "--all-targets"]).errors;
        assert_eq!((&*errors[0].file, errors[0].line), (file, 5));
        assert!(errors[0].message.contains("`n` is 3, but the trace expects 4"));
    }
}

#[test]
fn a_doctest_sees_its_own_items_hidden_or_not() {
    let user = Crate::new();
    let manifest = user.read("Cargo.toml");
    for edition in ["2021", "2024"] {
        user.write("Cargo.toml", &manifest.replace("2024", edition));
        let test = |helper: &str, cell| {
            format!("/// ```\n/// {helper}{}/// grow(0);\n/// ```\n", program(cell, "/// "))
        };
        let other = test("fn helper(n: u32) -> u32 { n * 3 }\n", 3);
        user.write(
            "src/lib.rs",
            &format!("{other}{}pub fn item() {{}}", test(&format!("# {HELPER}"), 3)),
        );
        let outcome = user.cargo(&["test", "--doc"]);
        assert!(outcome.stdout.contains("2 passed"), "{}", outcome.stdout);

        // The helper of the first test would give 3.
        user.write(
            "src/lib.rs",
            &format!("{other}{}pub fn item() {{}}", test("fn helper(n: u32) -> u32 { n }\n", 3)),
        );
        let outcome = user.cargo(&["test", "--doc"]);
        assert!(outcome.stdout.contains("`n` is 1, but the trace expects 3"), "{}", outcome.stdout);
    }
}

#[test]
fn a_workspace_member_with_odd_files_and_a_feature() {
    let user = Crate::new();
    let manifest = user.read("Cargo.toml");
    let member = manifest
        .replace("name = \"", "name = \"member-")
        .replace("[workspace]", "[features]\nbig = []");
    user.write(
        "Cargo.toml",
        &manifest.replace("[workspace]", "[workspace]\nmembers = [\"a member\"]"),
    );
    user.write("src/lib.rs", "").write("a member/Cargo.toml", &member);
    let windows = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let root = format!(
        "#[path = \"größe ändern.rs\"]\nmod größe;\n/* é */ use größe::*;\nmod inner {{\nuse super::*;\n/* 木 */ {}}}",
        program(3, "")
    );
    user.write("a member/src/lib.rs", &windows(&root));
    let helper = "#[cfg(feature = \"big\")]\nconst ÉTAPE: u32 = 5;\n#[cfg(not(feature = \"big\"))]\nconst ÉTAPE: u32 = 2;\n\
        pub fn helper(n: u32) -> u32 { n + ÉTAPE + \"\n\".len() as u32 - 1 }\n";
    user.write("a member/src/größe ändern.rs", &windows(helper));

    let outcome = user.cargo(&["check", "--workspace"]);
    assert!(outcome.status.success(), "{}", outcome.stderr);
    let errors = user.cargo(&["check", "--workspace", "--all-features"]).errors;
    assert!(errors[0].message.contains("`n` is 6, but the trace expects 3"), "{errors:?}");
}
