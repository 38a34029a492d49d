//! Runs a compiled probe, and finds out what became of it if it does not finish.

use std::fs;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use trace_runtime::replay::wire::{Wire, encode};
use trace_runtime::replay::{Event, Job, Outcome, Progress};

use super::compile::Build;
use super::crash::{self, End};
use crate::invocation::cache::{self, hash};
use crate::invocation::settings::Settings;

/// How long past its limit a probe may be silent before it counts as unable to end itself.
const GRACE: Duration = Duration::from_secs(2);

/// How much of the probe's error output is kept, from the end.
const LAST_WORDS: usize = 1000;

struct Record {
    outcomes: Vec<Outcome>,
    last_seen: Option<Progress>,
    end: End,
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
    let mut record = start(folder, settings, None)?;
    let played = record.outcomes.len();
    if played >= job.scripts.len() {
        cache::put(key, &record.outcomes);
        return Ok(record.outcomes);
    }
    if record.last_seen.is_none() && matches!(record.end, End::Died(..)) {
        record.last_seen = start(folder, settings, Some(played))?.last_seen;
    }

    let progress = record.last_seen.unwrap_or_default();
    record.outcomes.push(crash::outcome(job, &record.end, progress, settings));
    Ok(record.outcomes)
}

fn start(folder: &Path, settings: &Settings, careful: Option<usize>) -> io::Result<Record> {
    let (work, events) = (folder.join("work"), folder.join("events"));
    let _ = (fs::remove_dir_all(&work), fs::remove_file(&events));
    fs::create_dir_all(&work)?;
    let mut command =
        Command::new(folder.join("probe").with_extension(std::env::consts::EXE_EXTENSION));
    let limits = [settings.max_seconds, settings.max_megabytes].into_iter().chain(careful);
    command.args(limits.map(|it| it.to_string())).current_dir(work).env("RUST_BACKTRACE", "0");
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
    let patience = Duration::from_secs(settings.max_seconds as u64).saturating_add(GRACE);
    let end = supervise(&mut command, &events, patience)?;

    let events = fs::read(events).map_err(|_| match &end {
        End::Died(status, words) => {
            io::Error::other(format!("the probe did not start ({status}) {words}").trim_end())
        }
        _ => io::Error::other("the probe did not start"),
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

/// Runs the probe for as long as `events` grows, and then ends every process that it has started.
fn supervise(command: &mut Command, events: &Path, patience: Duration) -> io::Result<End> {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let mut probe = command.spawn()?;
    let words = Arc::new(Mutex::new(Vec::new()));
    let (stderr, kept) = (probe.stderr.take(), Arc::clone(&words));
    let listener = thread::spawn(move || stderr.map(|stderr| keep_tail(stderr, &kept)));

    let (mut size, mut since) = (0, Instant::now());
    let status = loop {
        match probe.try_wait() {
            Ok(None) if since.elapsed() < patience => thread::sleep(Duration::from_millis(1)),
            status => break status,
        }
        let now = fs::metadata(events).map_or(0, |it| it.len());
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
