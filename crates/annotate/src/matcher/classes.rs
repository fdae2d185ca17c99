//! Token classes: the units that pass the same terminals are all alike to a grammar.
//!
//! This is the alphabet compression of a regex engine, with words for bytes. A text has many thousands of
//! distinct words, and a grammar tells few of them apart. With `Main = <DET> <A> <N>`:
//!
//! ```text
//! the, a, this        {<DET>}         class 0
//! old, narrow         {<A>}           class 1
//! light, cold         {<A>, <N>}      class 2
//! ```
//!
//! # Cost
//!
//! A word is tested once, by whichever thread meets it first. After that its class is one read of a column.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU32, AtomicUsize};
use std::sync::{Arc, Mutex};

use osnova_fsm::Symbol;
use osnova_lexicon::{Entry, PIECE};
use osnova_text::TokenKind;
use rustc_hash::FxHashMap;

use super::letter_filter::LetterFilter;
use super::program::Read;
use super::{CodeResults, Matcher, zone_start};
use crate::lookup::{Class, Classify, Unit};
use crate::pool::lock;
use crate::vocabulary::{Column, Vocabulary, WordId};

/// A state with more arcs than this is searched rather than read through.
pub(super) const FEW_ARCS: usize = 8;

/// Above this many terminals, a set of bits for each class would outweigh the rest.
const MAX_BITS: usize = 4096;

/// A grammar's classes are numbered anew at this size.
const MAX_BYTES: usize = 16 * 1024 * 1024;

/// No terminal has this symbol. It marks the words inside which a match may begin.
const OPENING_INSIDE: Symbol = Symbol(u32::MAX);

/// The classes that a grammar has now.
#[derive(Default)]
pub(super) struct SharedClasses(Mutex<Option<Arc<Classes>>>);

/// The classes of one grammar over one vocabulary, which all threads share.
#[derive(Default)]
pub(super) struct Classes {
    vocabulary: u64,
    /// One more than the class of each word.
    by_word: Column,
    all: boxcar::Vec<ClassInfo>,
    /// The class of each set of terminals. A contraction's is not listed, so that it shares with none.
    by_terminals: Mutex<FxHashMap<Box<[Symbol]>, Class>>,
    bytes: AtomicUsize,
}

/// What the units of one class pass.
pub(super) struct ClassInfo {
    /// The terminals, sorted.
    pub(super) terminals: Box<[Symbol]>,
    /// A bit for each of the lower symbols.
    bits: Box<[u64]>,
    /// For a contraction, such as *cannot*, the classes of its words.
    pub(super) contraction: Box<[Class]>,
}

/// What one thread keeps, so as to classify words without a lock or an allocation.
#[derive(Default)]
pub(super) struct ClassifierTables {
    code_results: CodeResults,
    letter_filter: LetterFilter,
    /// The part of [`Classes::by_terminals`] that this thread has met.
    by_terminals: FxHashMap<Box<[Symbol]>, Class>,
    passed: Vec<Symbol>,
    is_used: bool,
}

/// Gives classes to the words of one piece.
pub(super) struct Classifier<'a> {
    matcher: &'a Matcher,
    classes: &'a Classes,
    vocabulary: &'a Vocabulary,
    by_word: Arc<[AtomicU32]>,
    tables: &'a mut ClassifierTables,
}

impl SharedClasses {
    pub(super) fn get(&self, vocabulary: &Vocabulary) -> Arc<Classes> {
        let mut current = lock(&self.0);
        current.take_if(|classes| {
            classes.vocabulary != vocabulary.serial || classes.bytes.load(Relaxed) > MAX_BYTES
        });
        let new = || Arc::new(Classes { vocabulary: vocabulary.serial, ..Classes::default() });
        current.get_or_insert_with(new).clone()
    }
}

impl Classes {
    #[inline]
    pub(super) fn info(&self, class: Class) -> &ClassInfo {
        &self.all[class as usize]
    }

    /// For each class so far, whether it passes `test`.
    pub(super) fn flags(&self, test: impl Fn(&ClassInfo) -> bool) -> Vec<bool> {
        let mut flags = Vec::new();
        for (class, info) in &self.all {
            flags.resize(class + 1, false);
            flags[class] = test(info);
        }
        flags
    }
}

impl ClassInfo {
    #[inline]
    pub(super) fn passes(&self, terminal: Symbol) -> bool {
        match self.bits.get(terminal.index() / 64) {
            Some(bits) => bits >> (terminal.index() % 64) & 1 == 1,
            None => self.terminals.binary_search(&terminal).is_ok(),
        }
    }

    /// Visits those of `reads`, the arcs of one state, that a unit of this class can take.
    #[inline]
    pub(super) fn for_each_passed(&self, reads: &[Read], mut visit: impl FnMut(&Read)) {
        if reads.len() <= FEW_ARCS.max(self.terminals.len()) {
            return reads.iter().filter(|read| self.passes(read.terminal)).for_each(visit);
        }
        for &terminal in &self.terminals {
            let from = &reads[reads.partition_point(|read| read.terminal < terminal)..];
            from.iter().take_while(|read| read.terminal == terminal).for_each(&mut visit);
        }
    }

    /// Whether a match may begin inside a word of this class, as it may in preprocessing.
    pub(super) fn has_opening_inside(&self) -> bool {
        self.terminals.last() == Some(&OPENING_INSIDE)
    }
}

impl ClassifierTables {
    /// Whether it has been used with some classes.
    pub(super) fn has_classes(&self) -> bool {
        self.is_used
    }

    /// Forgets what holds only for the classes so far.
    pub(super) fn forget_classes(&mut self) {
        self.by_terminals = FxHashMap::default();
    }
}

impl<'a> Classifier<'a> {
    pub(super) fn new(
        matcher: &'a Matcher,
        classes: &'a Classes,
        vocabulary: &'a Vocabulary,
        tables: &'a mut ClassifierTables,
    ) -> Self {
        tables.is_used = true;
        Self { matcher, classes, vocabulary, by_word: classes.by_word.cells(vocabulary), tables }
    }

    /// Lists the terminals that `unit` passes in [`ClassifierTables::passed`].
    fn test(&mut self, unit: &Unit<'_>) {
        let Matcher { terminals, options, openings, .. } = self.matcher;
        let ClassifierTables { code_results, letter_filter, passed, .. } = self.tables;
        if options.preprocesses
            && matches!(unit.kind, Some(TokenKind::Tag | TokenKind::SentenceMark))
        {
            return passed.clear();
        }
        terminals.run(unit, code_results, passed);
        if let Some(zone) = terminals.zone
            && zone_start::may_begin(self.matcher, letter_filter, unit)
        {
            passed.insert(passed.partition_point(|&other| other < zone), zone);
        }
        if unit.kind == Some(TokenKind::Word) && openings.may_lie_inside(unit.spelling) {
            passed.push(OPENING_INSIDE);
        }
    }

    /// The class of the terminals that were listed last.
    fn intern(&mut self) -> Class {
        if let Some(&known) = self.tables.by_terminals.get(self.tables.passed.as_slice()) {
            return known;
        }
        let terminals = Box::<[_]>::from(self.tables.passed.as_slice());
        let class = *lock(&self.classes.by_terminals)
            .entry(terminals.clone())
            .or_insert_with(|| self.add_class(Vec::new()));
        self.tables.by_terminals.insert(terminals, class);
        class
    }

    fn add_class(&self, contraction: Vec<Class>) -> Class {
        let terminals = self.tables.passed.as_slice();
        let mut bits = vec![0; self.matcher.terminals.symbol_count.min(MAX_BITS).div_ceil(64)];
        for terminal in terminals {
            if let Some(bits) = bits.get_mut(terminal.index() / 64) {
                *bits |= 1 << (terminal.index() % 64);
            }
        }
        self.classes
            .bytes
            .fetch_add(256 + size_of_val(&*bits) + 4 * size_of_val(terminals), Relaxed);
        let info = ClassInfo {
            terminals: terminals.into(),
            bits: bits.into(),
            contraction: contraction.into(),
        };
        self.classes.all.push(info) as Class
    }

    #[cold]
    fn classify_contraction(&mut self, unit: &Unit<'_>, count: usize) -> Class {
        let entries_at = |place| {
            let is_there = |entry: &&Entry<'_>| piece(entry).map(|(at, _)| at) == place;
            Vec::from_iter(unit.entries.iter().filter(is_there).cloned())
        };
        let mut words = Vec::new();
        for place in 1..=count {
            self.test(&Unit::new(None, unit.spelling, &entries_at(Some(place))));
            words.push(self.intern());
        }
        self.test(&Unit { entries: &entries_at(None), ..*unit });
        self.add_class(words)
    }
}

impl Classify for Classifier<'_> {
    fn needs_entries(&self) -> bool {
        self.matcher.terminals.needs_entries
    }

    #[inline]
    fn known(&self, word: WordId) -> Option<Class> {
        self.by_word.get(word as usize)?.load(Acquire).checked_sub(1)
    }

    fn classify(&mut self, unit: &Unit<'_>) -> Class {
        if let Some(count) = unit.entries.iter().filter_map(piece).map(|(_, count)| count).max() {
            return self.classify_contraction(unit, count);
        }
        self.test(unit);
        self.intern()
    }

    fn remember(&mut self, word: WordId, class: Class) {
        // A multi-word entry may have got its number just now.
        if word as usize >= self.by_word.len() {
            self.by_word = self.classes.by_word.cells(self.vocabulary);
        }
        self.by_word[word as usize].store(class + 1, Release);
    }
}

/// The place of a contraction's word, from 1, and the number of its words.
fn piece(entry: &Entry<'_>) -> Option<(usize, usize)> {
    let value = entry.codes.contains('=').then(|| entry.codes().attribute(PIECE))??;
    let (place, count) = value.split_once("of")?;
    Some((place.parse().ok()?, count.parse::<u8>().ok()?.into()))
}
