//! The target folders in which the tests' crates are built.
//!
//! Cargo locks its folder, so tests that share one take turns. The macro is therefore built once, in
//! the [`original`], and crates are built in a few copies of that.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};
use std::time::UNIX_EPOCH;

const MAX_COPIES: usize = 4;

/// For each copy, how many crates are using it.
static USERS: Mutex<[usize; MAX_COPIES]> = Mutex::new([0; MAX_COPIES]);

pub fn original() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("user-crates")
}

/// One crate's use of a copy.
pub struct Target {
    number: usize,
    pub folder: PathBuf,
}

impl Target {
    /// `facade` is the compiled `from-traces` in the original.
    pub fn least_used(facade: &Path) -> Target {
        static FOLDERS: [OnceLock<PathBuf>; MAX_COPIES] = [const { OnceLock::new() }; MAX_COPIES];
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let mut users = USERS.lock().unwrap();
        let number = (0..cores.min(MAX_COPIES)).min_by_key(|&number| users[number]).unwrap();
        users[number] += 1;
        drop(users);
        Target { number, folder: FOLDERS[number].get_or_init(|| prepare(facade, number)).clone() }
    }
}

impl Drop for Target {
    fn drop(&mut self) {
        USERS.lock().unwrap()[self.number] -= 1;
    }
}

/// A copy lasts from one run to the next, until the macro is built again.
fn prepare(facade: &Path, number: usize) -> PathBuf {
    let built = fs::metadata(facade).unwrap().modified().unwrap();
    let all = original().with_file_name("user-crates-copies");
    let current = all.join(built.duration_since(UNIX_EPOCH).unwrap().as_millis().to_string());
    for other in fs::read_dir(&all).into_iter().flatten().flatten() {
        if other.path() != current {
            let _ = fs::remove_dir_all(other.path());
        }
    }
    let folder = current.join(number.to_string());
    if !folder.exists() {
        let draft = folder.with_extension(std::process::id().to_string());
        for part in [".fingerprint", "build", "deps"] {
            copy(&original().join("debug").join(part), &draft.join("debug").join(part));
        }
        // Another process may have been faster.
        let _ = fs::rename(draft, &folder);
    }
    folder
}

/// Keeps the times, by which cargo tells what is fresh.
fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (metadata, to) = (entry.metadata().unwrap(), to.join(entry.file_name()));
        if metadata.is_dir() {
            copy(&entry.path(), &to);
        } else {
            fs::copy(entry.path(), &to).unwrap();
            let file = File::options().write(true).open(to).unwrap();
            file.set_modified(metadata.modified().unwrap()).unwrap();
        }
    }
}
