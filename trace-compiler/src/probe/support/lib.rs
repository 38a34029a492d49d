//! The library that every probe links: the judge, and a `main` that keeps user code within bounds.
//!
//! This is no module of the macro. The macro compiles it with `rustc`, beside a copy of `replay`.

mod limits;
pub mod machine;
pub mod replay;
mod search;

use std::ffi::c_int;
use std::fs::{self, File};
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, mpsc};
use std::time::Duration;
use std::{panic, process, thread};

pub use limits::Bounded;
use replay::wire::{decode, encode};
use replay::{
    Activity, Event, Job, Location, NeedsCrate, Outcome, Predicates, Progress, Replay, play,
};
pub use search::reader;

const STACK_BYTES: usize = 64 << 20;

/// How long to watch a run that is out of time, to tell an endless gap from one endless step.
const WATCHED: Duration = Duration::from_millis(500);

/// The program whose traces are being played.
static PROGRAM: OnceLock<&str> = OnceLock::new();
static EVENTS: OnceLock<File> = OnceLock::new();
static PROGRESS: Mutex<Option<Progress>> = Mutex::new(None);
/// How many steps have begun inside gaps, and the latest of them.
static IN_GAPS: Mutex<(usize, Option<Progress>)> = Mutex::new((0, None));
static PANICKED_AT: Mutex<Option<Location>> = Mutex::new(None);
/// Whether to write down each move, to find the place of a crash.
static IS_CAREFUL: AtomicBool = AtomicBool::new(false);
static MET_STUB: AtomicBool = AtomicBool::new(false);
static IS_LATE: AtomicBool = AtomicBool::new(false);

/// The body of a function that cannot be compiled without this other crate.
pub fn needs_crate(name: &'static str) -> ! {
    panic::resume_unwind(Box::new(NeedsCrate(name)))
}

/// The body of a traced function whose guards are not known.
pub const fn stub() -> ! {
    panic!()
}

/// The successor of `state` in a call that no trace describes. Only the guards of the program that
/// is being played are known.
pub fn follow(program: &str, state: usize, predicates: Predicates<'_>) -> usize {
    if PROGRAM.get() != Some(&program) {
        stub();
    }
    replay::follow(state, predicates)
}

/// Lets a crate that is not ours to give a `main` play the traces of `$program`: the launcher finds
/// the symbol in a library, and a test runner starts it ahead of its own `main`.
#[macro_export]
macro_rules! export {
    ($program:literal, $traces:expr) => {
        #[unsafe(export_name = $program)]
        extern "C" fn __from_traces_start() {
            $crate::start_if_chosen($program, $traces)
        }

        #[cfg(__from_traces_executable)]
        #[used]
        #[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
        #[cfg_attr(windows, unsafe(link_section = ".CRT$XCU"))]
        #[cfg_attr(
            not(any(target_vendor = "apple", windows)),
            unsafe(link_section = ".init_array")
        )]
        static __FROM_TRACES_START: extern "C" fn() = __from_traces_start;
    };
}

pub fn start_if_chosen(program: &'static str, traces: fn(Replay)) {
    if fs::read_to_string("../program").is_ok_and(|chosen| chosen == program) {
        main(program, traces);
    }
}

fn write(event: &Event) {
    let mut file = EVENTS.get().expect("opened at the start");
    file.write_all(encode(event).as_bytes()).expect("the scratch folder takes writes");
}

fn note(progress: Progress) {
    let before = PROGRESS.lock().unwrap().replace(progress).unwrap_or_default();
    let is_step = matches!(progress.activity, Activity::Operation(_))
        && matches!(before.activity, Activity::Guard(_));
    if is_step && progress.in_gap {
        let mut in_gaps = IN_GAPS.lock().unwrap();
        *in_gaps = (in_gaps.0 + 1, Some(progress));
    }
    if IS_CAREFUL.load(Relaxed) {
        write(&Event::At(progress));
    }
}

/// Says where the run is as it dies. That saves a careful second run, which is far slower.
extern "C" fn last_words() {
    limits::allow(usize::MAX);
    if let Some(progress) = PROGRESS.try_lock().ok().and_then(|progress| *progress) {
        write(&Event::At(progress));
    }
}

#[cfg(unix)]
fn watch_for_death() {
    unsafe extern "C" {
        fn atexit(handler: extern "C" fn()) -> c_int;
        fn signal(signal: c_int, handler: extern "C" fn(c_int)) -> usize;
    }
    const SIGABRT: c_int = 6;

    extern "C" fn on_abort(_: c_int) {
        last_words();
    }
    // SAFETY: the process ends after either handler. If one gets stuck, the macro ends it.
    unsafe {
        atexit(last_words);
        signal(SIGABRT, on_abort);
    }
}

fn time_out() {
    IS_LATE.store(true, Relaxed);
    IS_CAREFUL.store(false, Relaxed);
    let (steps, progress) = (IN_GAPS.lock().unwrap().0, *PROGRESS.lock().unwrap());
    thread::sleep(WATCHED);
    limits::allow(usize::MAX);
    let (later, step) = *IN_GAPS.lock().unwrap();
    let step = step.filter(|_| later > steps);
    write(&Event::At(step.or(progress).unwrap_or_default()));
    write(if step.is_some() { &Event::StillInGap } else { &Event::TimedOut });
}

/// Takes along the processes that user code has started, in case the build was interrupted.
fn quit() -> ! {
    #[cfg(unix)]
    {
        unsafe extern "C" {
            safe fn kill(process: c_int, signal: c_int) -> c_int;
        }
        const SIGKILL: c_int = 9;
        kill(-(process::id() as c_int), SIGKILL);
    }
    process::exit(0)
}

/// The file `limits` has the seconds and megabytes allowed, and the script to play carefully.
pub fn main(program: &'static str, traces: fn(Replay)) {
    PROGRAM.set(program).unwrap();
    let (seconds, (megabytes, careful)): (usize, (usize, Option<usize>)) =
        decode(&fs::read_to_string("../limits").unwrap()).unwrap();
    let job: Job = decode(&fs::read_to_string("../job").unwrap()).unwrap();
    let job: &'static Job = Box::leak(Box::new(job));
    EVENTS.set(File::create("../events").unwrap()).unwrap();
    limits::allow(megabytes.saturating_mul(1 << 20));
    #[cfg(unix)]
    watch_for_death();
    panic::set_hook(Box::new(|panic| {
        // A `const fn` can panic only in the plain way, so the place has to tell.
        MET_STUB.fetch_or(panic.location().is_some_and(|it| it.file() == file!()), Relaxed);
        *PANICKED_AT.lock().unwrap() = panic.location().map(|it| Location {
            file: it.file().to_owned(),
            line: it.line() as usize,
            column: it.column() as usize,
        });
    }));

    let (done, finished) = mpsc::channel();
    if let Some(search) = &job.search {
        let explore = move || {
            let exploration = Some(search::explore(job, search, traces).into());
            limits::allow(usize::MAX);
            write(&Event::Done(Outcome {
                exploration,
                met_stub: MET_STUB.load(Relaxed),
                ..Outcome::default()
            }));
            done.send(()).unwrap();
        };
        thread::Builder::new().stack_size(STACK_BYTES).spawn(explore).unwrap();
        let is_done = |time| finished.recv_timeout(time) != Err(mpsc::RecvTimeoutError::Timeout);
        search::watch::wait_for(is_done, Duration::from_secs(seconds as u64));
        quit();
    }
    let play_all = move || {
        for (at, script) in job.scripts.iter().enumerate() {
            IS_CAREFUL.store(careful == Some(at), Relaxed);
            let mut outcome = play(job, script, traces, note);
            outcome.panicked_at = PANICKED_AT.lock().unwrap().take();
            outcome.met_stub = MET_STUB.swap(false, Relaxed);
            if IS_LATE.load(Relaxed) {
                return;
            }
            write(&Event::Done(outcome));
            done.send(()).unwrap();
        }
    };
    thread::Builder::new().stack_size(STACK_BYTES).spawn(play_all).unwrap();
    for _ in &job.scripts {
        if finished.recv_timeout(Duration::from_secs(seconds as u64)).is_err() {
            time_out();
            break;
        }
    }
    quit();
}
