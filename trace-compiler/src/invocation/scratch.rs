//! Folders for the files of one build.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;
use std::{env, fs, io};

use super::current::invocation;

/// A scratch folder of this age was left by a build that was killed.
const ABANDONED: Duration = Duration::from_secs(24 * 60 * 60);

/// A private folder, removed when it is dropped.
pub struct Scratch(pub PathBuf);

impl Scratch {
    pub fn new() -> io::Result<Self> {
        let in_target = invocation().folder().and_then(|folder| {
            let home = folder.join("scratch");
            remove_abandoned(&home);
            fs::create_dir_all(&home).and_then(|()| Self::inside(&home)).ok()
        });
        in_target.map_or_else(|| Self::inside(&env::temp_dir()), Ok)
    }

    fn inside(home: &Path) -> io::Result<Self> {
        let path = home.join(format!("from-traces-{}", unique_name()));
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(false).create(&path).map(|()| Scratch(path))
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

fn remove_abandoned(home: &Path) {
    for old in fs::read_dir(home).into_iter().flatten().flatten() {
        let changed = old.metadata().and_then(|it| it.modified()).ok();
        if changed.and_then(|it| it.elapsed().ok()) > Some(ABANDONED) {
            let _ = fs::remove_dir_all(old.path());
        }
    }
}

pub fn unique_name() -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let time = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().subsec_nanos();
    format!("{}-{}-{time}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed))
}
