//! Counting a dictionary's entries, and the uses of each code and character.

use std::collections::{BTreeMap, HashMap, HashSet};

use osnova_lexicon::Codes;
use osnova_text::{Diagnostic, Diagnostics, OrReport, Reported};

use super::DictionaryTask;

/// The counts of one dictionary.
#[derive(Clone, Debug, Default)]
pub struct Statistics {
    /// The number of entries.
    pub entries: usize,
    /// The number of distinct forms.
    pub forms: usize,
    /// How many of the forms are more than one token.
    pub compounds: usize,
    /// The number of distinct lemmas, told apart by their parts of speech too.
    pub lemmas: usize,
    /// How many entries have each part of speech.
    pub parts_of_speech: BTreeMap<String, usize>,
    /// How many entries have each marker. One with a value counts by its name.
    pub markers: BTreeMap<String, usize>,
    /// How many entries have each inflection code.
    pub inflections: BTreeMap<String, usize>,
    /// How often each character occurs in the forms.
    pub characters: BTreeMap<char, usize>,
}

impl DictionaryTask {
    /// Reads through the dictionary, and counts.
    pub fn statistics(&self, diagnostics: &mut Diagnostics) -> Result<Statistics, Reported> {
        let dictionary = self.settings.dictionary(&self.path, diagnostics)?;
        let mut counts = Statistics::default();
        let mut lemmas = HashSet::new();
        let mut by_codes = HashMap::<String, usize>::new();
        for found in dictionary.forms() {
            let (form, node) = found
                .map_err(|error| Diagnostic::io("read", &self.path, &error))
                .or_report(diagnostics)?;
            counts.forms += 1;
            counts.compounds += usize::from(
                form.chars().nth(1).is_some() && !form.chars().all(char::is_alphabetic),
            );
            form.chars().for_each(|c| *counts.characters.entry(c).or_default() += 1);
            for entry in dictionary.entries(node, &form) {
                lemmas.insert((entry.lemma.to_string(), entry.codes().pos().into_owned()));
                *by_codes.entry(entry.codes.into_owned()).or_default() += 1;
            }
        }
        counts.lemmas = lemmas.len();
        for (codes, count) in by_codes {
            let codes = Codes(&codes);
            counts.entries += count;
            *counts.parts_of_speech.entry(codes.pos().into_owned()).or_default() += count;
            for marker in codes.labels().skip(1) {
                let name = marker.split_inclusive('=').next().unwrap_or_default();
                *counts.markers.entry(name.to_owned()).or_default() += count;
            }
            for code in codes.inflections() {
                *counts.inflections.entry(code.into_owned()).or_default() += count;
            }
        }
        Ok(counts)
    }
}
