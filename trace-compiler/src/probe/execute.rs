//! Runs a compiled probe, and finds out what became of it if it does not finish.

use std::ffi::OsString;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use trace_runtime::replay::wire::{Wire, decode, encode};
use trace_runtime::replay::{Cause, Event, Job, Outcome, Progress};

use super::crash::{self, End};
use super::failure::ToolError;
use crate::invocation::scratch::Scratch;
use crate::invocation::settings::Settings;

/// How long past its limit a probe may be silent before it counts as unable to end itself.
const GRACE: Duration = Duration::from_secs(2);

/// How much of the probe's error output is kept, from the end.
const LAST_WORDS: usize = 1000;

/// The search stops itself well before it has met this many crashes.
const MAX_RESTARTS: usize = 50;

struct Record {
    outcomes: Vec<Outcome>,
    last_seen: Option<Progress>,
    end: End,
}

/// How to start a probe.
pub struct Executable {
    pub program: PathBuf,
    pub arguments: Vec<OsString>,
    /// Which of its harnesses is meant.
    pub symbol: String,
}

/// An outcome for each script, up to the first that hangs or crashes, and whether none did.
pub fn execute(
    probe: &Executable,
    job: &Job,
    settings: &Settings,
) -> Result<(Vec<Outcome>, bool), ToolError> {
    let scratch = Scratch::new()?;
    let folder = &scratch.0;
    fs::write(folder.join("program"), &probe.symbol)?;
    if job.search.is_some() {
        return Ok((vec![explore(probe, folder, job.clone(), settings)?], true));
    }
    fs::write(folder.join("job"), encode(job))?;
    let mut record = start(probe, folder, settings, None)?;
    let played = record.outcomes.len();
    if played >= job.scripts.len() {
        return Ok((record.outcomes, true));
    }
    if record.last_seen.is_none() && matches!(record.end, End::Died(..)) {
        record.last_seen = start(probe, folder, settings, Some(played))?.last_seen;
    }

    let progress = record.last_seen.unwrap_or_default();
    record.outcomes.push(crash::outcome(&record.end, progress, settings));
    Ok((record.outcomes, false))
}

/// Starts the search again for each run that ends the process. Without an exploration in the
/// outcome, it has found no way around one.
fn explore(
    probe: &Executable,
    folder: &Path,
    mut job: Job,
    settings: &Settings,
) -> Result<Outcome, ToolError> {
    loop {
        fs::write(folder.join("job"), encode(&job))?;
        if let Some(outcome) = start(probe, folder, settings, None)?.outcomes.pop() {
            return Ok(outcome);
        }
        let marker = fs::read_to_string(folder.join("marker")).ok().and_then(|text| decode(&text));
        let crashes = &mut job.search.get_or_insert_default().crashes;
        match marker.filter(|it: &(i128, usize)| {
            it.0 != 0 && !crashes.contains(it) && crashes.len() < MAX_RESTARTS
        }) {
            Some(crash) => crashes.insert(0, crash),
            None => return Ok(Outcome::default()),
        }
    }
}

fn start(
    probe: &Executable,
    folder: &Path,
    settings: &Settings,
    careful: Option<usize>,
) -> Result<Record, ToolError> {
    let (work, events) = (folder.join("work"), folder.join("events"));
    let _ = (fs::remove_dir_all(&work), fs::remove_file(&events));
    fs::create_dir_all(&work)?;
    let limits = (settings.max_seconds, (settings.max_megabytes, careful));
    fs::write(folder.join("limits"), encode(&limits))?;
    let mut command = Command::new(&probe.program);
    command.args(&probe.arguments).current_dir(work).env("RUST_BACKTRACE", "0");
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
    let patience = Duration::from_secs(settings.max_seconds as u64).saturating_add(GRACE);
    let end = supervise(&mut command, &events, patience)?;

    let events = fs::read(events).map_err(|error| match &end {
        End::Died(status, words) => {
            let (program, output) = (probe.program.clone().into(), words.trim_end().to_owned());
            ToolError::Failed { program, status: *status, output }
        }
        _ => error.into(),
    })?;
    let events = String::from_utf8_lossy(&events);
    let (mut rest, mut record) = (&*events, Record { outcomes: Vec::new(), last_seen: None, end });
    while let Some(event) = Event::take(&mut rest) {
        match event {
            Event::Done(outcome) => record.outcomes.push(outcome),
            Event::At(progress) => record.last_seen = Some(progress),
            Event::TimedOut => return Ok(Record { end: End::TimedOut, ..record }),
            Event::StillInGap => return Ok(Record { end: End::StillInGap, ..record }),
        }
    }
    Ok(record)
}

/// Runs the probe for as long as it writes to `events` or its marker, and then ends every process that it has started.
fn supervise(command: &mut Command, events: &Path, patience: Duration) -> io::Result<End> {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let mut probe = command.spawn()?;
    let words = Arc::new(Mutex::new(Vec::new()));
    let (stderr, kept) = (probe.stderr.take(), Arc::clone(&words));
    let listener = thread::spawn(move || stderr.map(|stderr| keep_tail(stderr, &kept)));

    let (mut size, mut since) = ((0, None), Instant::now());
    let status = loop {
        match probe.try_wait() {
            Ok(None) if since.elapsed() < patience => thread::sleep(Duration::from_millis(1)),
            status => break status,
        }
        let marked =
            fs::metadata(events.with_file_name("marker")).and_then(|it| it.modified()).ok();
        let now = (fs::metadata(events).map_or(0, |it| it.len()), marked);
        if now != size {
            (size, since) = (now, Instant::now());
        }
    };
    end_all(&mut probe);
    // A process that has left the group can hold the pipe open for ever.
    let since = Instant::now();
    while !listener.is_finished() && since.elapsed() < GRACE {
        thread::sleep(Duration::from_millis(1));
    }
    let words = words.lock().map(|it| String::from_utf8_lossy(&it).into_owned());
    Ok(status?.map_or(End::TimedOut, |status| End::Died(status, words.unwrap_or_default())))
}

fn keep_tail(mut output: impl Read, tail: &Mutex<Vec<u8>>) {
    let mut buffer = vec![0; 1 << 16];
    while let Ok(read @ 1..) = output.read(&mut buffer)
        && let Ok(mut tail) = tail.lock()
    {
        tail.extend_from_slice(&buffer[..read]);
        let excess = tail.len().saturating_sub(LAST_WORDS);
        tail.drain(..excess);
    }
}

fn end_all(probe: &mut Child) {
    #[cfg(unix)]
    if let Ok(group) = i32::try_from(probe.id()) {
        unsafe extern "C" {
            safe fn kill(process: i32, signal: i32) -> i32;
        }
        const SIGKILL: i32 = 9;
        kill(-group, SIGKILL);
    }
    let _ = (probe.kill(), probe.wait());
}

/// Whether the run has called a function that the probe holds without its body.
pub fn meets_stub(outcome: &Outcome) -> bool {
    outcome.met_stub
        || outcome
            .findings
            .iter()
            .any(|it| matches!(&it.cause, Cause::NeedsCrate(name) if name.is_empty()))
}
