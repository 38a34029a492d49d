//! The outer side's builds of the crate.

use std::collections::{BTreeSet, VecDeque};
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX};
use std::path::PathBuf;
use std::process::{Command, Output};
use std::{fs, io, mem};

use super::exchange::{Answer, DraftId, Exchange, Plan, VARIABLE};
use super::libraries::Libraries;
use super::seed::FolderLock;
use crate::invocation::cache::hash;
use crate::invocation::command_line::Flag;
use crate::invocation::invocation;
use crate::invocation::scratch::Scratch;
use crate::invocation::toolchain::{LINK_ARGUMENTS, linker_flags, rustc};
use crate::probe::compile::{self, PROBE_FLAGS, RustcError, failed, run};
use crate::probe::failure::{Obstruction, ToolError};
use crate::probe::support;

/// The flags that decide what the source means.
const MEANING: &[&str] = &["--cfg", "--edition", "--sysroot", "-Z"];
const LIBRARIES: &[&str] = &["--extern", "-L", "-l"];
const PROCESSOR: &[&str] = &["target-cpu", "target-feature"];

const FAILED_CONSTANT: &str = "E0080";

/// Follows the crate's name in what rustc writes, which keeps that apart from the exchange's own files.
const OUTPUT_MARK: &str = "-probe";

pub struct Rounds {
    pub exchange: Exchange,
    root: PathBuf,
    /// The ways to get at the dependencies that have not failed yet, and the flags of the first.
    libraries: VecDeque<Libraries>,
    library_flags: Option<Vec<Flag>>,
    /// Whether the crate is taken to have no allocator, and no arguments for the linker that suit only itself.
    is_ordinary: bool,
    /// The cfgs that only a flag can give to the probe, until the crate fails to build with them.
    added_cfgs: Vec<Flag>,
    /// The harnesses of each round that has been built.
    built: Vec<BTreeSet<DraftId>>,
    count: usize,
    /// Once there is one, no further round is tried.
    obstruction: Option<Obstruction>,
    fails_anyway: Option<bool>,
    _scratch: Scratch,
}

impl Rounds {
    pub fn new(piped: Option<&str>) -> Result<Self, Obstruction> {
        let scratch = Scratch::new()?;
        let root = match &invocation().root {
            Some(root) => root.clone(),
            None => {
                let root = scratch.0.join("doctest.rs");
                fs::write(&root, piped.ok_or(Obstruction::NoSource)?)?;
                root
            }
        };
        Ok(Rounds {
            exchange: Exchange(scratch.0.clone()),
            root,
            libraries: Libraries::ways(),
            library_flags: None,
            is_ordinary: true,
            added_cfgs: invocation().cfgs.lacking(),
            built: Vec::new(),
            count: 0,
            obstruction: (!can_run_on_host()).then_some(Obstruction::NotForHost),
            fails_anyway: None,
            _scratch: scratch,
        })
    }

    /// Builds the crate, for the sake of the harness `wanted`. That need not get its answer at once,
    /// as an error in another one may hide it.
    pub fn play(&mut self, wanted: DraftId) -> Result<(), Obstruction> {
        if let Some(obstruction) = &self.obstruction {
            return Err(obstruction.clone());
        }
        let submitted = self.build().inspect_err(|it| self.obstruction = Some(it.clone()))?;
        let Some(submitted) = submitted else { return Ok(()) };
        // A harness is built again to meet a callee, and no callee has got any further.
        let is_stuck = self.built.contains(&submitted);
        self.built.push(submitted.clone());
        match (is_stuck, submitted.contains(&wanted)) {
            (true, true) => Err(Obstruction::CalleeAbsent),
            (true, false) => Err(Obstruction::ProgramAbsent),
            (false, false) if submitted.is_empty() => Err(Obstruction::ProgramAbsent),
            (false, _) => Ok(()),
        }
    }

    /// Gives the harnesses that have been built, or `None` if some were rejected.
    fn build(&mut self) -> Result<Option<BTreeSet<DraftId>>, Obstruction> {
        let mut first_cause = None;
        loop {
            self.count += 1;
            let (round, mut command) = (self.count, self.probe_command()?);
            let _lock = FolderLock::new(&self.out_folder(false))?;
            let output = run(&mut command)?;
            let submitted = self.exchange.take_submitted();
            if output.status.success() {
                self.keep_outputs(round)?;
                submitted
                    .iter()
                    .for_each(|it| self.exchange.set_answer(it.0, Some(&Answer::Built(round))));
                return Ok(Some(submitted.into_iter().map(|it| it.0).collect()));
            }
            fs::write(self.exchange.of_round(round, "errors"), &output.stderr)?;
            let errors = errors(&output);
            let has_errors = |draft: &DraftId| {
                let file = draft.file();
                errors.iter().flat_map(|it| &it.spans).any(|span| span.bytes_in(&file).is_some())
            };
            let rejected: Vec<_> = submitted.iter().map(|it| it.0).filter(has_errors).collect();
            if !rejected.is_empty() {
                rejected
                    .into_iter()
                    .for_each(|it| self.exchange.set_answer(it, Some(&Answer::Rejected(round))));
                return Ok(None);
            }

            let cause = first_cause.get_or_insert_with(|| match errors.first() {
                Some(error) if !error.spans.is_empty() => Obstruction::DoesNotBuild {
                    cause: error.message.clone(),
                    has_stand_ins: submitted.iter().any(|it| it.1) || error.code == FAILED_CONSTANT,
                },
                _ => failed(&command, &output).into(),
            });
            let cause = cause.clone();
            // The same dependencies from a second cargo would not mend an error in the source.
            let is_in_source = errors.iter().any(|error| !error.spans.is_empty());
            if self.fails_anyway() {
                return Err(cause);
            } else if is_in_source && !self.is_ordinary {
                // Code for `cfg(doc)` need not compile, and a probe has `panic = "unwind"` too.
                self.added_cfgs.pop().ok_or(cause)?;
                self.is_ordinary = true;
            } else if !mem::replace(&mut self.is_ordinary, false) {
                (self.is_ordinary, self.library_flags) = (true, None);
                self.libraries.pop_front();
                self.libraries.front().ok_or(cause)?;
            }
        }
    }

    fn probe_command(&mut self) -> Result<Command, Obstruction> {
        while self.library_flags.is_none() {
            match self.libraries.front().ok_or(Obstruction::NoCargo)?.flags(&self.exchange.0) {
                Err(_) if self.libraries.len() > 1 => drop(self.libraries.pop_front()),
                flags => self.library_flags = Some(flags?),
            }
        }
        let outer = invocation();
        let mut flags = self.library_flags.clone().unwrap_or_default();
        if outer.foreign_target().is_none() {
            flags.extend(outer.line.flags.iter().filter(|it| it.is_codegen(PROCESSOR)).cloned());
        }
        flags.extend(self.added_cfgs.iter().cloned());
        let linker = linker_flags(&outer.line).into_iter();
        flags.extend(linker.filter(|it| self.is_ordinary || !it.is_codegen(LINK_ARGUMENTS)));

        let plan = Plan { is_rehearsal: false, bounds_heap: self.is_ordinary, ..Plan::default() };
        let mut command = self.command(plan, &flags)?;
        match is_executable() {
            true => command.args(["--test", "--cfg=__from_traces_executable"]),
            false => command.arg("--crate-type=cdylib"),
        };
        // A path in `--emit` would differ each time, and rustc would drop its incremental state.
        command.arg("--emit=link,dep-info").arg(format!("-Cextra-filename={OUTPUT_MARK}"));
        command.arg(support::library(&self.exchange.0, false)?);
        Ok(command)
    }

    fn keep_outputs(&self, round: usize) -> io::Result<()> {
        let stem = invocation().crate_name() + OUTPUT_MARK;
        let probe = match is_executable() {
            true => format!("{stem}{EXE_SUFFIX}"),
            false => format!("{DLL_PREFIX}{stem}{DLL_SUFFIX}"),
        };
        [(probe, "probe"), (stem + ".d", "inputs")].into_iter().try_for_each(|(file, name)| {
            fs::rename(self.out_folder(false).join(file), self.exchange.of_round(round, name))
        })
    }

    /// Whether the user's build has an error, even with every unprobed program taken on trust.
    pub fn fails_anyway(&mut self) -> bool {
        if self.fails_anyway.is_none() {
            self.fails_anyway = Some(self.rehearse().unwrap_or(false));
        }
        self.fails_anyway == Some(true)
    }

    fn rehearse(&self) -> Result<bool, ToolError> {
        let outer = invocation();
        // rustdoc does not check function bodies, and a recovered doctest may differ from the real one.
        if outer.is_rustdoc || outer.root.is_none() {
            return Ok(false);
        }
        let is_kept = |flag: &&Flag| {
            [LIBRARIES, &["--crate-type", "--target", "--test"]].concat().contains(&&*flag.name)
                || flag.is_codegen(PROCESSOR)
                || flag.is_codegen(&["panic"])
        };
        let flags = outer.line.flags.iter().filter(is_kept).cloned();
        let flags: Vec<_> = flags.chain(outer.cfgs.lacking()).collect();
        let mut command = self.command(Plan { is_rehearsal: true, ..Plan::default() }, &flags)?;
        let output = run(command.arg("--emit=metadata"))?;
        Ok(errors(&output).iter().any(|error| !error.spans.is_empty()))
    }

    fn command(&self, plan: Plan, flags: &[Flag]) -> Result<Command, ToolError> {
        let outer = invocation();
        self.exchange.set_plan(&Plan { checks_values: !outer.is_dependency, ..plan })?;
        let mut command = rustc();
        command.arg(&self.root).args(PROBE_FLAGS).args(meaning().chain(flags).map(Flag::argument));
        command.arg(format!("--crate-name={}", outer.crate_name()));
        command.arg(format!("-Cdebug-assertions={}", outer.debug_assertions));
        command.arg("--out-dir").arg(self.out_folder(plan.is_rehearsal));
        let state = self.lasting_folder(plan.is_rehearsal);
        command.args(state.map(|folder| format!("-Cincremental={}", folder.display())));
        command.env(VARIABLE, &self.exchange.0).envs([outer.cfgs.variable()]);
        Ok(command)
    }

    /// rustc reuses machine code only if it writes to the same folder as before.
    fn out_folder(&self, is_rehearsal: bool) -> PathBuf {
        self.lasting_folder(is_rehearsal).unwrap_or_else(|| self.exchange.0.clone())
    }

    /// Where rustc keeps its state from one build to the next, if the profile is incremental.
    fn lasting_folder(&self, is_rehearsal: bool) -> Option<PathBuf> {
        let outer = invocation();
        let folder = outer.folder().filter(|_| outer.line.codegen("incremental").is_some())?;
        let key = hash((
            &self.root,
            is_rehearsal,
            outer.line.has("--test"),
            &outer.cfgs.given,
            Vec::from_iter(meaning()),
        ));
        Some(folder.join("incremental").join(format!("{}-{key:016x}", outer.crate_name())))
    }
}

fn meaning<'a>() -> impl Iterator<Item = &'a Flag> {
    invocation().line.flags.iter().filter(|it| MEANING.contains(&&*it.name))
}

fn errors(output: &Output) -> Vec<RustcError> {
    compile::errors(&String::from_utf8_lossy(&output.stderr))
}

/// If not, the probe is a library, which the launcher loads.
pub fn is_executable() -> bool {
    invocation().line.has("--test") && !invocation().is_rustdoc
}

fn can_run_on_host() -> bool {
    let outer = invocation();
    !outer.line.lists("--crate-type", "proc-macro")
        && outer.foreign_target().is_none_or(|target| !target.contains("-none"))
}
