//! Keeps what probes have shown. Every entry can be made again, so no failure here is an error.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, Once};
use std::time::Duration;

use trace_runtime::replay::wire::{Wire, decode, encode};

/// Past either limit, the older half of the entries goes.
const MAX_ENTRIES: usize = 2_000;
const MAX_BYTES: u64 = 64 << 20;

/// A scratch folder of this age was left by a build that was killed.
const ABANDONED: Duration = Duration::from_secs(24 * 60 * 60);

fn folder() -> &'static Path {
    Path::new(env!("OUT_DIR"))
}

/// The same for one release of the compiler, which is itself part of every key.
pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn entry(key: u64) -> PathBuf {
    folder().join("cache").join(format!("{key:016x}"))
}

pub fn get<T: Wire>(key: u64) -> Option<T> {
    let text = fs::read_to_string(entry(key)).ok()?;
    let (checksum, text) = text.split_once('\n')?;
    decode(text).filter(|_| checksum == hash((key, text)).to_string())
}

pub fn put(key: u64, value: &impl Wire) {
    static PRUNED: Once = Once::new();
    let (text, path) = (encode(value), entry(key));
    let draft = path.with_extension(unique_name());
    let written = fs::create_dir_all(folder().join("cache"))
        .and_then(|()| fs::write(&draft, format!("{}\n{text}", hash((key, &text)))))
        .and_then(|()| fs::rename(&draft, path));
    match written {
        Ok(()) => PRUNED.call_once(|| prune(&folder().join("cache"), MAX_ENTRIES, MAX_BYTES)),
        Err(_) => drop(fs::remove_file(draft)),
    }
}

/// A library that [`put_library`] has kept, if it is still as it was.
pub fn get_library(key: u64) -> Option<PathBuf> {
    // Hashing it takes a good part of a probe's time, so all the programs of a crate share that.
    static SOUND: Mutex<Option<PathBuf>> = Mutex::new(None);
    let (path, mut sound) = (folder().join("cache").join(get::<String>(key)?), SOUND.lock().ok()?);
    if sound.as_ref() != Some(&path) {
        *sound = path.ends_with(library_name(&path)?).then_some(path);
    }
    sound.clone()
}

/// Moves the library at `path` into the cache, and gives its new place.
pub fn put_library(key: u64, path: &Path) -> Option<PathBuf> {
    let name = library_name(path)?;
    let kept = folder().join("cache").join(&name);
    fs::create_dir_all(folder().join("cache")).and_then(|()| fs::rename(path, &kept)).ok()?;
    put(key, &name);
    Some(kept)
}

/// The name is the checksum, so that no parallel build can come between the two.
fn library_name(path: &Path) -> Option<String> {
    Some(format!("lib{:016x}.rlib", hash(fs::read(path).ok()?)))
}

fn prune(folder: &Path, max_entries: usize, max_bytes: u64) {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let entries = entries.filter_map(|it| {
        let metadata = it.metadata().ok()?;
        Some((metadata.modified().ok()?, metadata.len(), it.path()))
    });
    let mut entries: Vec<_> = entries.collect();
    if entries.len() > max_entries || entries.iter().map(|it| it.1).sum::<u64>() > max_bytes {
        entries.sort();
        entries[..entries.len() / 2].iter().for_each(|it| drop(fs::remove_file(&it.2)));
    }
}

fn unique_name() -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let time = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().subsec_nanos();
    format!("{}-{}-{time}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed))
}

/// A private folder, removed when it is dropped.
pub struct Scratch(pub PathBuf);

impl Scratch {
    pub fn new() -> io::Result<Self> {
        let home = folder().join("scratch");
        for old in fs::read_dir(&home).into_iter().flatten().flatten() {
            let age =
                old.metadata().and_then(|it| it.modified()).ok().and_then(|it| it.elapsed().ok());
            if age > Some(ABANDONED) {
                let _ = fs::remove_dir_all(old.path());
            }
        }
        let _ = fs::create_dir(&home);
        Self::inside(&home).or_else(|_| Self::inside(&std::env::temp_dir()))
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

#[cfg(test)]
mod tests {
    use std::fs;

    use super::{Scratch, prune};

    #[test]
    fn the_cache_stays_within_both_limits() {
        for (max_entries, max_bytes) in [(10, u64::MAX), (usize::MAX, 100)] {
            let folder = Scratch::new().unwrap();
            for entry in 0..100 {
                fs::write(folder.0.join(entry.to_string()), [0; 10]).unwrap();
                prune(&folder.0, max_entries, max_bytes);
            }
            assert!((5..=10).contains(&fs::read_dir(&folder.0).unwrap().count()));
        }
    }
}
