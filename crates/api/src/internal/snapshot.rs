//! The files that something was made from, kept so that another process can make it again without them.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use osnova_project::{SourceOptions, open_dictionary};
use osnova_text::{Bytes, Diagnostics, FileView, Files, without_dots};

use crate::{Hyphenator, Language, built_in};

/// Each name that was asked for with the file that it led to, and each file with its content. Pickles hold this.
pub type Packed<B> = (Vec<(String, String)>, Vec<(String, B)>);

/// A view of the files that remembers all that is read through it.
#[derive(Debug, Default)]
pub struct Snapshot {
    /// Whether it came from another process, and so has nothing to do with this machine's files.
    is_closed: bool,
    names: Mutex<BTreeMap<PathBuf, PathBuf>>,
    contents: Mutex<BTreeMap<PathBuf, Arc<[u8]>>>,
}

impl Snapshot {
    /// The snapshot of `packed` files, or else one that fills up from the disk.
    pub fn new(packed: Option<Packed<impl AsRef<[u8]>>>) -> Arc<Self> {
        let Some((names, contents)) = packed else { return Arc::default() };
        let names = names.into_iter().map(|(name, path)| (name.into(), path.into()));
        let contents =
            contents.into_iter().map(|(path, bytes)| (path.into(), bytes.as_ref().into()));
        Arc::new(Self {
            is_closed: true,
            names: Mutex::new(names.collect()),
            contents: Mutex::new(contents.collect()),
        })
    }

    /// The tree to read through.
    pub fn files(self: &Arc<Self>) -> Files {
        Files::Viewed(self.clone())
    }

    /// All that has been read so far.
    pub fn pack(&self) -> Packed<Vec<u8>> {
        let text = |path: &Path| path.to_string_lossy().into_owned();
        let names = lock(&self.names).iter().map(|(name, path)| (text(name), text(path))).collect();
        let contents = lock(&self.contents)
            .iter()
            .map(|(path, content)| (text(path), content.to_vec()))
            .collect();
        (names, contents)
    }

    /// All that `language`, which was read through this snapshot, may need. Its dictionaries are compiled.
    pub fn pack_language(&self, language: &Language) -> Packed<Vec<u8>> {
        // A fault in a part that has not been used yet is for whoever uses it to hear.
        let unheard = &mut Diagnostics::default();
        let resources = &language.shared.resources;
        resources.formation.knowledge(unheard);
        if let Some(hyphenation) = &resources.hyphenation {
            for set in &hyphenation.sets {
                _ = Hyphenator::load(
                    hyphenation,
                    set.path.file_stem().and_then(|stem| stem.to_str()),
                    unheard,
                );
            }
        }
        let options = SourceOptions {
            alphabet: language.lexicon().alphabet().clone(),
            ..SourceOptions::default()
        };
        for location in resources.word_lists().chain(&resources.morph_dictionaries) {
            if let Ok(dictionary) = open_dictionary(location, &options, unheard)
                && let Some((path, compiled)) = self.find(&location.path).zip(dictionary.as_osn())
            {
                lock(&self.contents).insert(path, compiled.into());
            }
        }
        self.pack()
    }
}

impl FileView for Snapshot {
    fn find(&self, name: &Path) -> Option<PathBuf> {
        let mut names = lock(&self.names);
        if !self.is_closed && !names.contains_key(name) {
            let path = match name.strip_prefix(built_in::ROOT) {
                Ok(rest) => built_in::FILES.exists(rest).then(|| without_dots(name))?,
                Err(_) => Files::Disk.find(name)?.canonicalize().ok()?,
            };
            names.extend([(name.to_owned(), path.clone()), (path.clone(), path)]);
        }
        names.get(name).cloned()
    }

    fn read(&self, name: &Path) -> io::Result<Bytes> {
        let Some(path) = self.find(name) else {
            // The disk tells best why there is no such file.
            let cause = if self.is_closed { None } else { std::fs::read(name).err() };
            return Err(cause.unwrap_or(io::ErrorKind::NotFound.into()));
        };
        let mut contents = lock(&self.contents);
        if !self.is_closed && !contents.contains_key(&path) {
            let content = match path.strip_prefix(built_in::ROOT) {
                Ok(rest) => (*built_in::FILES.read(rest)?).into(),
                Err(_) => std::fs::read(&path)?.into(),
            };
            contents.insert(path.clone(), content);
        }
        contents.get(&path).cloned().map(Bytes::Shared).ok_or(io::ErrorKind::NotFound.into())
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
