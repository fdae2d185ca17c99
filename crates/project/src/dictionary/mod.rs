//! Opening a dictionary of any kind, and compiling sources.

mod check;
mod import;
mod parts;
mod propose;
mod source;

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

pub use check::{Checks, check_dictionary};
pub use import::{Foreign, TableOptions, read_rows};
use osnova_lexicon::{Batch, Dictionary, SourceKind, compile};
use osnova_prosody::Marks;
use osnova_text::{
    Alphabet, Diagnostic, Diagnostics, Encoding, OrReport, Reported, Reporter, Severity,
};
pub use parts::Part;
pub use propose::{ClassProposal, Proposer};
pub use source::Entries;

use crate::Location;

/// Fewer entries than this compile about as fast as a cached file opens.
const MIN_CACHED_ENTRIES: usize = 50;

/// What the user says about dictionary sources. Whatever is not said is detected.
#[derive(Clone, Debug, Default)]
pub struct SourceOptions {
    /// The notation.
    pub kind: Option<SourceKind>,
    /// The encoding.
    pub encoding: Option<Encoding>,
    /// Folders of graphs, and files of rules.
    pub paradigms: Vec<PathBuf>,
    /// Says which lemmas are compounds.
    pub alphabet: Alphabet,
    /// Whether the parts of a NooJ compound inflect freely.
    pub lacks_agreement: bool,
    /// The accents that are taken off forms and lemmas, so that a plain text finds them.
    pub marks: Option<Marks>,
    /// Hears which share of a source has been read.
    pub progress: Option<fn(f64)>,
}

/// Opens a compiled dictionary, or compiles a source unless the cache has it. The bad lines of a
/// source are reported, and the rest is used.
pub fn open_dictionary(
    location: &Location,
    options: &SourceOptions,
    diagnostics: &mut Diagnostics,
) -> Result<Dictionary, Diagnostic> {
    let (entries, on_opening) =
        diagnostics.watch(|diagnostics| Entries::open(location, options, diagnostics));
    let mut entries = Box::new(entries?);
    if options.marks.is_none() {
        match entries.into_compiled() {
            Ok(dictionary) => return Ok(dictionary),
            Err(source) => entries = source,
        }
    }
    let cache = entries.cache(options)?;
    if let Some(dictionary) = cache.as_ref().and_then(|cache| cache.open()) {
        return Ok(dictionary);
    }
    let batches = Mutex::default();
    let (added, on_reading) = diagnostics
        .watch(|diagnostics| add_entries(&entries, options.marks.as_ref(), &batches, diagnostics));
    added?;
    let batches: Vec<Batch> = batches.into_inner().unwrap_or_else(PoisonError::into_inner);
    // A source with something to say is compiled every time, so that it says it every time.
    let is_quiet = on_reading.is_none() && on_opening != Some(Severity::Error);
    let is_large = batches.iter().map(Batch::entry_count).sum::<usize>() >= MIN_CACHED_ENTRIES;
    let file = compile(batches)?;
    if let Some(cache) = cache.filter(|_| is_quiet && is_large) {
        cache.store(&file);
    }
    Dictionary::from_compiled(file)
}

/// The `.osn` file for all of `sources`, without their bad lines. It fails if some source cannot be read at all.
pub fn compile_dictionary(
    sources: impl IntoIterator<Item: FnOnce(&mut Diagnostics) -> Result<Entries, Diagnostic>>,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<u8>, Reported> {
    let batches = Mutex::default();
    let mut all_read = Ok(());
    for open in sources {
        let added = open(diagnostics)
            .and_then(|entries| add_entries(&entries, None, &batches, diagnostics));
        all_read = all_read.and(added.or_report(diagnostics));
    }
    all_read?;
    let batches = batches.into_inner().unwrap_or_else(PoisonError::into_inner);
    compile(batches).or_report(diagnostics)
}

/// A thread borrows a batch for each part, so there are no more batches than threads.
fn add_entries(
    entries: &Entries,
    marks: Option<&Marks>,
    batches: &Mutex<Vec<Batch>>,
    diagnostics: &mut Diagnostics,
) -> Result<(), Diagnostic> {
    let pool = || batches.lock().unwrap_or_else(PoisonError::into_inner);
    let add = |part: Part<'_>, faults: &mut Diagnostics| {
        let mut batch = pool().pop().unwrap_or_default();
        part.read(faults, &mut |listed| {
            listed.for_each_spelling(|entry| {
                batch.add(
                    marks
                        .and_then(|marks| marks.by_plain_spelling(entry))
                        .as_ref()
                        .unwrap_or(entry),
                )
            })
        });
        pool().push(batch);
    };
    entries.for_each_part(diagnostics, add, |()| true)
}
