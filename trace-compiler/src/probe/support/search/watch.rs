//! Ends the process when one run takes too long, and leaves word of which run it was.
//!
//! The macro then starts the search again, which takes the same course and steps around that run.

use std::fs::File;
use std::io::{Seek, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use crate::replay::wire::encode;

/// What a run may take beyond ten times the slowest trace.
const ALLOWANCE: Duration = Duration::from_millis(40);

static MARKER: OnceLock<File> = OnceLock::new();
/// Odd while user code runs.
static TICKS: AtomicU64 = AtomicU64::new(0);
static MICROS_ALLOWED: AtomicU64 = AtomicU64::new(u64::MAX);

/// The processor time used so far where that is known, so that a busy machine gives the same result.
pub fn clock() -> Duration {
    #[cfg(unix)]
    {
        unsafe extern "C" {
            safe fn clock() -> std::ffi::c_long;
        }
        Duration::from_micros(clock() as u64)
    }
    #[cfg(not(unix))]
    {
        static START: OnceLock<std::time::Instant> = OnceLock::new();
        START.get_or_init(std::time::Instant::now).elapsed()
    }
}

/// Until this is called, a run has as long as a trace.
pub fn limit_runs(slowest_trace: Duration) {
    MICROS_ALLOWED.store((ALLOWANCE + 10 * slowest_trace).as_micros() as u64, Relaxed);
}

pub fn mark(key: i128, steps: usize) {
    let mut file =
        MARKER.get_or_init(|| File::create("../marker").expect("the folder takes writes"));
    let _ = file.rewind().and_then(|()| file.write_all(encode(&(key, steps)).as_bytes()));
}

pub fn tick() {
    TICKS.fetch_add(1, Relaxed);
}

/// Returns when `is_done`, or when a run is overdue. One that sleeps uses no processor time.
pub fn wait_for(is_done: impl Fn(Duration) -> bool, limit: Duration) {
    const POLL: Duration = Duration::from_millis(5);
    let (mut ticks, mut since, mut waited) = (0, clock(), Duration::ZERO);
    while !is_done(POLL) {
        let (now, allowed) =
            (TICKS.load(Relaxed), Duration::from_micros(MICROS_ALLOWED.load(Relaxed)));
        waited += POLL;
        if now != ticks || now % 2 == 0 {
            (ticks, since, waited) = (now, clock(), Duration::ZERO);
        } else if clock().saturating_sub(since) > allowed
            || waited > allowed.saturating_mul(10).min(limit)
        {
            return;
        }
    }
}
