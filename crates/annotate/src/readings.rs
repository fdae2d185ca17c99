//! The entries of each distinct unit, kept whole for the jobs that list them.

use std::sync::{Arc, OnceLock};

use osnova_lexicon::Entry;
use osnova_text::TokenKind;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::Lexicon;
use crate::lookup::{Class, Classify, Scan, Unit};
use crate::stream::Piece;
use crate::vocabulary::WordId;

/// A thread forgets its copies of readings at this size.
const MAX_BYTES: usize = 24 * 1024 * 1024;

/// The entries of one spelling, shared by its occurrences.
#[derive(Debug)]
pub struct Readings {
    /// From the best level of priority that has any.
    pub entries: Vec<Entry<'static>>,
    /// `None` for several tokens.
    pub(crate) kind: Option<TokenKind>,
    /// The unit in the script of the dictionaries, with each run of spaces as one.
    pub(crate) spelling: SmolStr,
    alternatives: OnceLock<Vec<Alternative>>,
    /// The entries in the run's output format, made once.
    pub(crate) printed: OnceLock<String>,
}

impl Readings {
    pub(crate) fn alternatives(&self) -> &[Alternative] {
        self.alternatives.get_or_init(|| Alternative::all(&self.entries))
    }
}

/// One way to read a unit: an entry with at most one inflection code, or the bare token.
#[derive(Debug)]
pub(crate) struct Alternative {
    pub(crate) entry: Option<Entry<'static>>,
    /// The index of the entry that it is a part of.
    pub(crate) origin: usize,
}

impl Alternative {
    pub(crate) fn all(entries: &[Entry<'static>]) -> Vec<Self> {
        let mut all = Vec::new();
        for (origin, entry) in entries.iter().enumerate() {
            let one = |codes: std::borrow::Cow<'_, str>| Entry {
                codes: codes.into_owned().into(),
                ..entry.clone()
            };
            all.extend(
                entry.codes().readings().map(|codes| Self { entry: Some(one(codes)), origin }),
            );
        }
        all.extend(all.is_empty().then_some(Self { entry: None, origin: 0 }));
        all
    }
}

/// One thread's state for such a job.
pub struct Analyst {
    lexicon: Lexicon,
    pub(crate) classes: AllReadings,
    /// The piece that was loaded last.
    pub(crate) scan: Scan,
}

impl Analyst {
    pub(crate) fn new(lexicon: &Lexicon) -> Self {
        Self { lexicon: lexicon.clone(), classes: AllReadings::default(), scan: Scan::default() }
    }

    /// Scans `piece`, and tells whether the classes were numbered anew for it.
    pub(crate) fn load(&mut self, piece: &Piece) -> bool {
        let vocabulary = piece.overlay.row.serial();
        let starts_anew = self.classes.vocabulary != vocabulary || self.classes.bytes > MAX_BYTES;
        if starts_anew {
            self.classes = AllReadings { vocabulary, ..AllReadings::default() };
        }
        self.scan.load(piece, &self.lexicon, &mut self.classes);
        starts_anew
    }
}

/// Every distinct unit is a class of its own.
#[derive(Default)]
pub(crate) struct AllReadings {
    pub(crate) readings: Vec<Arc<Readings>>,
    by_word: FxHashMap<WordId, Class>,
    /// The serial of the vocabulary that numbers those words.
    vocabulary: Option<u64>,
    bytes: usize,
}

impl Classify for AllReadings {
    fn needs_entries(&self) -> bool {
        true
    }

    #[inline]
    fn known(&self, word: WordId) -> Option<Class> {
        self.by_word.get(&word).copied()
    }

    fn classify(&mut self, unit: &Unit<'_>) -> Class {
        let entries: Vec<_> = unit.entries.iter().cloned().map(Entry::into_owned).collect();
        self.bytes += 160 + entries.iter().map(|entry| 256 + 3 * entry.codes.len()).sum::<usize>();
        self.readings.push(Arc::new(Readings {
            entries,
            kind: unit.kind,
            spelling: unit.spelling.into(),
            alternatives: OnceLock::new(),
            printed: OnceLock::new(),
        }));
        self.readings.len() as Class - 1
    }

    fn remember(&mut self, word: WordId, class: Class) {
        self.by_word.insert(word, class);
    }
}
