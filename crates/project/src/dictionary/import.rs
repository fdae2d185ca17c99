//! Lexicons in other projects' formats.

use std::path::Path;

use osnova_calculus::{Compiler, Notation};
use osnova_fsm::Limit;
use osnova_lexicon::exchange::{self, Columns, Triple};
use osnova_lexicon::{Codes, Entry, MAX_FORM_BYTES, TagScheme};
use osnova_morph::NoojDictionary;
use osnova_text::{Diagnostic, Diagnostics, Encoding, Fault, Files, Source};

use super::source::{Content, Entries};

/// The kinds of file that can be imported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foreign {
    /// Rows of a form, a lemma and a tag.
    Table,
    /// A corpus.
    Conllu,
    /// NooJ's inflected forms.
    Nooj,
    /// A finite lexicon whose upper side is a lemma and its tags, each after a `+`.
    Lexc,
}

/// What the user says about a table. Whatever is not said is detected.
#[derive(Clone, Copy, Debug, Default)]
pub struct TableOptions {
    /// The order of the columns.
    pub columns: Option<Columns>,
    /// The notation of the tags.
    pub tags: Option<TagScheme>,
    /// Whether the lemma comes first if nothing else says so.
    pub is_lemma_first: bool,
    /// The encoding.
    pub encoding: Option<Encoding>,
}

impl Foreign {
    /// By the extension of `path`.
    pub fn of(path: &Path) -> Self {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "conllu" => Self::Conllu,
            "dic" => Self::Nooj,
            "lexc" => Self::Lexc,
            _ => Self::Table,
        }
    }
}

/// The rows of a table or a corpus, and the notation of their tags. A bad row is reported and left out.
pub fn read_rows<'a>(
    source: &'a Source,
    is_corpus: bool,
    options: TableOptions,
    diagnostics: &mut Diagnostics,
) -> (Vec<Triple<'a>>, TagScheme) {
    diagnostics.extend(source.lookalike(|line| if is_corpus { "" } else { line }));
    let usual = if options.is_lemma_first { Columns::LEMMA_FIRST } else { Columns::USUAL };
    let mut rows = if is_corpus {
        exchange::read_conllu(source, diagnostics)
    } else {
        exchange::read_table(source, options.columns, usual, diagnostics)
    };
    let sample = rows.iter().step_by(rows.len() / 2000 + 1).map(|row| &*row.tag);
    let scheme = options
        .tags
        .or(is_corpus.then_some(TagScheme::Conllu))
        .unwrap_or_else(|| TagScheme::detect(sample));
    rows.retain(|row| {
        let fault = Codes(&row.tag).fault().filter(|_| scheme == TagScheme::Dela);
        fault
            .map(|fault| {
                diagnostics.push(source.error(Fault::new(
                    row.line,
                    fault.message,
                    "mend the tag, or name its notation with --tags",
                )))
            })
            .is_none()
    });
    if rows.is_empty() && source.text().trim().is_empty() {
        diagnostics.push(source.error(Fault::new(
            source.text(),
            "the file is empty",
            "check that it was saved",
        )));
    }
    (rows, scheme)
}

impl Entries {
    /// Entries that a program has made. `name` stands for their file in messages.
    pub fn in_memory(name: &Path, entries: Vec<Entry<'static>>) -> Self {
        Self { content: Content::Imported(entries), path: name.to_owned(), progress: None }
    }

    /// Reads the file at `path`.
    pub fn import(
        path: &Path,
        kind: Foreign,
        options: TableOptions,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let content = if kind == Foreign::Lexc {
            Content::Imported(lexc(path, diagnostics)?)
        } else {
            let source =
                Source::decode(path, &Files::Disk.bytes(path)?, options.encoding, diagnostics)?;
            if kind == Foreign::Nooj {
                Content::Nooj(NoojDictionary::inflected(source).into())
            } else {
                let (rows, scheme) =
                    read_rows(&source, kind == Foreign::Conllu, options, diagnostics);
                let entry = |row: Triple<'_>| {
                    Entry {
                        codes: scheme.to_codes(&row.tag).into(),
                        form: row.form,
                        lemma: row.lemma,
                    }
                    .into_owned()
                };
                Content::Imported(rows.into_iter().map(entry).collect())
            }
        };
        Ok(Self { content, path: path.to_owned(), progress: None })
    }
}

fn lexc(path: &Path, diagnostics: &mut Diagnostics) -> Result<Vec<Entry<'static>>, Diagnostic> {
    let fault = |message: String, hint: &str| {
        Diagnostic::error(message).with_hint(hint).in_file(path.display(), None)
    };
    let limit = Limit::default();
    let network =
        Compiler::new(&Files::Disk, limit, diagnostics).require(path, Some(Notation::Lexc));
    let network = network
        .map_err(|_| fault("the lexicon is faulty".to_owned(), "mend what is reported above"))?;
    let relation = network
        .relation
        .eliminate_flags(limit)
        .map_err(|cause| fault(cause.to_string(), "use fewer flags"))?;
    if relation.transducer().path_count().is_none_or(|count| count > limit.0 as u128) {
        return Err(fault(
            format!("the lexicon is cyclic, or has over {} words", limit.0),
            "keep it as a transducer, with `fst compile`",
        ));
    }
    let tags: Vec<_> = relation
        .sigma()
        .iter()
        .map(|(_, name)| name)
        .filter(|name| name.len() > 1 && name.starts_with('+'))
        .collect();
    let mut entries = Vec::new();
    for pair in
        relation.pairs(limit).map_err(|cause| fault(cause.to_string(), "check the weights"))?
    {
        let is_tag = |&(at, _): &(usize, &str)| {
            at > 0 && (tags.is_empty() || tags.iter().any(|tag| pair.upper[at..].starts_with(tag)))
        };
        match pair
            .upper
            .match_indices('+')
            .find(is_tag)
            .filter(|_| (1..=MAX_FORM_BYTES).contains(&pair.lower.len()))
        {
            Some((at, _)) => {
                let codes = TagScheme::Conllu.to_codes(&pair.upper[at + 1..].replace('+', "|"));
                entries.push(Entry {
                    lemma: pair.upper[..at].to_owned().into(),
                    form: pair.lower.into(),
                    codes: codes.into(),
                });
            }
            None => diagnostics.push(fault(
                format!("`{}` is not a lemma with tags above a form", pair.upper),
                "an entry needs a part of speech, as in `cat+N`",
            )),
        }
    }
    Ok(entries)
}
