//! A piece as one grammar sees it: the class of each token, and the multi-word entries.
//!
//! The piece is a row of numbers already, so a known word costs one read of a table. Only a word that is
//! new to this grammar is classified.

use bitvec::vec::BitVec;

use super::phrases::PhraseFinder;
use super::{Class, Classify, Lexicon, Unit};
use crate::stream::Piece;
use crate::vocabulary::{Token, Vocabulary, WordId};

/// An occurrence of a multi-word entry, by the indexes of its tokens.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Compound {
    pub(crate) first: u32,
    pub(crate) last: u32,
    pub(crate) class: Class,
}

/// An arc of a lattice from which disambiguation has removed paths.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ScannedLink {
    pub(crate) unit: Compound,
    pub(crate) from: u16,
    pub(crate) to: u16,
}

/// The tokens of a piece with their classes, margins included.
#[derive(Debug, Default)]
pub(crate) struct Scan {
    pub(crate) tokens: Vec<Token>,
    /// The class of each token, plus [`Self::BEGINS_COMPOUND`] where that holds.
    pub(crate) marked_classes: Vec<Class>,
    /// Sorted by their first tokens, and then by their last.
    pub(super) compounds: Vec<Compound>,
    pub(super) in_compound: BitVec,
    /// The tokens that are tags, sentence marks or stops.
    tags: Vec<u32>,
    /// The tokens at which a multi-word entry may begin.
    beginnings: Vec<u32>,
    pub(crate) links: Vec<ScannedLink>,
}

impl Scan {
    pub(crate) const BEGINS_COMPOUND: Class = 1 << 31;

    /// Becomes the scan of `piece`, which has been [cut](Lexicon::cut).
    pub(crate) fn load(
        &mut self,
        piece: &Piece,
        lexicon: &Lexicon,
        classifier: &mut impl Classify,
    ) {
        let vocabulary = piece.overlay.row.vocabulary();
        self.tokens.clone_from(&piece.overlay.row.tokens);
        self.marked_classes.resize(self.tokens.len(), 0);
        self.tags.clear();
        self.beginnings.clear();
        // The left margin comes last. By then the thread that has the piece before has classified it.
        let own = self.tokens_before(piece.own.start);
        for part in [own..self.tokens.len(), 0..own] {
            let classes = &mut self.marked_classes[part.clone()];
            for (class, token) in classes.iter_mut().zip(&self.tokens[part]) {
                *class = class_of(token.word(), vocabulary, lexicon, classifier);
            }
        }
        self.list_flagged();

        self.compounds.clear();
        self.links.clear();
        self.in_compound.clear();
        self.in_compound.resize(self.tokens.len(), false);
        if classifier.needs_entries() {
            self.find_compounds(vocabulary, lexicon, classifier);
            self.apply_readings(piece, lexicon, classifier);
            self.mark_compounds();
        }
    }

    /// Fills `tags` and `beginnings`. The flags are too hard to predict, so it gathers them as bits first.
    fn list_flagged(&mut self) {
        let flags = Token::IS_TAG | Token::MAY_BEGIN_PHRASE;
        for (batch, first) in self.tokens.chunks(64).zip((0..).step_by(64)) {
            let gather = |bits: u64, token: &Token| bits << 1 | u64::from(token.has(flags));
            let mut bits = batch.iter().rev().fold(0, gather);
            while bits != 0 {
                let place = bits.trailing_zeros();
                let is_tag = batch[place as usize].has(Token::IS_TAG);
                if is_tag { &mut self.tags } else { &mut self.beginnings }.push(first + place);
                bits &= bits - 1;
            }
        }
    }

    fn find_compounds(
        &mut self,
        vocabulary: &Vocabulary,
        lexicon: &Lexicon,
        classifier: &mut impl Classify,
    ) {
        if self.beginnings.is_empty() {
            return;
        }
        let tables = lexicon.phrases.get(vocabulary);
        let mut finder = PhraseFinder::new(lexicon, vocabulary, &tables);
        for &first in &self.beginnings {
            finder.for_each_entry(&self.tokens[first as usize..], |length, word| {
                let class = class_of(word, vocabulary, lexicon, classifier);
                self.compounds.push(Compound { first, last: first + length as u32, class });
            });
        }
    }

    fn mark_compounds(&mut self) {
        for compound in &self.compounds {
            self.marked_classes[compound.first as usize] |= Self::BEGINS_COMPOUND;
            for token in compound.first..=compound.last {
                self.in_compound.set(token as usize, true);
            }
        }
    }

    #[inline]
    pub(crate) fn class(&self, token: usize) -> Class {
        self.marked_classes[token] & !Self::BEGINS_COMPOUND
    }

    /// The multi-word entries that begin at `token`, shortest first.
    #[inline]
    pub(crate) fn compounds(&self, token: usize) -> &[Compound] {
        if self.marked_classes[token] & Self::BEGINS_COMPOUND == 0 {
            return &[];
        }
        let from =
            &self.compounds[self.compounds.partition_point(|c| (c.first as usize) < token)..];
        &from[..from.iter().take_while(|compound| compound.first as usize == token).count()]
    }

    /// Whether a multi-word entry covers `token`.
    #[inline]
    pub(crate) fn is_in_compound(&self, token: usize) -> bool {
        self.in_compound[token]
    }

    /// The multi-word entries that cover `token`.
    pub(crate) fn compounds_over(&self, token: usize) -> impl Iterator<Item = &Compound> {
        let earliest = self.in_compound[..token].last_zero().map_or(0, |outside| outside + 1);
        let earliest = earliest.max(token.saturating_sub(osnova_lexicon::MAX_FORM_BYTES));
        let from =
            &self.compounds[self.compounds.partition_point(|c| (c.first as usize) < earliest)..];
        let begun = from.iter().take_while(move |compound| compound.first as usize <= token);
        begun.filter(move |compound| compound.last as usize >= token)
    }

    /// The arcs of the lattice that begin at `token`, if disambiguation has touched its sentence.
    #[inline]
    pub(crate) fn links(&self, token: usize) -> &[ScannedLink] {
        let from =
            &self.links[self.links.partition_point(|link| (link.unit.first as usize) < token)..];
        &from[..from.partition_point(|link| link.unit.first as usize == token)]
    }

    /// The first token from `token` on that is a tag, a sentence mark or a stop.
    pub(crate) fn next_tag(&self, token: usize) -> Option<usize> {
        self.tags
            .get(self.tags.partition_point(|&tag| (tag as usize) < token))
            .map(|&tag| tag as usize)
    }

    /// The number of tokens that begin before `offset`.
    pub(crate) fn tokens_before(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| (token.start as usize) < offset)
    }
}

#[inline]
fn class_of(
    word: WordId,
    vocabulary: &Vocabulary,
    lexicon: &Lexicon,
    classifier: &mut impl Classify,
) -> Class {
    classifier.known(word).unwrap_or_else(|| classify_new(word, vocabulary, lexicon, classifier))
}

#[cold]
fn classify_new(
    word: WordId,
    vocabulary: &Vocabulary,
    lexicon: &Lexicon,
    classifier: &mut impl Classify,
) -> Class {
    let known = vocabulary.word(word);
    // A tag's form is in its entry.
    let needs_entries =
        classifier.needs_entries() || known.kind == Some(osnova_text::TokenKind::Tag);
    let entries =
        if needs_entries { lexicon.entries_of_word(vocabulary, word) } else { Vec::new() };
    let class = classifier.classify(&Unit::new(known.kind, &known.spelling, &entries));
    classifier.remember(word, class);
    class
}
