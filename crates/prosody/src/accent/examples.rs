//! Accented words to learn from, and to score a model on.

use std::collections::{BTreeMap, BTreeSet};

use osnova_annotate::Lexicon;
use osnova_text::table::Table;
use osnova_text::{Diagnostics, Fault, Source};

use super::Model;
use crate::marks::ACCENT;
use crate::{Marks, Rules, Word};

/// A larger dictionary is sampled, when a model is learned from it at the start of a run.
const MAX_FROM_DICTIONARIES: usize = 2_000;

/// The words of a table with the columns `plain` and `accented`. A bad row is reported, and costs only itself.
pub fn read_examples(source: &Source, marks: &Marks, diagnostics: &mut Diagnostics) -> Vec<Word> {
    let table =
        Table::with_columns(source, &["plain", "accented"]).map_err(|fault| source.error(fault));
    let Some(table) = diagnostics.ok(table) else { return Vec::new() };
    let [plain, accented] =
        ["plain", "accented"].map(|name| table.column(&[name]).unwrap_or_default());
    let read = table.rows.map(|row| {
        let word = marks.read(row.cell(accented));
        let fault = || {
            Fault::new(
                row.text,
                "the two columns have different words",
                "`accented` is `plain` with marks",
            )
        };
        (word.bare() == marks.read(row.cell(plain)).bare())
            .then_some(word)
            .ok_or_else(|| source.error(fault()))
    });
    read.filter_map(|word| diagnostics.ok(word)).collect()
}

/// The accented forms of `lexicon`, or an even sample of them.
pub fn examples_of_dictionaries(lexicon: &Lexicon, marks: &Marks) -> Vec<Word> {
    let mut forms = BTreeSet::new();
    for dictionary in lexicon.dictionaries() {
        // A damaged dictionary is reported when a word is looked up.
        _ = dictionary.for_all_entries(|entry| {
            forms.extend(entry.codes().attribute(ACCENT).map(String::from));
            Ok(())
        });
    }
    forms
        .iter()
        .step_by(forms.len() / MAX_FROM_DICTIONARIES + 1)
        .map(|form| marks.read(form))
        .collect()
}

/// How many distinct words there are, and in how many the model has each thing right by some listed reading.
#[derive(Debug, Default)]
#[allow(missing_docs, reason = "the fields are those counts")]
pub struct Score {
    pub words: usize,
    pub place: usize,
    pub kind: usize,
    pub both: usize,
    pub with_length: usize,
}

impl Score {
    /// Accents each of `examples` anew.
    pub fn of(model: &Model, examples: &[Word], rules: &Rules) -> Self {
        let mut readings = BTreeMap::<_, Vec<_>>::new();
        let mut score = Self::default();
        examples.iter().for_each(|word| readings.entry(word.plain()).or_default().push(word));
        for listed in readings.values() {
            let guess = model.predict(listed[0], rules).unwrap_or_default();
            let Some((place, kind)) = rules.settings.marks.accents(&guess).next() else { continue };
            let accents = || listed.iter().flat_map(|word| rules.settings.marks.accents(word));
            score.place += usize::from(accents().any(|right| right.0 == place));
            score.kind += usize::from(accents().any(|right| right.1 == kind));
            score.both += usize::from(accents().any(|right| right == (place, kind)));
            score.with_length += usize::from(listed.contains(&&guess));
        }
        Self { words: readings.len(), ..score }
    }
}
