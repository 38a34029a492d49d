//! Runs a compiled probe, and finds out what became of it if it does not finish.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};

use trace_runtime::replay::wire::{Wire, encode};
use trace_runtime::replay::wording::culprit;
use trace_runtime::replay::{Cause, Event, Finding, Job, Outcome, Progress};

use super::cache::{self, hash};
use super::compile::Build;
use crate::settings::{MAX_MEGABYTES, MAX_SECONDS, Settings};

#[derive(Default)]
struct Record {
    outcomes: Vec<Outcome>,
    last_seen: Progress,
    timed_out: bool,
}

/// An outcome for each script, up to the first that hangs or crashes.
pub fn execute(build: &mut Build, job: &Job, settings: &Settings) -> io::Result<Vec<Outcome>> {
    let text = encode(job);
    let key = hash((build.key, &text, settings.max_seconds, settings.max_megabytes));
    if let Some(outcomes) = cache::get(key) {
        return Ok(outcomes);
    }
    let folder = build.folder()?;
    fs::write(folder.join("job"), text)?;
    let (mut record, mut status) = start(folder, settings, None)?;
    if record.outcomes.len() < job.scripts.len() && !record.timed_out {
        (record, status) = start(folder, settings, Some(record.outcomes.len()))?;
    }
    if record.outcomes.len() >= job.scripts.len() {
        cache::put(key, &record.outcomes);
        return Ok(record.outcomes);
    }

    let last_words = tail(&folder.join("stderr")).unwrap_or_default();
    let (does, help) = if record.timed_out {
        let does = format!("is still running after {} seconds", settings.max_seconds);
        (
            does,
            format!(
                "look for a loop that makes no progress; if the trace needs that long, raise {MAX_SECONDS}"
            ),
        )
    } else if let Some(code) = status.code().filter(|_| cfg!(unix) || last_words.is_empty()) {
        (
            format!("exits the process with code {code}"),
            "return a result or an error instead".to_owned(),
        )
    } else if last_words.contains("overflowed its stack") {
        ("overflows the stack".to_owned(), "look for recursion that does not end".to_owned())
    } else if last_words.contains("memory allocation of") {
        let does = format!("needs more than {} MB of memory", settings.max_megabytes);
        (
            does,
            format!(
                "look for something that grows without end; if the trace needs that much, raise {MAX_MEGABYTES}"
            ),
        )
    } else {
        ("aborts the process".to_owned(), "a trace must run to its end".to_owned())
    };
    let progress = record.last_seen;
    let message = culprit(&job.names, progress, &does);
    let findings = vec![Finding { site: progress.site, cause: Cause::Endless, message, help }];
    record.outcomes.push(Outcome { findings, astray: true, ..Outcome::default() });
    Ok(record.outcomes)
}

fn start(
    folder: &Path,
    settings: &Settings,
    careful: Option<usize>,
) -> io::Result<(Record, ExitStatus)> {
    let work = folder.join("work");
    let _ = fs::remove_dir_all(&work);
    fs::create_dir_all(&work)?;
    let mut command =
        Command::new(folder.join("probe").with_extension(std::env::consts::EXE_EXTENSION));
    let limits = [settings.max_seconds, settings.max_megabytes].into_iter().chain(careful);
    command.args(limits.map(|it| it.to_string())).current_dir(work).env("RUST_BACKTRACE", "0");
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(File::create(folder.join("stderr"))?);
    let status = run_alone(&mut command)?;

    let events = fs::read(folder.join("events"))
        .map_err(|_| io::Error::other(format!("the probe did not start ({status})")))?;
    let (events, mut record) = (String::from_utf8_lossy(&events), Record::default());
    let mut rest = &*events;
    while let Some(event) = Event::take(&mut rest) {
        match event {
            Event::Done(outcome) => record.outcomes.push(outcome),
            Event::At(progress) => record.last_seen = progress,
            Event::TimedOut => return Ok((Record { timed_out: true, ..record }, status)),
        }
    }
    Ok((record, status))
}

/// Runs the probe, and then ends every process that it has started.
#[cfg(unix)]
fn run_alone(command: &mut Command) -> io::Result<ExitStatus> {
    unsafe extern "C" {
        safe fn kill(process: i32, signal: i32) -> i32;
    }
    const SIGKILL: i32 = 9;

    let mut probe = std::os::unix::process::CommandExt::process_group(command, 0).spawn()?;
    let status = probe.wait();
    if let Ok(group) = i32::try_from(probe.id()) {
        kill(-group, SIGKILL);
    }
    status
}

#[cfg(not(unix))]
fn run_alone(command: &mut Command) -> io::Result<ExitStatus> {
    command.status()
}

fn tail(path: &Path) -> io::Result<String> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(300)))?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
