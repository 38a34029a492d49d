//! Compiles one source file with bare `rustc`, and reads its diagnostics as an editor does.

use std::process::{Command, Output, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::support::{self, Crate};

pub struct Build {
    pub user: Crate,
    pub source: String,
    pub warnings: Vec<Diagnostic>,
    pub errors: Vec<Diagnostic>,
}

#[derive(Debug)]
pub struct Diagnostic {
    pub message: String,
    /// As the compiler prints it.
    pub rendered: String,
    /// The byte offset at which its quick fix inserts, and the text.
    pub fix: Option<(usize, String)>,
}

impl Build {
    /// `source` needs no `main`.
    pub fn of(source: &str) -> Build {
        let (warnings, errors) = Default::default();
        let mut build = Build { user: Crate::new(), source: source.to_owned(), warnings, errors };
        build.check();
        build
    }

    fn rustc(&self) -> Command {
        self.user.write("main.rs", &self.source);
        let mut rustc = self.user.program("rustc");
        for (name, _) in std::env::vars_os() {
            if name.to_string_lossy().starts_with("CARGO") {
                rustc.env_remove(name);
            }
        }
        rustc.args(["main.rs", "--edition=2024", "-Adead_code", "-L"]).arg(support::libraries());
        rustc.arg(format!("--extern=from_traces={}", support::facade().display()));
        rustc
    }

    /// Checks `source` as it is now.
    pub fn check(&mut self) {
        let arguments = ["--crate-type=lib", "--emit=metadata", "--error-format=json"];
        let stderr = String::from_utf8(self.rustc().args(arguments).output().unwrap().stderr);
        (self.warnings, self.errors) = Default::default();
        for line in stderr.unwrap().lines() {
            let it: Value = line.parse().unwrap_or_else(|_| panic!("not JSON: {line}"));
            let spans = it["children"].as_array().unwrap().iter().map(|child| &child["spans"][0]);
            let mut fixes = spans.filter_map(|span| {
                let text = span["suggested_replacement"].as_str()?;
                Some((span["byte_end"].as_u64()? as usize, text.to_owned()))
            });
            let message = it["message"].as_str().unwrap().to_owned();
            let rendered = it["rendered"].as_str().unwrap().to_owned();
            let diagnostic = Diagnostic { message, rendered, fix: fixes.next() };
            match it["level"].as_str() {
                _ if it["spans"][0].is_null() => {}
                Some("warning") => self.warnings.push(diagnostic),
                _ => self.errors.push(diagnostic),
            }
        }
    }

    /// Replaces `old`, which must occur once, and checks again.
    #[track_caller]
    pub fn edit(&mut self, old: &str, new: &str) -> &mut Build {
        assert_eq!(self.source.matches(old).count(), 1, "{old:?}");
        self.source = self.source.replace(old, new);
        self.check();
        self
    }

    #[track_caller]
    pub fn is_silent(&self) -> &Build {
        assert!(self.warnings.is_empty() && self.errors.is_empty(), "{}", self.transcript());
        self
    }

    /// The first warning of a build that succeeds.
    #[track_caller]
    pub fn warning(&self) -> &Diagnostic {
        assert!(!self.warnings.is_empty() && self.errors.is_empty(), "{}", self.transcript());
        &self.warnings[0]
    }

    /// All messages, without their places.
    pub fn transcript(&self) -> String {
        let errors = self.errors.iter().map(|it| format!("error: {}\n", it.message));
        let warnings = self.warnings.iter().map(|it| format!("warning: {}\n", it.message));
        errors.chain(warnings).collect::<Vec<_>>().join("\n")
    }

    /// Runs `main`. A wrong program may never end, so it is stopped after a while.
    pub fn run(&self) -> Output {
        let built = self.rustc().args(["-o", "program"]).output().unwrap();
        assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
        let mut program = self.user.program(self.user.path().join("program"));
        let mut child = program.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let deadline = Instant::now() + Duration::from_secs(30);
        while child.try_wait().unwrap().is_none() && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(10));
        }
        child.kill().unwrap();
        child.wait_with_output().unwrap()
    }

    #[track_caller]
    pub fn main_passes(&self) {
        let output = self.run();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{stderr}\n{}", self.source);
    }
}

impl Diagnostic {
    /// The traces that the message offers.
    pub fn traces(&self) -> Vec<&str> {
        let starts = self.message.match_indices("trace! {").map(|it| &self.message[it.0..]);
        let traces = starts.map(|rest| {
            let ends = rest.match_indices('}').map(|it| it.0 + 1);
            let mut ends =
                ends.filter(|&end| rest[end..].chars().next().is_none_or(|it| it == '\n'));
            &rest[..ends.next().unwrap()]
        });
        traces.collect()
    }
}
