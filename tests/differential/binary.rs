//! Builds generated programs as one crate.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{self, Outcome};

/// A binary that calls the `main` of each of its modules.
pub struct Binary(PathBuf);

impl Binary {
    /// The `modules` are names and sources. Each imports all that is in `shared`.
    pub fn new(
        name: &str,
        shared: &str,
        modules: impl IntoIterator<Item = (String, String)>,
    ) -> Binary {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("differential").join(name);
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(&folder).unwrap();
        let (mut declarations, mut calls) = (String::new(), String::new());
        for (name, module) in modules {
            let text = format!("use crate::shared::*;\n{module}");
            fs::write(folder.join(format!("{name}.rs")), text).unwrap();
            declarations += &format!("mod {name};\n");
            calls += &format!("{name}::main();\n");
        }
        let head = "#![allow(warnings)]\n#[macro_use]\nmod shared;";
        let main = format!("{head}\n{declarations}fn main() {{\n{calls}}}");
        fs::write(folder.join("main.rs"), main).unwrap();
        fs::write(folder.join("shared.rs"), shared).unwrap();
        Binary(folder)
    }

    pub fn rustc(&self) -> Command {
        let mut rustc = Command::new("rustc");
        rustc.current_dir(&self.0).args(["main.rs", "--edition=2024", "--error-format=short"]);
        rustc.arg(format!("--extern=from_traces={}", support::facade().display()));
        rustc.arg("-L").arg(support::libraries());
        rustc
    }

    /// What it prints, once it is built.
    pub fn run(&self) -> String {
        Outcome::of(&mut Command::new(self.0.join("main"))).succeeds().stdout
    }

    pub fn output(&self) -> String {
        Outcome::of(&mut self.rustc()).succeeds();
        self.run()
    }
}
