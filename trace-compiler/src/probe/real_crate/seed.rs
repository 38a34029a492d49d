//! Fills the second cargo's target folder with what the user's cargo has built already.
//!
//! That spares it the procedural macros, this one included, and the build scripts. It still judges for
//! itself what is fresh, so whatever goes wrong here costs only time.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// `from` and `to` are the folders of a profile, such as `target/debug`.
pub fn seed(from: &Path, to: &Path) {
    let mut artifacts: BTreeMap<String, Vec<PathBuf>> = BTreeMap::new();
    for file in files(&from.join("deps")) {
        let is_library = ["rlib", "rmeta", std::env::consts::DLL_EXTENSION]
            .iter()
            .any(|it| file.extension().is_some_and(|own| own == *it));
        if let Some(unit) = unit_of(&file.with_extension("")).filter(|_| is_library) {
            artifacts.entry(unit).or_default().push(file);
        }
    }
    for record in files(&from.join(".fingerprint")) {
        let (Some(name), Some(unit)) = (record.file_name(), unit_of(&record)) else { continue };
        let (copy, script) = (to.join(".fingerprint").join(name), from.join("build").join(name));
        let libraries = artifacts.remove(&unit).unwrap_or_default();
        let has_code = libraries.iter().any(|it| it.extension().is_some_and(|it| it != "rmeta"));
        if (has_code || script.is_dir()) && newest(&record) > newest(&copy) {
            // The record is read first and written last, so it never vouches for files that are older.
            let draft = to.join(".fingerprint").join("draft");
            let _ = (fs::remove_dir_all(&copy), fs::remove_dir_all(&draft));
            let _ = duplicate(&record, &draft)
                .and_then(|()| link_all(&libraries, &to.join("deps")))
                .and_then(|()| {
                    if script.is_dir() {
                        duplicate(&script, &to.join("build").join(name))
                    } else {
                        Ok(())
                    }
                })
                .and_then(|()| fs::rename(draft, copy));
        }
    }
}

/// The hash that ends the names of all the files of one compilation.
fn unit_of(path: &Path) -> Option<String> {
    Some(path.file_name()?.to_str()?.rsplit_once('-')?.1.to_owned())
}

fn files(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

pub fn modified(file: &Path) -> Option<SystemTime> {
    fs::metadata(file).and_then(|it| it.modified()).ok()
}

fn newest(folder: &Path) -> Option<SystemTime> {
    files(folder).filter_map(|file| modified(&file)).max()
}

/// Compilers replace their outputs and never write into them, so both cargos can share these.
fn link_all(files: &[PathBuf], folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    files.iter().try_for_each(|file| {
        let link = folder.join(file.file_name().unwrap_or_default());
        let _ = fs::remove_file(&link);
        fs::hard_link(file, &link).or_else(|_| duplicate(file, &link))
    })
}

/// Copies a file or a folder with its times, by which cargo tells what is fresh.
fn duplicate(from: &Path, to: &Path) -> io::Result<()> {
    if !from.is_dir() {
        let _ = fs::remove_file(to);
        fs::copy(from, to)?;
        return File::options()
            .write(true)
            .open(to)
            .or_else(|_| File::open(to))?
            .set_modified(fs::metadata(from)?.modified()?);
    }
    let is_script = |file: &PathBuf| {
        file.file_name().is_some_and(|it| it.to_string_lossy().starts_with("build"))
            && file.extension().is_none()
            && !from.ends_with("out")
            && file.is_file()
    };
    let (scripts, others): (Vec<_>, Vec<_>) = files(from).partition(is_script);
    link_all(&scripts, to)?;
    others
        .iter()
        .try_for_each(|file| duplicate(file, &to.join(file.file_name().unwrap_or_default())))
}

/// Keeps the crates of a parallel build from filling the folder while a cargo works in it.
pub struct FolderLock {
    _file: File,
}

impl FolderLock {
    #[cfg(unix)]
    pub fn new(folder: &Path) -> io::Result<Self> {
        unsafe extern "C" {
            safe fn flock(file: i32, operation: i32) -> i32;
        }
        const EXCLUSIVE: i32 = 2;
        fs::create_dir_all(folder)?;
        let file = File::create(folder.join("lock"))?;
        flock(std::os::fd::AsRawFd::as_raw_fd(&file), EXCLUSIVE);
        Ok(FolderLock { _file: file })
    }

    #[cfg(windows)]
    pub fn new(folder: &Path) -> io::Result<Self> {
        use std::os::windows::fs::OpenOptionsExt;
        const SHARING_VIOLATION: i32 = 32;
        fs::create_dir_all(folder)?;
        loop {
            match File::options().create(true).append(true).share_mode(0).open(folder.join("lock"))
            {
                Err(error) if error.raw_os_error() == Some(SHARING_VIOLATION) => {
                    std::thread::sleep(std::time::Duration::from_millis(20));
                }
                file => return Ok(FolderLock { _file: file? }),
            }
        }
    }
}
