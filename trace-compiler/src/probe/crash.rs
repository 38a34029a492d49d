//! What became of a run that did not come back.

use std::process::ExitStatus;

use trace_runtime::replay::wording::culprit;
use trace_runtime::replay::{Activity, Cause, Finding, Job, Outcome, Progress};

use crate::errors::count;
use crate::invocation::settings::{MAX_MEGABYTES, MAX_SECONDS, Settings};

pub enum End {
    TimedOut,
    StillInGap,
    /// With the end of its error output.
    Died(ExitStatus, String),
}

pub fn outcome(job: &Job, end: &End, progress: Progress, settings: &Settings) -> Outcome {
    let (does, help) = explain(end, settings);
    let message = match (end, progress.activity) {
        (End::StillInGap, Activity::Operation(state)) => {
            format!("the run does not end: {does}, at `{}`", job.names.states[state])
        }
        _ => culprit(&job.names, progress, &does),
    };
    let findings = vec![Finding { site: progress.site, cause: Cause::Endless, message, help }];
    Outcome { findings, astray: true, ..Outcome::default() }
}

/// What the user's code does, and the remedy.
fn explain(end: &End, settings: &Settings) -> (String, String) {
    let time = count(settings.max_seconds, "second");
    let more_time = format!(
        "look for a loop that makes no progress; if the trace needs that long, raise {MAX_SECONDS}"
    );
    let (status, last_words) = match end {
        End::TimedOut => return (format!("is still running after {time}"), more_time),
        End::StillInGap => return (format!("after {time} it is still in this gap"), more_time),
        End::Died(status, last_words) => (status, last_words),
    };
    // On Windows a crash has an exit code too, a negative one.
    if let Some(code) = status.code().filter(|code| *code >= 0) {
        let help = "return a result or an error instead";
        (format!("exits the process with code {code}"), help.to_owned())
    } else if last_words.contains("overflowed its stack") {
        ("overflows the stack".to_owned(), "look for recursion that does not end".to_owned())
    } else if last_words.contains("memory allocation of") {
        let help = format!(
            "look for something that grows without end; if the trace needs that much, raise {MAX_MEGABYTES}"
        );
        (format!("needs more than {} MB of memory", settings.max_megabytes), help)
    } else {
        ("aborts the process".to_owned(), "a trace must run to its end".to_owned())
    }
}
