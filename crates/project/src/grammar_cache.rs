//! Compiled grammars in the cache.
//!
//! Which files a grammar is made of is known only once it has been read. So the compiler reads through a
//! [`Recorder`], and the cache keeps that record beside the result: a *verifying trace*, as in a build
//! system (Mokhov, Mitchell and Peyton Jones 2018).
//!
//! # Guarantee
//!
//! An entry is used only if each name still leads to the same file, and each file has the same content.
//! Its warnings are given again, so a run says the same with a cold cache and with a warm one.
//!
//! # Cost
//!
//! A hit still reads every file, but parses none. The grammars of a cascade share most of their
//! subgraphs, so [`GraphFiles`] reads each once.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use osnova_grammar::local::{Grammar, StoredGrammar};
use osnova_text::{Bytes, Diagnostic, Diagnostics, FileView, Files, Reported, Source};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_128;

use crate::Location;
use crate::cache::Cache;

/// A grammar with less source than this compiles about as fast as it loads.
const MIN_SOURCE_BYTES: usize = 4096;

/// A grammar, with what its use may depend on.
pub(crate) struct Compiled {
    pub(crate) grammar: Grammar,
    /// Whether it is one of NooJ's morphological grammars.
    pub(crate) is_word_grammar: bool,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    trace: Trace,
    /// The files that the grammar's sites point into.
    sources: Vec<PathBuf>,
    grammar: StoredGrammar,
    is_word_grammar: bool,
    messages: Vec<Diagnostic>,
}

/// All that the compiler has asked of the files.
#[derive(Debug, Default, Serialize, Deserialize)]
struct Trace {
    /// The file that each name led to.
    found: BTreeMap<PathBuf, Option<PathBuf>>,
    /// The hash of each file that was read.
    read: BTreeMap<PathBuf, u128>,
}

/// The files of the grammars that are loaded together. A name is known by its tree and its path.
#[derive(Debug, Default)]
pub(crate) struct GraphFiles {
    found: Mutex<FxHashMap<(usize, PathBuf), Option<PathBuf>>>,
    read: Mutex<FxHashMap<(usize, PathBuf), Arc<GraphFile>>>,
}

#[derive(Debug)]
struct GraphFile {
    content: Arc<[u8]>,
    hash: u128,
    source: OnceLock<Option<Arc<Source>>>,
}

/// A view of one tree that notes what is asked of it.
#[derive(Debug)]
struct Recorder {
    shared: Arc<GraphFiles>,
    files: Files,
    trace: Mutex<Trace>,
}

impl GraphFiles {
    /// The grammar at `location`: from the cache, or else as `compile` makes it from the files that it is
    /// given. `settings` are all else that the result depends on.
    pub(crate) fn compile(
        self: &Arc<Self>,
        location: &Location,
        settings: &[&[u8]],
        compile: impl FnOnce(Location, &mut Diagnostics) -> Result<Compiled, Reported>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Compiled, Reported> {
        let Location { files, path } = location;
        let cache = self.read(files, path).ok().and_then(|main| {
            let name = path.as_os_str().as_encoded_bytes();
            let own = [env!("COMPILER_FINGERPRINT").as_bytes(), name, &main.content];
            Cache::for_parts([&own[..], settings].concat())
        });
        if let Some(compiled) =
            cache.as_ref().and_then(|cache| self.load(cache, files, diagnostics))
        {
            return Ok(compiled);
        }

        let recorder = Arc::new(Recorder {
            shared: self.clone(),
            files: files.clone(),
            trace: Mutex::default(),
        });
        let mut own = Diagnostics::default();
        let compiled = compile(
            Location { files: Files::Viewed(recorder.clone()), path: path.clone() },
            &mut own,
        );
        if let (Ok(compiled), Some(cache)) = (&compiled, cache) {
            let trace = std::mem::take(&mut *lock(&recorder.trace));
            if let Some(entry) = self.entry(files, compiled, trace, own.messages()) {
                cache.store_checked(&entry);
            }
        }
        diagnostics.extend(own.take());
        compiled
    }

    fn load(
        &self,
        cache: &Cache,
        files: &Files,
        diagnostics: &mut Diagnostics,
    ) -> Option<Compiled> {
        let entry: Entry = cache.open_checked()?;
        let Trace { found, read } = &entry.trace;
        let is_fresh = found.iter().all(|(name, path)| self.find(files, name) == *path)
            && read
                .iter()
                .all(|(path, &hash)| self.read(files, path).is_ok_and(|file| file.hash == hash));
        if !is_fresh {
            return None;
        }
        let sources: Vec<_> =
            entry.sources.iter().map(|path| self.source(files, path)).collect::<Option<_>>()?;
        diagnostics.extend(entry.messages);
        Some(Compiled {
            grammar: entry.grammar.restore(&sources),
            is_word_grammar: entry.is_word_grammar,
        })
    }

    /// `None` if the grammar is not worth keeping, or could not be restored from its files.
    fn entry(
        &self,
        files: &Files,
        compiled: &Compiled,
        trace: Trace,
        messages: &[Diagnostic],
    ) -> Option<Entry> {
        let contents = trace.read.keys().filter_map(|path| self.read(files, path).ok());
        if contents.map(|file| file.content.len()).sum::<usize>() < MIN_SOURCE_BYTES {
            return None;
        }
        let (grammar, sources) = StoredGrammar::new(&compiled.grammar);
        let path_of = |source: Arc<Source>| {
            let path = Some(source.path()).filter(|path| trace.read.contains_key(*path))?;
            (self.source(files, path)?.text() == source.text()).then(|| path.to_owned())
        };
        let sources = sources.into_iter().map(path_of).collect::<Option<_>>()?;
        Some(Entry {
            trace,
            sources,
            grammar,
            is_word_grammar: compiled.is_word_grammar,
            messages: messages.into(),
        })
    }

    fn find(&self, files: &Files, name: &Path) -> Option<PathBuf> {
        let key = (identity(files), name.to_owned());
        if let Some(known) = lock(&self.found).get(&key) {
            return known.clone();
        }
        let path = files.find(name);
        lock(&self.found).insert(key, path.clone());
        path
    }

    fn read(&self, files: &Files, path: &Path) -> io::Result<Arc<GraphFile>> {
        let key = (identity(files), path.to_owned());
        if let Some(known) = lock(&self.read).get(&key) {
            return Ok(known.clone());
        }
        let content = Arc::<[u8]>::from(&*files.read(path)?);
        let file =
            Arc::new(GraphFile { hash: xxh3_128(&content), content, source: OnceLock::new() });
        Ok(lock(&self.read).entry(key).or_insert(file).clone())
    }

    fn source(&self, files: &Files, path: &Path) -> Option<Arc<Source>> {
        let file = self.read(files, path).ok()?;
        // Any note on its encoding is among the messages of the entry.
        let decode = || Source::decode(path, &file.content, None, &mut Diagnostics::default());
        file.source.get_or_init(|| decode().ok().map(Arc::new)).clone()
    }
}

impl FileView for Recorder {
    fn find(&self, name: &Path) -> Option<PathBuf> {
        let path = self.shared.find(&self.files, name);
        lock(&self.trace).found.insert(name.to_owned(), path.clone());
        path
    }

    fn read(&self, path: &Path) -> io::Result<Bytes> {
        let file = self.shared.read(&self.files, path)?;
        lock(&self.trace).read.insert(path.to_owned(), file.hash);
        Ok(Bytes::Shared(file.content.clone()))
    }
}

/// Tells apart the trees that are in use at one time.
fn identity(files: &Files) -> usize {
    match files {
        Files::Disk => 0,
        Files::Embedded(files) => files.as_ptr().addr(),
        Files::Viewed(view) => Arc::as_ptr(view).addr(),
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
