//! Opening the file of a dictionary, whatever its kind.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use osnova_lexicon::{Dictionary, Entry, SourceKind};
use osnova_morph::{Delas, NoojDictionary, Settings};
use osnova_text::{Diagnostic, Diagnostics, Encoding, Files, LineReader, Severity, Source};

use super::SourceOptions;
use crate::Location;
use crate::cache::Cache;

/// A DELAF larger than this is not held in memory.
const MAX_HELD_BYTES: usize = 16 * 1024 * 1024;

/// A dictionary of any kind, ready to be read.
pub struct Entries {
    pub(super) content: Content,
    pub(super) path: PathBuf,
    pub(super) progress: Option<fn(f64)>,
}

pub(super) enum Content {
    Delaf(Source),
    LargeDelaf { encoding: Option<Encoding>, bytes: usize },
    Delas(Box<Delas>),
    Nooj(Box<NoojDictionary>),
    Compiled(Dictionary),
    Imported(Vec<Entry<'static>>),
}

impl Entries {
    /// Opens the file, and those that it needs.
    pub fn open(
        location: &Location,
        options: &SourceOptions,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let entries = Self::open_unchecked(location, options, diagnostics)?;
        let source = match &entries.content {
            Content::Delaf(source) => Some(source),
            Content::Delas(dictionary) => Some(dictionary.source()),
            Content::Nooj(dictionary) => Some(dictionary.source()),
            _ => None,
        };
        diagnostics.extend(source.and_then(|source| source.lookalike(headword)));
        Ok(entries)
    }

    /// Like [`Self::open`], but with no search for look-alike characters, for whoever checks each word.
    pub(super) fn open_unchecked(
        location: &Location,
        options: &SourceOptions,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let content = Content::open(location, options, diagnostics)?;
        Ok(Self { content, path: location.path.clone(), progress: options.progress })
    }

    /// Stops telling how far it has been read.
    pub fn hide_progress(&mut self) {
        self.progress = None;
    }

    pub(super) fn into_compiled(self) -> Result<Dictionary, Box<Self>> {
        match self.content {
            Content::Compiled(dictionary) => Ok(dictionary),
            _ => Err(Box::new(self)),
        }
    }

    /// The place in the cache for all that the entries depend on.
    pub(super) fn cache(&self, options: &SourceOptions) -> Result<Option<Cache>, Diagnostic> {
        let (file, setting);
        let marks = format!("{:?}", options.marks);
        let mut parts: Vec<&[u8]> = match &self.content {
            Content::Delaf(source) => vec![b"delaf", source.text().as_bytes()],
            Content::LargeDelaf { encoding, .. } => {
                file = Files::Disk.bytes(&self.path)?;
                setting = format!("{encoding:?}");
                vec![b"large delaf", setting.as_bytes(), &file]
            }
            Content::Delas(dictionary) if !dictionary.is_self_contained() => return Ok(None),
            Content::Delas(dictionary) => {
                setting = dictionary
                    .source()
                    .text()
                    .chars()
                    .filter(|&c| !options.alphabet.is_letter(c))
                    .collect();
                ["delas", &setting]
                    .into_iter()
                    .chain(dictionary.texts())
                    .map(str::as_bytes)
                    .collect()
            }
            Content::Nooj(dictionary) if !dictionary.is_self_contained() => return Ok(None),
            Content::Nooj(dictionary) => {
                ["nooj"].into_iter().chain(dictionary.texts()).map(str::as_bytes).collect()
            }
            Content::Compiled(dictionary) if dictionary.as_osn().is_some() => {
                Vec::from_iter(dictionary.as_osn())
            }
            Content::Compiled(_) | Content::Imported(_) => return Ok(None),
        };
        parts.push(marks.as_bytes());
        Ok(Cache::for_parts(parts))
    }
}

impl Content {
    fn open(
        Location { files, path }: &Location,
        options: &SourceOptions,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let bytes = files.bytes(path)?;
        if Dictionary::is_compiled(path, &bytes) {
            return Dictionary::open(files, path, bytes, diagnostics).map(Self::Compiled);
        }
        let is_graph = |extension: &OsStr| {
            ["fst2", "grf"].iter().any(|graph| extension.eq_ignore_ascii_case(graph))
        };
        if path.extension().is_some_and(is_graph) {
            return Err(Diagnostic::error(
                "a dictionary graph is not supported here: it has no list of entries",
            )
            .in_file(path.display(), None)
            .with_hint("give it with -d to a command that reads a text"));
        }
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("inf")) {
            return Err(Diagnostic::error("an .inf holds only the codes of a dictionary")
                .in_file(path.display(), None)
                .with_hint("name the .bin beside it"));
        }
        if bytes.len() > MAX_HELD_BYTES && path.is_file() && begins_as_delaf(path, options) {
            return Ok(Self::LargeDelaf { encoding: options.encoding, bytes: bytes.len() });
        }
        let source = Source::decode(path, &bytes, options.encoding, diagnostics)?;
        if source.text().trim().is_empty() {
            let warning = Diagnostic::new(Severity::Warning, "the dictionary is empty");
            diagnostics
                .push(warning.in_file(path.display(), None).with_hint("check that it was saved"));
        }
        if let Some(absent) =
            options.paradigms.iter().find(|path| !path.exists() && !files.exists(path))
        {
            return Err(Diagnostic::io("read", absent, &std::io::ErrorKind::NotFound.into()));
        }
        // What the user says of sources is not meant for the built-in ones.
        let is_built_in = matches!(files, Files::Embedded(_));
        let paradigms = if is_built_in { &[] } else { &options.paradigms[..] };
        let kind = options.kind.filter(|_| !is_built_in);
        let settings = Settings {
            files,
            paradigms,
            alphabet: &options.alphabet,
            has_agreement: !options.lacks_agreement,
        };
        Ok(match kind.unwrap_or_else(|| SourceKind::detect(source.text(), !paradigms.is_empty())) {
            SourceKind::Delaf => Self::Delaf(source),
            SourceKind::Delas => Self::Delas(Delas::load(source, settings, diagnostics).into()),
            SourceKind::Nooj => {
                Self::Nooj(NoojDictionary::load(source, settings, diagnostics).into())
            }
        })
    }
}

fn begins_as_delaf(path: &Path, options: &SourceOptions) -> bool {
    let first_lines = || {
        LineReader::open(path, options.encoding, false)
            .next_lines(&mut Diagnostics::default())
            .ok()
            .flatten()
    };
    options.kind.or_else(|| Some(SourceKind::detect(&first_lines()?, false)))
        == Some(SourceKind::Delaf)
}

/// The form or lemma with which a line begins. Codes may mix scripts on purpose.
fn headword(line: &str) -> &str {
    line.split([',', '#', '/']).next().unwrap_or_default()
}
