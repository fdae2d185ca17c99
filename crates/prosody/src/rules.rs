//! The definitions of a language's script of prosody.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use osnova_calculus::Compiler;
use osnova_fsm::{Limit, Relation, Rewrite};
use osnova_text::{Diagnostic, Diagnostics, Files, Reported, Reporter, composed};
use rustc_hash::FxHashMap;

use crate::{Settings, Word};

/// Writes [`BORDER`] between syllables.
const SYLLABLES: &str = "Syllables";
/// Writes [`DOT`] after each letter that can take an accent.
const NUCLEI: &str = "Nuclei";
/// Accepts the words whose marks are well placed.
const PLACEMENT: &str = "Placement";
const IPA: &str = "Ipa";
const BORDER: char = '=';
const DOT: char = '•';

/// A language's settings, and the definitions of its script.
pub struct Rules {
    /// The table `[prosody]` of the language's manifest.
    pub settings: Settings,
    definitions: FxHashMap<String, (Arc<Relation>, OnceLock<Rewrite>)>,
}

impl Rules {
    /// Runs the script at `path`.
    pub fn compile(
        settings: Settings,
        files: &Files,
        path: &Path,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        diagnostics.strictly(|diagnostics| {
            let mut compiler = Compiler::new(files, Limit::default(), diagnostics);
            // After a fault, the definitions that are missing are still named.
            _ = compiler.open(path, None);
            let named = compiler.definitions().map(|(name, network)| {
                (name.to_owned(), (network.relation.clone(), OnceLock::new()))
            });
            let definitions = FxHashMap::from_iter(named);
            for name in [SYLLABLES, NUCLEI, PLACEMENT, IPA]
                .into_iter()
                .filter(|name| !definitions.contains_key(*name))
            {
                let error = Diagnostic::error(format!("the script does not define `{name}`"))
                    .in_file(path.display(), None);
                diagnostics.push(error.with_hint("see grammars/hr/prosody.xfst"));
            }
            Self { settings, definitions }
        })
    }

    /// The one output of the definition `name`, if there is such a one.
    pub(crate) fn apply(&self, name: &str, text: &str) -> Option<String> {
        let (relation, rewrite) = self.definitions.get(name)?;
        rewrite.get_or_init(|| Rewrite::new(name, relation)).apply(text)
    }

    /// How many letters come before each `sign` that the definition `name` writes into `word`.
    fn places(&self, name: &str, sign: char, word: &Word) -> Vec<usize> {
        let signed = self.apply(name, &word.bare().plain()).unwrap_or_default();
        let places = signed.chars().enumerate().filter(|&(_, c)| c == sign).zip(0..);
        places
            .map(|((at, _), before)| at - before)
            .filter(|at| (1..=word.0.len()).contains(at))
            .collect()
    }

    /// The indices of the letters that can take an accent.
    pub(crate) fn nuclei(&self, word: &Word) -> Vec<usize> {
        self.places(NUCLEI, DOT, word).into_iter().map(|after| after - 1).collect()
    }

    /// The syllables of `word`, with their marks. A word such as `s` has none.
    pub fn syllables(&self, word: &Word) -> Vec<Word> {
        let mut ends = self.places(SYLLABLES, BORDER, word);
        if !ends.is_empty() || !self.nuclei(word).is_empty() {
            ends.push(word.0.len());
        }
        let mut syllables = Vec::with_capacity(ends.len());
        let mut start = 0;
        for end in ends {
            syllables.push(Word(word.0[start..end].to_vec()));
            start = end;
        }
        syllables
    }

    /// `word` with `=` between its syllables, and without its marks of length.
    pub fn divided(&self, word: &Word) -> String {
        let mut short = word.clone();
        for (_, mark) in &mut short.0 {
            if *mark == Some(self.settings.marks.length) {
                *mark = None;
            }
        }
        let syllables = Vec::from_iter(self.syllables(&short).iter().map(Word::to_string));
        if syllables.is_empty() { short.to_string() } else { syllables.join("=") }
    }

    pub(crate) fn is_well_placed(&self, word: &Word) -> bool {
        self.apply(PLACEMENT, &word.apart()).is_some()
    }

    /// `word` in the International Phonetic Alphabet.
    pub fn ipa(&self, word: &Word) -> String {
        composed(&self.apply(IPA, &word.apart()).unwrap_or_else(|| word.apart())).into_owned()
    }
}
