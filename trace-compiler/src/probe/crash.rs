//! What became of a run that did not come back.

use std::process::ExitStatus;

use trace_runtime::replay::{Cause, Crash, Finding, Outcome, Progress, Scene};

use crate::invocation::settings::Settings;

pub enum End {
    TimedOut,
    StillInGap,
    /// With the end of its error output.
    Died(ExitStatus, String),
}

pub fn outcome(end: &End, progress: Progress, settings: &Settings) -> Outcome {
    let crash = match end {
        End::TimedOut => Crash::TimedOut { seconds: settings.max_seconds },
        End::StillInGap => Crash::StillInGap { seconds: settings.max_seconds },
        End::Died(status, error_output) => {
            cause_of_death(*status, error_output, settings.max_megabytes)
        }
    };
    let scene = Scene { progress, ..Scene::default() };
    let findings = vec![Finding { site: progress.site, cause: Cause::Crash(crash), scene }];
    Outcome { findings, astray: true, ..Outcome::default() }
}

/// `std` aborts in the same way for several reasons, and gives them only in its error output.
fn cause_of_death(status: ExitStatus, error_output: &str, megabytes: usize) -> Crash {
    // On Windows a crash has an exit code too, a negative one.
    if let Some(Ok(code)) = status.code().map(usize::try_from) {
        Crash::Exit { code }
    } else if error_output.contains("overflowed its stack") {
        Crash::StackOverflow
    } else if error_output.contains("memory allocation of") {
        Crash::OutOfMemory { megabytes }
    } else if is_memory_fault(status) {
        Crash::MemoryFault
    } else {
        Crash::Abort
    }
}

#[cfg(unix)]
fn is_memory_fault(status: ExitStatus) -> bool {
    const SIGSEGV: i32 = 11;
    const SIGBUS: i32 = if cfg!(any(target_os = "linux", target_os = "android")) { 7 } else { 10 };
    matches!(std::os::unix::process::ExitStatusExt::signal(&status), Some(SIGSEGV | SIGBUS))
}

#[cfg(not(unix))]
fn is_memory_fault(status: ExitStatus) -> bool {
    const ACCESS_VIOLATION: u32 = 0xC000_0005;
    const STACK_OVERFLOW: u32 = 0xC000_00FD;
    matches!(status.code().map(|code| code as u32), Some(ACCESS_VIOLATION | STACK_OVERFLOW))
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::process::ExitStatusExt;

    use super::*;

    #[test]
    fn a_signal_counts_only_where_std_has_said_nothing() {
        let cause = |signal, output| cause_of_death(ExitStatus::from_raw(signal), output, 1);
        let (abort, segmentation_fault) = (6, 11);
        assert!(matches!(cause(segmentation_fault, ""), Crash::MemoryFault));
        assert!(matches!(cause(segmentation_fault, "overflowed its stack"), Crash::StackOverflow));
        assert!(matches!(cause(abort, ""), Crash::Abort));
    }
}
