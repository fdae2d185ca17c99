//! The alphabet and the dictionaries of a language, with the tables that its texts have warmed up.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use osnova_fsm::Rewrite;
use osnova_lexicon::{Dictionary, Entry};
use osnova_text::Alphabet;

use super::Scan;
use super::phrases::PhraseTables;
use crate::pool::{Lent, Pool, lock};
use crate::vocabulary::{PerVocabulary, Token, Vocabulary, runs};

/// A dictionary's level. Text that has entries at one level gets none from the levels after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    /// The file's name ends in `-`.
    High,
    /// Any other name.
    Normal,
    /// The file's name ends in `+`.
    Low,
}

impl Priority {
    /// The priority that the name of a dictionary's file gives it.
    pub fn of_file(path: &Path) -> Self {
        Self::of_name(&path.file_stem().unwrap_or_default().to_string_lossy())
    }

    /// The priority that a name without its extension gives.
    pub fn of_name(name: &str) -> Self {
        match name.as_bytes().last() {
            Some(b'-') => Self::High,
            Some(b'+') => Self::Low,
            _ => Self::Normal,
        }
    }
}

/// The most words that are kept while the text [churns](Lexicon::churns).
const WORDS_IN_CHURN: usize = 60_000;

/// An alphabet and dictionaries. A clone shares them, and all that has been looked up.
#[derive(Clone)]
pub struct Lexicon {
    alphabet: Arc<Alphabet>,
    /// The dictionaries, in order of priority.
    pub(super) dictionaries: Vec<(Priority, Arc<Dictionary>)>,
    /// The dictionaries that morphological mode consults.
    morphological: Vec<Arc<Dictionary>>,
    /// Whether dictionary graphs give entries too.
    has_graphs: bool,
    /// Brings a word to the script of the dictionaries.
    script: Option<Arc<Rewrite>>,
    pub(super) guesser: Option<Guess>,
    /// Whether a run that spells a known token is that token, whatever surrounds it. Not so if the
    /// alphabet counts a digit or a hyphen as a letter.
    pub(super) trusts_runs: bool,
    /// Whether it lacks some of the dictionaries whose entries the vocabulary keeps.
    pub(super) is_partial: bool,
    pub(super) phrases: Arc<PerVocabulary<PhraseTables>>,
    pub(super) warm: Arc<Warm>,
}

/// What outlives a run.
#[derive(Default)]
pub(super) struct Warm {
    vocabulary: Mutex<Arc<Vocabulary>>,
    /// Whether most tokens of the last piece were new words, as in a word list.
    pub(super) churns: AtomicBool,
    /// Buffers, which all passes share so that their number does not grow with the cascade.
    pub(super) rows: Pool<Vec<Token>>,
    scans: Pool<Scan>,
}

/// Gives readings to a word that no dictionary holds.
pub type Guess = Arc<dyn Fn(&str) -> Vec<Entry<'static>> + Send + Sync>;

impl Lexicon {
    /// Puts the parts together.
    pub fn new(alphabet: Alphabet, dictionaries: Vec<(Priority, Dictionary)>) -> Self {
        let shared = |(priority, dictionary)| (priority, Arc::new(dictionary));
        let mut dictionaries: Vec<_> = dictionaries.into_iter().map(shared).collect();
        dictionaries.sort_by_key(|&(priority, _)| priority);
        let is_odd_letter = |byte| !runs::is_wordlike(byte) && alphabet.is_letter(char::from(byte));
        Self {
            trusts_runs: !(0..0x80).any(is_odd_letter),
            alphabet: Arc::new(alphabet),
            dictionaries,
            morphological: Vec::new(),
            has_graphs: false,
            script: None,
            guesser: None,
            is_partial: false,
            phrases: Arc::default(),
            warm: Arc::default(),
        }
    }

    /// Lets morphological mode consult `dictionaries`.
    pub fn with_morphological(self, dictionaries: Vec<Dictionary>) -> Self {
        Self { morphological: dictionaries.into_iter().map(Arc::new).collect(), ..self }
    }

    /// Says that dictionary graphs will add entries, whose codes cannot be known beforehand.
    pub fn with_graphs(self) -> Self {
        Self { has_graphs: true, ..self }
    }

    /// Says how a word is brought to the script of the dictionaries.
    pub fn with_script(self, script: Rewrite) -> Self {
        Self { script: Some(Arc::new(script)), warm: Arc::default(), ..self }
    }

    /// Lets `guesser` answer for the words that have no entry.
    pub fn with_guesser(self, guesser: Guess) -> Self {
        Self { guesser: Some(guesser), warm: Arc::default(), ..self }
    }

    /// What a dictionary graph sees: the first `count` dictionaries in order of priority, and no guesses.
    pub fn first(&self, count: usize) -> Self {
        if count == self.dictionaries.len() && self.guesser.is_none() {
            return self.clone();
        }
        Self {
            dictionaries: self.dictionaries[..count].to_vec(),
            guesser: None,
            is_partial: true,
            phrases: Arc::default(),
            ..self.clone()
        }
    }

    /// The alphabet.
    #[inline]
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The dictionaries.
    pub fn dictionaries(&self) -> impl Iterator<Item = &Dictionary> {
        self.dictionaries.iter().map(|(_, dictionary)| &**dictionary)
    }

    /// What brings a word to the script of the dictionaries.
    pub fn script(&self) -> Option<&Rewrite> {
        self.script.as_deref()
    }

    /// Whether there is no dictionary.
    pub fn is_empty(&self) -> bool {
        self.dictionaries.is_empty() && self.morphological.is_empty() && !self.has_graphs
    }

    /// Whether some entry has this part of speech or marker.
    pub fn has_label(&self, label: &str) -> bool {
        let morphological = self.morphological.iter().map(Arc::as_ref);
        self.dictionaries().chain(morphological).any(|dictionary| dictionary.has_label(label))
    }

    pub(crate) fn morphological(&self) -> &[Arc<Dictionary>] {
        &self.morphological
    }

    pub(crate) fn has_graphs(&self) -> bool {
        self.has_graphs
    }

    /// The vocabulary for the next piece: the one so far, or a new one if that is full.
    pub(super) fn vocabulary(&self) -> Arc<Vocabulary> {
        let mut current = lock(&self.warm.vocabulary);
        if current.is_full() || self.churns() && current.len() > WORDS_IN_CHURN {
            *current = Arc::default();
        }
        current.clone()
    }

    /// Whether the text brings mostly new words. Keeping those gains nothing, and they take much memory.
    pub(crate) fn churns(&self) -> bool {
        self.warm.churns.load(Ordering::Relaxed)
    }

    /// Starts a new vocabulary, as when the old one is full. It is for tests, since no result may show it.
    pub fn forget_words(&self) {
        *lock(&self.warm.vocabulary) = Arc::default();
    }

    pub(crate) fn lend_scan(&self) -> Lent<'_, Scan> {
        self.warm.scans.lend(Scan::default)
    }
}
