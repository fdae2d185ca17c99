//! Listing a dictionary's entries: all, those that meet a query, or those that another one lacks.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use osnova_annotate::Lexicon;
use osnova_annotate::stream::Completion;
use osnova_lexicon::{Dictionary, Entry, Mask, Node, delaf};
use osnova_project::{Location, open_dictionary};
use osnova_text::{Diagnostic, Diagnostics, OrReport, Reported, Source, composed};

use super::DictionaryTask;
use crate::internal::{Recipe, SourceSettings, output};

impl DictionaryTask {
    /// Prints every entry as a DELAF line, or with the uneven escapes of Unitex's Uncompress.
    pub fn dump(&self, as_unitex: bool, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let dictionary = self.settings.dictionary(&self.path, diagnostics)?;
        print(&self.path, self.output.as_deref(), diagnostics, |mut out| {
            dictionary.dump(as_unitex, &mut out)
        })
    }

    /// Prints the readings that only this dictionary has after `-`, and those that only `new` has after `+`.
    pub fn diff(&self, new: &Path, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let (locations, options) =
            self.settings.prepare(&[(&self.path).into(), new.into()], diagnostics)?;
        let old = open_dictionary(&locations[0], &options, diagnostics).or_report(diagnostics);
        let new = open_dictionary(&locations[1], &options, diagnostics).or_report(diagnostics)?;
        let old = old?;
        print(&self.path, self.output.as_deref(), diagnostics, |out| differences([&old, &new], out))
    }
}

/// The conditions that an entry must all meet.
#[derive(Clone, Debug)]
pub struct Query {
    /// The form, exactly.
    pub form: Option<String>,
    /// The lemma, exactly.
    pub lemma: Option<String>,
    /// How the form ends.
    pub ending: Option<String>,
    /// A mask, with or without its brackets.
    pub mask: Option<String>,
}

/// The dictionaries that a [`Query`] goes through.
#[derive(Clone, Debug)]
pub enum Searched {
    /// One file.
    Dictionary(PathBuf),
    /// All the word lists of the language with this code or folder.
    Language(PathBuf),
}

impl Query {
    /// Prints the entries that meet the query.
    pub fn print(
        &self,
        searched: Searched,
        sources: SourceSettings,
        output: Option<&Path>,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let (name, recipe) = match searched {
            Searched::Language(name) => (name.clone(), Recipe::of(name)),
            Searched::Dictionary(path) => {
                // A dictionary graph has no list to search, and is refused here.
                if Location::on_disk(&path).is_grammar() {
                    sources.entries(&path, diagnostics)?;
                }
                (path.clone(), Recipe { dictionaries: vec![path.into()], ..Recipe::default() })
            }
        };
        let language = Recipe { sources, ..recipe }.load_lexicon(diagnostics)?;
        let lexicon = language.lexicon();
        let mask = self.mask.as_ref().map(|mask| mask_of(&Source::new("--mask", mask), lexicon));
        let mask = mask.transpose().or_report(diagnostics)?;
        let [form, lemma, ending] =
            [&self.form, &self.lemma, &self.ending].map(|text| text.as_deref().map(composed));
        let is_wanted = |entry: &Entry<'_>| {
            form.as_ref().is_none_or(|form| *form == composed(&entry.form))
                && lemma.as_ref().is_none_or(|lemma| *lemma == composed(&entry.lemma))
                && ending.as_ref().is_none_or(|ending| composed(&entry.form).ends_with(&**ending))
                && mask.as_ref().is_none_or(|mask| mask.matches(entry))
        };
        print(&name, output, diagnostics, |out| {
            lexicon.dictionaries().try_for_each(|dictionary| {
                dictionary.for_all_entries(|entry| {
                    if is_wanted(&entry) { writeln!(out, "{}", line(&entry)) } else { Ok(()) }
                })
            })
        })
    }
}

/// The mask that is all of `source`. A bare word that is no code of `lexicon` is a lemma.
pub(crate) fn mask_of(source: &Source, lexicon: &Lexicon) -> Result<Mask, Diagnostic> {
    let text = source.text().trim_start_matches('<').trim_end_matches('>');
    let mask = Mask::parse(text).map_err(|fault| source.error(fault))?;
    let lemma = mask.bare_word().filter(|word| !lexicon.has_label(word)).map(Mask::of_lemma);
    Ok(lemma.unwrap_or(mask))
}

/// Prints what `produce` makes of the dictionary at `path`, which may turn out to be damaged on the way.
fn print(
    path: &Path,
    output: Option<&Path>,
    diagnostics: &mut Diagnostics,
    produce: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Reported> {
    output::write(output, diagnostics, |out, diagnostics| match produce(out) {
        Err(error) if error.kind() == io::ErrorKind::InvalidData => {
            diagnostics.push(Diagnostic::io("read", path, &error));
            Ok(Completion::Partial)
        }
        written => written.map(|()| Completion::Whole),
    })
}

/// A merge: both dictionaries list their forms in one order, so they are read side by side.
fn differences(dictionaries: [&Dictionary; 2], out: &mut dyn Write) -> io::Result<()> {
    let mut forms = dictionaries.map(Dictionary::forms);
    let mut next: [Option<(String, Node)>; 2] =
        [forms[0].next().transpose()?, forms[1].next().transpose()?];
    while let Some(form) = next.iter().flatten().map(|(form, _)| form).min().cloned() {
        let mut readings = [BTreeSet::new(), BTreeSet::new()];
        for side in 0..2 {
            if let Some((_, node)) = next[side].take_if(|(own, _)| *own == form) {
                for entry in dictionaries[side].entries(node, &form) {
                    readings[side].extend(
                        entry
                            .codes()
                            .readings()
                            .map(|codes| line(&Entry { codes, ..entry.clone() })),
                    );
                }
                next[side] = forms[side].next().transpose()?;
            }
        }
        readings[0].difference(&readings[1]).try_for_each(|line| writeln!(out, "- {line}"))?;
        readings[1].difference(&readings[0]).try_for_each(|line| writeln!(out, "+ {line}"))?;
    }
    Ok(())
}

fn line(entry: &Entry<'_>) -> String {
    let mut line = String::new();
    delaf::write_entry(entry, &mut line);
    line
}
