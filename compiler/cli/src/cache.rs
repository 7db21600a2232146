//! The cache folder: one file for each key, which starts with a checksum of the key and the rest.
//!
//! The cache only saves time. A damaged entry is a miss and a failed write is ignored, so builds
//! need no lock on its entries, and any file may be removed at any moment.

use crate::files::{self, Mode};
use gic_driver::{Hash, Report};
use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, path};

const DEFAULT_BOUND: u64 = 1 << 30;
/// A file's modification time records its last use, to this precision.
const USE_PRECISION: Duration = Duration::from_secs(600);
/// The file that counts the bytes in the cache, so that a build need not list it.
const LEDGER: &str = "size";

pub struct Cache {
    /// A folder that holds nothing but gic's files, whatever `GIC_CACHE_DIR` names.
    folder: Option<PathBuf>,
    bound: u64,
}

/// The system releases the lock even if gic is killed.
pub struct Claim {
    path: PathBuf,
    _locked: File,
}

impl Drop for Claim {
    fn drop(&mut self) {
        fs::remove_file(&self.path).ok();
    }
}

impl Cache {
    pub fn open() -> Result<Cache, Report> {
        let bound = match env::var("GIC_CACHE_SIZE") {
            Ok(text) => crate::arguments::size(&text).map_err(|cause| {
                Report::error("environment", format!("GIC_CACHE_SIZE is `{text}`: {cause}"))
            })?,
            Err(_) => DEFAULT_BOUND,
        };
        let folder = user_folder().and_then(|folder| path::absolute(folder.join("gic-cache-1")).ok());
        Ok(Cache { folder, bound })
    }

    fn path(&self, key: Hash) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(format!("{key:.40}")))
    }

    pub fn load(&self, key: Hash) -> Option<Vec<u8>> {
        let mut file = File::open(self.path(key)?).ok()?;
        let (mut stored, mut bytes) = ([0; 32], Vec::new());
        file.read_exact(&mut stored).and_then(|()| file.read_to_end(&mut bytes)).ok()?;
        let age = file.metadata().and_then(|metadata| metadata.modified()).ok()?.elapsed();
        if age.is_ok_and(|age| age > USE_PRECISION) {
            file.set_modified(SystemTime::now()).ok();
        }
        (checksum(key, &bytes) == stored).then_some(bytes)
    }

    pub fn store(&self, key: Hash, bytes: &[u8]) {
        if let Some(path) = self.path(key)
            && files::replace(&path, &[&checksum(key, bytes), bytes], Mode::Data).is_ok()
        {
            self.count(Some(32 + bytes.len() as u64)).ok();
        }
    }

    /// Waits until no other process has claimed `key`.
    pub fn claim(&self, key: Hash) -> Option<Claim> {
        let path = self.path(key)?.with_extension("lock");
        fs::create_dir_all(self.folder.as_ref()?).ok()?;
        let file = File::create(&path).ok()?;
        file.lock().ok()?;
        Some(Claim { path, _locked: file })
    }

    /// Lets the Wasm engine keep its machine code in the folder, under the same bound.
    pub fn lend<T>(&self, work: impl FnOnce(Option<PathBuf>) -> T) -> T {
        let modified = || fs::metadata(self.folder.as_ref()?).and_then(|metadata| metadata.modified()).ok();
        let before = modified();
        let result = work(self.folder.clone());
        if modified() != before {
            self.count(None).ok();
        }
        result
    }

    /// Records new bytes, or lists the folder if their number is not known.
    fn count(&self, added: Option<u64>) -> io::Result<()> {
        let Some(folder) = &self.folder else { return Ok(()) };
        let mut ledger =
            File::options().read(true).write(true).create(true).truncate(false).open(folder.join(LEDGER))?;
        ledger.lock()?;
        let mut recorded = [0; 8];
        let counted = ledger
            .read_exact(&mut recorded)
            .ok()
            .and_then(|()| u64::from_le_bytes(recorded).checked_add(added?));
        let total = counted.filter(|&total| total <= self.bound).unwrap_or_else(|| trim(folder, self.bound));
        ledger.rewind()?;
        ledger.write_all(&total.to_le_bytes())
    }

    /// Empties the cache, and says what it did.
    pub fn clean(&self) -> Result<String, Report> {
        let Some(folder) = self.folder.as_ref().filter(|folder| folder.exists()) else {
            return Ok("The cache is empty.\n".into());
        };
        let entries = entries(folder);
        let bytes: u64 = entries.iter().map(|(_, metadata)| metadata.len()).sum();
        fs::remove_dir_all(folder).map_err(|error| files::failure("remove", folder, &error))?;
        let megabytes = bytes as f64 / 1e6;
        Ok(format!("Removed {} files ({megabytes:.1} MB) from {}\n", entries.len(), folder.display()))
    }
}

fn checksum(key: Hash, bytes: &[u8]) -> [u8; 32] {
    Hash::of(&(key, Hash::of_bytes(bytes))).0
}

fn user_folder() -> Option<PathBuf> {
    let chosen = env::var_os("GIC_CACHE_DIR").filter(|value| !value.is_empty());
    chosen.map(PathBuf::from).or_else(|| Some(gic_os::file::cache_folder()?.join("gic")))
}

/// The entries, and whatever killed builds left half written.
fn entries(folder: &Path) -> Vec<(PathBuf, Metadata)> {
    let listed = fs::read_dir(folder).into_iter().flatten().flatten();
    let entries = listed.filter(|entry| entry.file_name() != LEDGER);
    entries.filter_map(|entry| Some((entry.path(), entry.metadata().ok()?))).collect()
}

/// Past the bound, removes the least recently used files until a quarter is free. Gives the bytes left.
fn trim(folder: &Path, bound: u64) -> u64 {
    let mut entries = entries(folder);
    entries.sort_by_key(|(_, metadata)| metadata.modified().ok());
    let mut total: u64 = entries.iter().map(|(_, metadata)| metadata.len()).sum();
    let goal = if total > bound { bound / 4 * 3 } else { bound };
    for (path, metadata) in entries {
        if total > goal && fs::remove_file(path).is_ok() {
            total -= metadata.len();
        }
    }
    total
}
