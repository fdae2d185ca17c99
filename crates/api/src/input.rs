//! The texts of one run.

use std::fmt;
use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};

use osnova_annotate::Lexicon;
use osnova_annotate::stream::{Notation, Settings, Text, Texts};
use osnova_text::{Alphabet, Diagnostic, Diagnostics, Encoding};
use walkdir::WalkDir;

use crate::Error;
use crate::no_effect::no_effect;

/// Texts to stream through a language or a grammar: strings, files, folders or any reader.
///
/// Files and readers are read as the command line reads them. The encoding is detected and gzip is
/// unpacked, and the name tells XML (`.xml`), JSON Lines (`.jsonl`) and tagged text (`.snt`).
/// Memory does not grow with their length.
pub struct Input<'a> {
    origins: Vec<Origin<'a>>,
    options: InputOptions,
}

enum Origin<'a> {
    Text(&'a str),
    Path(PathBuf),
    Reader(PathBuf, SharedReader<'a>),
}

type SharedReader<'a> = Box<dyn Fn(&mut [u8]) -> io::Result<usize> + Send + Sync + 'a>;

/// How files are read.
#[derive(Clone, Debug, Default)]
pub struct InputOptions {
    /// The encoding, which is detected if it is not given.
    pub encoding: Option<Encoding>,
    /// What the files hold, which their names tell if it is not given.
    pub notation: Option<Notation>,
    /// The field that holds the text in JSON Lines. It implies that notation.
    pub field: Option<String>,
    /// The most threads to use.
    pub threads: Option<NonZeroUsize>,
    /// Is told what share of the files has been read, and 1 at the end.
    pub progress: Option<fn(f64)>,
}

impl InputOptions {
    /// The files and folders at `paths`, or standard input if there is none.
    pub fn read(self, mut paths: Vec<PathBuf>) -> Input<'static> {
        if paths.is_empty() {
            paths.push("-".into());
        }
        Input { options: self, ..Input::paths(paths) }
    }
}

impl<'a> Input<'a> {
    /// Strings, each a text of its own. One call on many uses all cores.
    pub fn texts(texts: impl IntoIterator<Item = &'a str>) -> Self {
        Self::of(texts.into_iter().map(Origin::Text))
    }

    /// Files and folders. A folder stands for all the files under it but the hidden ones, in the order
    /// of their names, and `-` for standard input.
    pub fn paths(paths: impl IntoIterator<Item: Into<PathBuf>>) -> Self {
        Self::of(paths.into_iter().map(|path| Origin::Path(path.into())))
    }

    /// The bytes of `reader`, read as a file called `name` would be.
    pub fn reader(name: impl Into<PathBuf>, reader: impl Read + Send + 'a) -> Self {
        let reader = Mutex::new(reader);
        let read = move |buffer: &mut [u8]| {
            reader.lock().unwrap_or_else(PoisonError::into_inner).read(buffer)
        };
        Self::of([Origin::Reader(name.into(), Box::new(read))])
    }

    /// Names the encoding of files and readers, such as `windows-1250`. A byte-order mark overrules it.
    ///
    /// # Errors
    ///
    /// There is no such encoding.
    pub fn with_encoding(mut self, name: &str) -> Result<Self, Error> {
        self.options.encoding = Some(name.parse().map_err(Error::invalid)?);
        Ok(self)
    }

    /// Reads files and readers as JSON Lines, whose text is in the field `name`. `a.b` leads into an object.
    #[must_use]
    pub fn with_field(mut self, name: &str) -> Self {
        self.options.field = Some(name.to_owned());
        self
    }

    /// Uses at most so many threads, in the place of one for each core. Results do not depend on it.
    #[must_use]
    pub fn with_threads(mut self, threads: NonZeroUsize) -> Self {
        self.options.threads = Some(threads);
        self
    }

    fn of(origins: impl IntoIterator<Item = Origin<'a>>) -> Self {
        Self { origins: origins.into_iter().collect(), options: InputOptions::default() }
    }

    /// Lists the texts. `output` is left out of any folder, since it is about to be written.
    pub(crate) fn open(&self, output: Option<&Path>, diagnostics: &mut Diagnostics) -> Opened<'_> {
        let mut texts = Vec::new();
        for origin in &self.origins {
            match origin {
                Origin::Text(text) => texts.push(Text::Memory(text)),
                Origin::Reader(name, read) => texts.push(Text::Stream { name, read: &**read }),
                Origin::Path(path) if path == Path::new("-") => texts.push(Text::Stdin),
                Origin::Path(path) if path.is_dir() => {
                    texts.extend(files_in(path, output, diagnostics).into_iter().map(Text::File));
                }
                Origin::Path(path) => texts.push(Text::File(path.clone())),
            }
        }
        let InputOptions { encoding, notation, ref field, threads, progress } = self.options;
        let usual = Settings::default();
        let settings = Settings {
            encoding,
            notation: notation.or(field.as_ref().map(|_| Notation::JsonLines)),
            field: field.as_deref().unwrap_or(usual.field),
            threads,
            progress,
            ..usual
        };
        if field.is_some() && settings.notation != Some(Notation::JsonLines) {
            let warning = no_effect("--field", "on input that is not JSON Lines");
            diagnostics.push(warning.with_hint("leave out --input or --field"));
        }
        Opened { texts, settings }
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").finish_non_exhaustive()
    }
}

/// An [`Input`] whose folders have been listed.
pub(crate) struct Opened<'a> {
    pub(crate) texts: Vec<Text<'a>>,
    pub(crate) settings: Settings<'a>,
}

impl<'a> Opened<'a> {
    pub(crate) fn of(text: Text<'a>) -> Self {
        Self { texts: vec![text], settings: Settings::default() }
    }

    /// The texts as they stand, for a job that needs no language.
    pub(crate) fn without_passes(&self) -> Texts<'_> {
        static EMPTY: LazyLock<Lexicon> =
            LazyLock::new(|| Lexicon::new(Alphabet::default(), Vec::new()));
        Texts { texts: &self.texts, lexicon: &EMPTY, steps: &[], settings: self.settings }
    }

    pub(crate) fn notations(&self) -> impl Iterator<Item = Notation> {
        self.texts.iter().map(|text| text.notation(&self.settings))
    }

    /// Whether a result must name its text to be understood.
    pub(crate) fn has_several_texts(&self) -> bool {
        self.texts.len() > 1 || self.notations().any(|notation| notation == Notation::JsonLines)
    }
}

fn files_in(folder: &Path, output: Option<&Path>, diagnostics: &mut Diagnostics) -> Vec<PathBuf> {
    let output = output.and_then(|path| path.canonicalize().ok());
    let is_shown = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let mut files = Vec::new();
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name();
    for entry in walk.into_iter().filter_entry(is_shown) {
        match entry {
            Ok(entry) if !entry.file_type().is_file() => {}
            Ok(entry) if output.is_some() && entry.path().canonicalize().ok() == output => {}
            Ok(entry) => files.push(entry.into_path()),
            Err(error) => {
                let path = error.path().unwrap_or(folder).to_owned();
                diagnostics.push(Diagnostic::io("read", &path, &error.into()));
            }
        }
    }
    if files.is_empty() {
        let error = Diagnostic::error("the folder holds no file").in_file(folder.display(), None);
        diagnostics.push(error.with_hint("hidden files are passed over"));
    }
    files
}
