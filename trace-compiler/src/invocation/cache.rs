//! Keeps what probes have shown. Every entry can be made again, so no failure here is an error.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once};
use std::{env, fs};

use trace_runtime::replay::wire::{Wire, decode, encode};

use super::current::{OUTER_FOLDER, invocation};
use super::scratch::unique_name;

/// Past either limit, the older half of the entries goes.
const MAX_ENTRIES: usize = 2_000;
const MAX_BYTES: u64 = 64 << 20;

/// The same for one release of the compiler, which is itself part of every key.
pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// A folder of values, each with a checksum. Several processes may use it at once.
#[derive(Clone)]
pub struct Store(pub PathBuf);

impl Store {
    /// The one that outlasts a build, if there is a target folder to keep it in.
    pub fn lasting() -> Option<Store> {
        let folder = env::var_os(OUTER_FOLDER).map(PathBuf::from).or_else(|| invocation().folder());
        Some(Store(folder?.join("cache")))
    }

    pub fn get<T: Wire>(&self, key: u64) -> Option<T> {
        let text = fs::read_to_string(self.0.join(format!("{key:016x}"))).ok()?;
        let (checksum, text) = text.split_once('\n')?;
        decode(text).filter(|_| checksum == hash((key, text)).to_string())
    }

    pub fn put(&self, key: u64, value: &impl Wire) {
        let (text, path) = (encode(value), self.0.join(format!("{key:016x}")));
        let draft = path.with_extension(unique_name());
        let written = fs::create_dir_all(&self.0)
            .and_then(|()| fs::write(&draft, format!("{}\n{text}", hash((key, &text)))))
            .and_then(|()| fs::rename(&draft, path));
        if written.is_err() {
            let _ = fs::remove_file(draft);
        }
    }
}

pub fn get<T: Wire>(key: u64) -> Option<T> {
    Store::lasting()?.get(key)
}

pub fn put(key: u64, value: &impl Wire) {
    static PRUNED: Once = Once::new();
    if let Some(store) = Store::lasting() {
        store.put(key, value);
        PRUNED.call_once(|| prune(&store.0, MAX_ENTRIES, MAX_BYTES));
    }
}

/// A file that [`put_file`] has kept, if it is still as it was.
pub fn get_file(key: u64) -> Option<PathBuf> {
    // Hashing it takes a good part of a probe's time, so all the programs of a crate share that.
    static SOUND: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    let (path, mut sound) = (Store::lasting()?.0.join(get::<String>(key)?), SOUND.lock().ok()?);
    if !sound.contains(&path) {
        path.ends_with(checksum_name(&path)?).then(|| sound.push(path.clone()))?;
    }
    Some(path)
}

/// Moves the file at `path` into the cache, and gives its new place.
pub fn put_file(key: u64, path: &Path) -> Option<PathBuf> {
    let (folder, name) = (Store::lasting()?.0, checksum_name(path)?);
    fs::create_dir_all(&folder).and_then(|()| fs::rename(path, folder.join(&name))).ok()?;
    put(key, &name);
    Some(folder.join(name))
}

/// The name is the checksum, so that no parallel build can come between the two.
fn checksum_name(path: &Path) -> Option<String> {
    let extension = path.extension().map(|it| format!(".{}", it.display())).unwrap_or_default();
    Some(format!("lib{:016x}{extension}", hash(fs::read(path).ok()?)))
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

#[cfg(test)]
mod tests {
    use std::fs;

    use super::prune;
    use crate::invocation::scratch::Scratch;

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
