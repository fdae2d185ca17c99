//! Compiled sources, kept under a hash of their content.
//!
//! The cache only saves time. A file in it that is missing, damaged or unwritable is no error.

use std::io;
use std::path::{Path, PathBuf};
use std::{env, fs};

use osnova_fsm::{Relation, Stored};
use osnova_lexicon::{Dictionary, FORMAT};
use osnova_text::{AtomicFile, Diagnostics, Files};
use serde::Serialize;
use serde::de::DeserializeOwned;
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

/// The most files kept. Every edit of a large source adds one, and a cascade has one for each grammar.
const MAX_FILES: usize = 512;

/// The place of one source in the cache.
pub(crate) struct Cache {
    path: PathBuf,
}

impl Cache {
    pub(crate) fn for_parts(parts: Vec<&[u8]>) -> Option<Self> {
        let mut hash = Xxh3::with_seed(FORMAT.version.into());
        for part in std::iter::once(env!("CARGO_PKG_VERSION").as_bytes()).chain(parts) {
            hash.update(&(part.len() as u64).to_le_bytes());
            hash.update(part);
        }
        Some(Self { path: folder()?.join(format!("{:032x}.osn", hash.digest128())) })
    }

    pub(crate) fn open(&self) -> Option<Dictionary> {
        let content = Files::Disk.bytes(&self.path).ok()?;
        Dictionary::open(&Files::Disk, &self.path, content, &mut Diagnostics::default()).ok()
    }

    pub(crate) fn open_relation(&self) -> Option<Relation> {
        Some(Stored::open(&Files::Disk.bytes(&self.path).ok()?).ok()?.read().ok()?.0)
    }

    pub(crate) fn open_text(&self) -> Option<String> {
        fs::read_to_string(&self.path).ok()
    }

    /// What [`Self::store_checked`] has stored, unless it is damaged.
    pub(crate) fn open_checked<T: DeserializeOwned>(&self) -> Option<T> {
        let content = fs::read(&self.path).ok()?;
        let (data, checksum) = content.split_last_chunk()?;
        (xxh3_64(data).to_le_bytes() == *checksum).then(|| postcard::from_bytes(data).ok())?
    }

    pub(crate) fn store_checked(&self, value: &impl Serialize) {
        if let Ok(mut content) = postcard::to_allocvec(value) {
            content.extend(xxh3_64(&content).to_le_bytes());
            self.store(&content);
        }
    }

    pub(crate) fn store(&self, content: &[u8]) {
        _ = self.try_store(content);
    }

    fn try_store(&self, content: &[u8]) -> io::Result<()> {
        let folder = self.path.parent().ok_or(io::ErrorKind::NotFound)?;
        fs::create_dir_all(folder)?;
        AtomicFile::replace(&self.path, content)?;
        remove_oldest(folder)
    }
}

fn folder() -> Option<PathBuf> {
    let named =
        |variable| env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from);
    let of_user = || {
        named("XDG_CACHE_HOME")
            .or_else(|| named("LOCALAPPDATA"))
            .or_else(|| Some(env::home_dir()?.join(".cache")))
    };
    named("OSNOVA_CACHE").or_else(|| Some(of_user()?.join("osnova")))
}

fn remove_oldest(folder: &Path) -> io::Result<()> {
    let mut ours = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let is_hash =
            |stem: &str| stem.len() == 32 && stem.bytes().all(|byte| byte.is_ascii_hexdigit());
        if entry
            .file_name()
            .to_str()
            .and_then(|name| name.strip_suffix(".osn"))
            .is_some_and(is_hash)
        {
            ours.push((entry.metadata()?.modified()?, entry.path()));
        }
    }
    ours.sort();
    ours.iter().rev().skip(MAX_FILES).try_for_each(|(_, path)| fs::remove_file(path))
}
