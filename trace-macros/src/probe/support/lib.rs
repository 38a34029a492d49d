//! The library that every probe links: the judge, and a `main` that keeps user code within bounds.
//!
//! This is no module of the macro. The macro compiles it with `rustc`, beside a copy of `replay`.

pub mod replay;

use std::alloc::{GlobalAlloc, Layout, System};
use std::fs::{self, File};
use std::io::Write;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, mpsc};
use std::time::Duration;
use std::{env, panic, process, thread};

use replay::wire::{decode, encode};
use replay::{Event, Job, NeedsCrate, Progress, Run, play};

const STACK_BYTES: usize = 64 << 20;

static EVENTS: OnceLock<File> = OnceLock::new();
static PROGRESS: Mutex<Option<Progress>> = Mutex::new(None);
static PANICKED_AT: Mutex<Option<(usize, usize)>> = Mutex::new(None);
/// Whether to write down each move, to find the place of a crash.
static IS_CAREFUL: AtomicBool = AtomicBool::new(false);
static BYTES_ALLOWED: AtomicUsize = AtomicUsize::new(usize::MAX);
static BYTES_IN_USE: AtomicUsize = AtomicUsize::new(0);

struct Bounded;

#[global_allocator]
static ALLOCATOR: Bounded = Bounded;

// SAFETY: every request goes to `System` as it is, or is refused with a null pointer.
unsafe impl GlobalAlloc for Bounded {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let before = BYTES_IN_USE.fetch_add(layout.size(), Relaxed);
        if before.saturating_add(layout.size()) > BYTES_ALLOWED.load(Relaxed) {
            BYTES_IN_USE.fetch_sub(layout.size(), Relaxed);
            return std::ptr::null_mut();
        }
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        BYTES_IN_USE.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// The body of a function that cannot be compiled without this other crate.
pub fn needs_crate(name: &'static str) -> ! {
    panic::resume_unwind(Box::new(NeedsCrate(name)))
}

fn write(event: &Event) {
    let mut file = EVENTS.get().expect("opened at the start");
    file.write_all(encode(event).as_bytes()).expect("the scratch folder takes writes");
}

fn note(progress: Progress) {
    *PROGRESS.lock().unwrap() = Some(progress);
    if IS_CAREFUL.load(Relaxed) {
        write(&Event::At(progress));
    }
}

/// Takes as arguments the seconds and megabytes allowed, and the script to play carefully.
pub fn main(traces: fn(Run)) {
    let arguments: Vec<usize> = env::args().filter_map(|it| it.parse().ok()).collect();
    let job: Job = decode(&fs::read_to_string("../job").unwrap()).unwrap();
    let job: &'static Job = Box::leak(Box::new(job));
    EVENTS.set(File::create("../events").unwrap()).unwrap();
    BYTES_ALLOWED.store(arguments[1].saturating_mul(1 << 20), Relaxed);
    panic::set_hook(Box::new(|panic| {
        let own = panic.location().filter(|it| it.file() == "probe.rs");
        *PANICKED_AT.lock().unwrap() = own.map(|it| (it.line() as usize, it.column() as usize));
    }));

    let (careful, (done, finished)) = (arguments.get(2).copied(), mpsc::channel());
    let play_all = move || {
        for (at, script) in job.scripts.iter().enumerate() {
            IS_CAREFUL.store(careful == Some(at), Relaxed);
            let mut outcome = play(job, script, traces, note);
            outcome.panicked_at = PANICKED_AT.lock().unwrap().take();
            write(&Event::Done(outcome));
            done.send(()).unwrap();
        }
    };
    thread::Builder::new().stack_size(STACK_BYTES).spawn(play_all).unwrap();
    for _ in &job.scripts {
        if finished.recv_timeout(Duration::from_secs(arguments[0] as u64)).is_err() {
            BYTES_ALLOWED.store(usize::MAX, Relaxed);
            IS_CAREFUL.store(false, Relaxed);
            write(&Event::At(PROGRESS.lock().unwrap().unwrap_or_default()));
            write(&Event::TimedOut);
            break;
        }
    }
    process::exit(0);
}
