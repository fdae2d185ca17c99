//! The entries of a word or of a stretch of text.

use std::ops::Range;

use osnova_lexicon::{Entry, NON_WORD, delaf};
use osnova_text::wire::{push_text, take_text};
use osnova_text::{TokenKind, Tokenizer};

use super::Lexicon;
use super::walk::Cursor;
use crate::stream::Piece;
use crate::vocabulary::{Token, Vocabulary, Word, WordId};

impl Lexicon {
    /// The entries of `word`. They are looked up once, unless this lexicon is only a part of the language's.
    pub(super) fn entries_of_word<'a>(
        &'a self,
        vocabulary: &'a Vocabulary,
        word: WordId,
    ) -> Vec<Entry<'a>> {
        let word = vocabulary.word(word);
        if word.kind == Some(TokenKind::Tag) {
            return Vec::from_iter(tag_entry(&word.spelling));
        }
        if self.is_partial {
            return self.listed_or_guessed(word.kind, &word.spelling, &self.cursors_of(word));
        }
        let packed =
            word.entries.get_or_init(|| self.pack(vocabulary, word, &self.cursors_of(word)));
        unpack(packed, &word.spelling)
    }

    /// Keeps the entries of `word`, which has led to `cursors`.
    pub(super) fn keep_entries(&self, vocabulary: &Vocabulary, word: &Word, cursors: &[Cursor]) {
        if !self.is_partial {
            word.entries.get_or_init(|| self.pack(vocabulary, word, cursors));
        }
    }

    /// The entries of `word` in one allocation. A form or a lemma that is the word's spelling is left empty.
    fn pack(&self, vocabulary: &Vocabulary, word: &Word, cursors: &[Cursor]) -> Box<[u8]> {
        let entries = self.listed_or_guessed(word.kind, &word.spelling, cursors);
        if entries.is_empty() {
            return [].into();
        }
        let mut packed = Vec::with_capacity(128 * entries.len());
        for Entry { form, lemma, codes } in &entries {
            for text in [form, lemma] {
                push_text(&mut packed, if **text == *word.spelling { "" } else { text });
            }
            push_text(&mut packed, codes);
        }
        vocabulary.add_bytes(packed.len() + 24);
        packed.as_slice().into()
    }

    pub(super) fn cursors_of(&self, word: &Word) -> Vec<Cursor> {
        match word.kind {
            Some(TokenKind::Word | TokenKind::Symbol) => self.begin(&word.spelling),
            Some(_) => Vec::new(),
            None => self.cursors(&word.spelling),
        }
    }

    fn listed_or_guessed(
        &self,
        kind: Option<TokenKind>,
        spelling: &str,
        cursors: &[Cursor],
    ) -> Vec<Entry<'_>> {
        let (entries, _) = self.best_entries(cursors);
        match (kind, &self.guesser) {
            (Some(TokenKind::Word), Some(guess)) if entries.is_empty() => guess(spelling),
            _ => entries,
        }
    }

    /// The entries for exactly this text, which holds no tag and is in the script of the dictionaries.
    pub(crate) fn entries_of(&self, text: &str) -> Vec<Entry<'_>> {
        let first = Tokenizer { alphabet: self.alphabet(), tagged: false }.first(text);
        match first {
            Some((kind, token)) if token == text && kind != TokenKind::Space => {
                self.listed_or_guessed(Some(kind), text, &self.begin(text))
            }
            _ => self.listed(text).0,
        }
    }

    /// The entries for exactly this stretch of `piece`: a word, a part of one, several tokens, or a tag.
    pub(crate) fn entries_at<'a>(
        &'a self,
        piece: &'a Piece,
        span: &Range<usize>,
    ) -> Vec<Entry<'a>> {
        let row = &piece.overlay.row;
        let token = row.token_at(span);
        let is_tag = token.is_some_and(|token| token.has(Token::IS_TAG));
        match (piece.overlay.reading(span).filter(|_| !is_tag), token) {
            (Some(reading), _) => reading.content.entries.iter().map(Entry::borrowed).collect(),
            (None, Some(token)) => self.entries_of_word(row.vocabulary(), token.word()),
            (None, None) => self.entries_of(&self.in_own_script(&piece.text[span.clone()])),
        }
    }

    /// Like [`Self::entries_at`], but also with the entries marked `+NW`: bound stems and affixes, which
    /// ordinary look-up hides. A constraint on part of a word needs them.
    pub(crate) fn entries_or_stems_at<'a>(
        &'a self,
        piece: &'a Piece,
        span: &Range<usize>,
    ) -> Vec<Entry<'a>> {
        let mut entries = self.entries_at(piece, span);
        for cursor in self.cursors(&self.in_own_script(&piece.text[span.clone()])) {
            let (dictionary, node) = self.position(&cursor);
            dictionary.for_each_entry(node, &cursor.form, |entry| {
                if entry.codes().has_label(NON_WORD) {
                    entries.push(entry);
                }
            });
        }
        entries
    }
}

fn unpack<'a>(mut packed: &'a [u8], spelling: &'a str) -> Vec<Entry<'a>> {
    let or_spelling = |text: &'a str| if text.is_empty() { spelling } else { text };
    let next = || {
        let form = or_spelling(take_text(&mut packed)?).into();
        let lemma = or_spelling(take_text(&mut packed)?).into();
        Some(Entry { form, lemma, codes: take_text(&mut packed)?.into() })
    };
    std::iter::from_fn(next).collect()
}

/// The entry that a tag spells out. Tags are never looked up.
pub(crate) fn tag_entry(tag: &str) -> Option<Entry<'_>> {
    delaf::parse_entry(tag.strip_prefix('{')?.strip_suffix('}')?).ok()
}
