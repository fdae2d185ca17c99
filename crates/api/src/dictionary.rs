//! A compiled dictionary, and inflecting the sources that it is made from.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use osnova_annotate::{Lexicon, Priority};
use osnova_project::{Entries, Part, compile_dictionary, open_dictionary};
use osnova_text::{Alphabet, AtomicFile, Diagnostics, OrReport};
use xxhash_rust::xxh3::xxh3_64;

use crate::error::{attempt, damaged};
use crate::sources::SourceSettings;
use crate::{Diagnostic, Entry, Error, Resource, Results};

/// A compiled dictionary: a minimal automaton of forms, each with its entries. It is cheap to clone, and
/// can be shared between threads. A reference to it serves as a [`Resource`] of a language.
///
/// ```
/// # use osnova_api as osnova;
/// use osnova::{Dictionary, Entry, Language};
///
/// let words = Dictionary::from_entries([Entry::new("mice", "mouse", "N:p")?, "mouse,.N:s".parse()?])?;
/// assert_eq!(words.lookup("Mice")[0].lemma(), "mouse");
/// assert_eq!(words.entries().count(), 2);
///
/// let english = Language::builder().dictionary(&words).build()?;
/// assert_eq!(english.expand("mice")?.into_vec(), ["mice", "mouse"]);
/// # Ok::<(), osnova::Error>(())
/// ```
#[derive(Clone)]
pub struct Dictionary {
    /// It holds this one dictionary, and knows how a text's capitals match it.
    lexicon: Arc<Lexicon>,
    /// The file that it was opened from, which stands for it if it is Unitex's.
    origin: Resource,
    warnings: Arc<[Diagnostic]>,
}

/// Inflects or compiles the sources of dictionaries: DELAS, DELAC, DELAF and NooJ's.
///
/// ```
/// # use osnova_api as osnova;
/// use osnova::{Dictionary, Resource};
///
/// let nouns = Dictionary::builder()
///     .source(Resource::text("nouns.dic", "city,N2"))
///     .paradigms(Resource::text("nouns.rules", "N2 = <E>/s | <B>ies/p ;"));
///
/// let lines: Vec<String> = nouns.inflect()?.iter().map(|entry| entry.to_string()).collect();
/// assert_eq!(lines, ["city,.N:s", "cities,city.N:p"]);
/// assert_eq!(nouns.compile()?.lookup("cities")[0].lemma(), "city");
/// # Ok::<(), osnova::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct DictionaryBuilder {
    sources: Vec<Resource>,
    settings: SourceSettings,
}

impl DictionaryBuilder {
    /// Adds a source, whose notation is told from its lines, or a compiled dictionary.
    pub fn source(mut self, source: impl Into<Resource>) -> Self {
        self.sources.push(source.into());
        self
    }

    /// Adds a folder of inflection graphs, or a file of rules. Without any, they are sought beside each
    /// source and in `../Inflection`.
    pub fn paradigms(mut self, paradigms: impl Into<Resource>) -> Self {
        self.settings.paradigms.push(paradigms.into());
        self
    }

    /// Sets a Unitex alphabet, which says where the words of a compound end and which capitals match.
    pub fn alphabet(mut self, alphabet: impl Into<Resource>) -> Self {
        self.settings.alphabet = Some(alphabet.into());
        self
    }

    /// Every form of every lemma, in the order of the sources' lines: from DELAS to DELAF.
    ///
    /// # Errors
    ///
    /// Every fault in the sources and their paradigms.
    pub fn inflect(&self) -> Result<Results<Entry>, Error> {
        let inflect = |part: Part<'_>, faults: &mut Diagnostics| {
            let mut forms = Vec::new();
            part.read(faults, &mut |listed| {
                listed.for_each_spelling(|entry| forms.push(Entry::of(entry.clone())));
            });
            forms
        };
        let inflected = attempt(|diagnostics| {
            let (locations, options) = self.settings.prepare(&self.sources, diagnostics)?;
            let mut all = Vec::new();
            for location in &locations {
                let keep = |forms| {
                    all.extend(forms);
                    true
                };
                let read = Entries::open(location, &options, diagnostics)
                    .and_then(|entries| entries.for_each_part(diagnostics, inflect, keep));
                diagnostics.ok(read);
            }
            Ok(all)
        });
        inflected.map(Results::new)
    }

    /// Inflects the sources, and compiles them into one dictionary.
    ///
    /// # Errors
    ///
    /// Every fault in the sources and their paradigms.
    pub fn compile(&self) -> Result<Dictionary, Error> {
        let (dictionary, warnings) = attempt(|diagnostics| {
            let (locations, options) = self.settings.prepare(&self.sources, diagnostics)?;
            let dictionary = match &locations[..] {
                // One source may be compiled already, or in the cache.
                [only] => open_dictionary(only, &options, diagnostics),
                _ => osnova_lexicon::Dictionary::from_compiled(
                    self.settings.compile(&self.sources, diagnostics)?,
                ),
            };
            let origin = self.sources.first().cloned().unwrap_or_else(|| "".into());
            Ok(Dictionary::new(dictionary.or_report(diagnostics)?, options.alphabet, origin))
        })?;
        Ok(Dictionary { warnings: warnings.into(), ..dictionary })
    }
}

impl Dictionary {
    /// Opens an `.osn` or a Unitex `.bin`, or compiles a source.
    ///
    /// # Errors
    ///
    /// Every fault in the file.
    pub fn open(file: impl Into<Resource>) -> Result<Self, Error> {
        Self::builder().source(file).compile()
    }

    /// A builder with no source yet.
    pub fn builder() -> DictionaryBuilder {
        DictionaryBuilder::default()
    }

    /// Compiles `entries`, which may come in any order.
    ///
    /// # Errors
    ///
    /// They pass one of the limits in `docs/limits.md`.
    pub fn from_entries(entries: impl IntoIterator<Item = Entry>) -> Result<Self, Error> {
        let name = Path::new("entries");
        let entries = Entries::in_memory(name, entries.into_iter().map(|entry| entry.0).collect());
        let open = |_: &mut Diagnostics| Ok(entries);
        let (file, _) = attempt(|diagnostics| compile_dictionary([open], diagnostics))?;
        let dictionary = osnova_lexicon::Dictionary::from_compiled(file).map_err(Error::of)?;
        Ok(Self::new(dictionary, Alphabet::default(), name.into()))
    }

    fn new(dictionary: osnova_lexicon::Dictionary, alphabet: Alphabet, origin: Resource) -> Self {
        let lexicon = Lexicon::new(alphabet, vec![(Priority::Normal, dictionary)]);
        Self { lexicon: Arc::new(lexicon), origin, warnings: Arc::default() }
    }

    /// What was doubtful in its sources.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The entries that a word, or several, would get in a text. A capital in `text` matches a small
    /// letter of an entry, but not the reverse.
    pub fn lookup(&self, text: &str) -> Vec<Entry> {
        self.lexicon.listed(text).0.into_iter().map(Entry::of).collect()
    }

    /// Every entry, in the order of the forms' characters. An error means that the file is damaged.
    pub fn entries(&self) -> impl Iterator<Item = Result<Entry, Error>> {
        self.lexicon.dictionaries().flat_map(|dictionary| {
            dictionary.forms().flat_map(move |found| match found {
                Ok((form, node)) => {
                    dictionary.entries(node, &form).into_iter().map(Entry::of).map(Ok).collect()
                }
                Err(error) => vec![Err(Error::of(damaged(error)))],
            })
        })
    }

    /// Writes an `.osn` file. An old file at `path` stays until the new one is whole.
    ///
    /// # Errors
    ///
    /// The file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let Some(file) = self.as_osn() else {
            return Self::from_entries(self.entries().collect::<Result<Vec<_>, _>>()?)?.save(path);
        };
        AtomicFile::replace(path, file)
            .map_err(|error| Error::of(osnova_text::Diagnostic::io("write", path, &error)))
    }

    fn as_osn(&self) -> Option<&[u8]> {
        self.lexicon.dictionaries().next()?.as_osn()
    }
}

impl From<&Dictionary> for Resource {
    fn from(dictionary: &Dictionary) -> Self {
        match dictionary.as_osn() {
            // Resources of one builder differ in their names.
            Some(file) => Self::bytes(format!("dictionary_{:016x}.osn", xxh3_64(file)), file),
            None => dictionary.origin.clone(),
        }
    }
}

impl fmt::Debug for Dictionary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dictionary").finish_non_exhaustive()
    }
}
