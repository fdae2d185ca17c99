//! Cutting the holes of a piece's [row](crate::vocabulary::Row) into tokens.
//!
//! Tokens are found on two paths. The fast one takes a [run](runs) that the vocabulary knows to be a
//! token. Anything else, such as a new word or a tag, goes to the plain tokeniser, which also teaches
//! the vocabulary.
//!
//! # Guarantee
//!
//! The tokens are those that the plain tokeniser would give for the whole text. A hole is cut from the
//! end of the token before it, and the cutting goes on until it lands on the start of an old token. An
//! old token that a new one has swallowed is dropped.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use osnova_text::{TokenKind, Tokenizer};

use super::Lexicon;
use super::phrases::PhraseFinder;
use crate::overlay::{Spelling, Tag, TagKind};
use crate::stream::Piece;
use crate::vocabulary::runs::{self, BLOCK_BYTES, Run, Runs};
use crate::vocabulary::{BRACE, Index, SENTENCE_MARK, STOP, Token, Vocabulary, WordId};

/// Any short text may have this many new words.
const FEW_NEW_WORDS: usize = 5_000;

impl Lexicon {
    /// Makes the piece's row whole. With `marks_phrases`, it also marks where multi-word entries begin.
    pub(crate) fn cut(&self, piece: &mut Piece, marks_phrases: bool) {
        let mut row = std::mem::take(&mut piece.overlay.row);
        let vocabulary = self.vocabulary();
        if row.serial() != Some(vocabulary.serial) {
            row.clear();
            row.vocabulary = Some(vocabulary.clone());
        }
        if !row.is_whole {
            let mut old = self.warm.rows.lend(Vec::new);
            std::mem::swap(&mut *old, &mut row.tokens);
            row.tokens.clear();
            let mut cutter = TokenCutter {
                lexicon: self,
                vocabulary: &vocabulary,
                index: vocabulary.index(),
                piece,
                tags: &piece.overlay.tags,
                tokens: &mut row.tokens,
                has_lone_brace: false,
                batch: Vec::new(),
                old_words: vocabulary.len() as WordId,
                new_words: Vec::new(),
            };
            let seams = cutter.mend(&old);
            row.has_lone_brace = cutter.has_lone_brace && piece.tagged;
            let new_words = cutter.new_words;
            if old.is_empty() {
                let churns = new_words.len() > FEW_NEW_WORDS.max(row.tokens.len() / 2);
                self.warm.churns.store(churns, Ordering::Relaxed);
            }
            if marks_phrases && self.dictionaries().next().is_some() {
                let tables = self.phrases.get(&vocabulary);
                let finder = PhraseFinder::new(self, &vocabulary, &tables);
                finder.look_up_all(new_words);
                seams.into_iter().for_each(|seam| finder.mark(&mut row.tokens[seam]));
            }
            row.is_whole = true;
        }
        piece.overlay.row = row;
    }
}

struct TokenCutter<'a> {
    lexicon: &'a Lexicon,
    vocabulary: &'a Vocabulary,
    index: Arc<Index>,
    piece: &'a Piece,
    /// The overlay's tags that are still ahead.
    tags: &'a [Tag],
    tokens: &'a mut Vec<Token>,
    has_lone_brace: bool,
    batch: Vec<Run>,
    /// How many words the vocabulary had before.
    old_words: WordId,
    new_words: Vec<WordId>,
}

impl TokenCutter<'_> {
    /// Fills [`Self::tokens`] with the `old` ones and those of the holes between them. Returns the
    /// stretches of tokens that have new neighbours.
    fn mend(&mut self, mut old: &[Token]) -> Vec<Range<usize>> {
        let mut seams = Vec::new();
        loop {
            let seam_start = self.tokens.len().saturating_sub(1);
            if let Some(last) = self.tokens.last_mut() {
                last.set(Token::MAY_BEGIN_PHRASE, false);
            }
            let mut at = self.tokens.last().map_or(0, |last| last.span().end);
            loop {
                let next_old = old.first().map_or(self.piece.text.len(), |next| next.span().start);
                at = self.cut(at, next_old);
                if at <= next_old {
                    break;
                }
                old = &old[old.partition_point(|token| token.span().start < at)..];
            }
            let kept = self.tokens.len();
            let Some((_, later)) = old.split_first() else {
                seams.push(seam_start..kept);
                return seams;
            };
            let count =
                1 + later.iter().take_while(|token| !token.has(Token::FOLLOWS_HOLE)).count();
            self.tokens.extend_from_slice(&old[..count]);
            self.tokens[kept].set(Token::FOLLOWS_HOLE, false);
            seams.push(seam_start..kept + 1);
            old = &old[count..];
        }
    }

    /// Cuts the tokens that begin from `start` on and before `end`, and returns where the last one ends.
    fn cut(&mut self, start: usize, end: usize) -> usize {
        while self.tags.first().is_some_and(|tag| tag.span.start < start) {
            self.tags = &self.tags[1..];
        }
        let mut at = start;
        if self.lexicon.trusts_runs && end - start > BLOCK_BYTES {
            at = self.cut_blocks(start, end);
        }
        while at < end {
            at = self.cut_slowly(at, end);
        }
        self.tokens.last().map_or(0, |last| last.span().end).max(start)
    }

    /// Cuts the whole blocks between `start` and `end`, and returns where the cutting must go on.
    ///
    /// A rare word's slot is far from the processor. So the runs are taken in batches, and all the slots
    /// of a batch are fetched at once before any is needed.
    #[inline(never)]
    fn cut_blocks(&mut self, start: usize, end: usize) -> usize {
        let mut runs = Runs::new(self.piece.text.as_bytes(), start..end);
        let mut batch = std::mem::take(&mut self.batch);
        let mut done = start;
        loop {
            runs.next_batch(&mut batch);
            if batch.is_empty() {
                break;
            }
            self.index.prefetch(batch.iter().map(|run| run.hash));
            let mut rest = batch.as_slice();
            while let Some((run, later)) = self.cut_known_runs(rest).split_first() {
                done = self.cut_slowly(run.span().start, end);
                // What the slow path has cut may cover several runs.
                rest = &later[later.iter().take_while(|run| run.span().start < done).count()..];
            }
            runs.skip_to(done);
        }
        self.batch = batch;
        self.tokens.last().map_or(0, |last| last.span().end).max(start)
    }

    /// Cuts `runs` for as long as each is a known token, and returns those that are left.
    #[inline]
    fn cut_known_runs<'r>(&mut self, runs: &'r [Run]) -> &'r [Run] {
        let plain_end = self.plain_end();
        let index = &*self.index;
        let before = self.tokens.len();
        self.tokens.extend(runs.iter().map_while(|run| {
            let word = index.find(&run.key, run.hash).filter(|_| run.span().end <= plain_end)?;
            Some(Token::new(run.span(), word))
        }));
        &runs[self.tokens.len() - before..]
    }

    /// Cuts tokens from `at` until one ends outside a run or reaches `end`, and returns that place.
    #[inline(never)]
    fn cut_slowly(&mut self, mut at: usize, end: usize) -> usize {
        let text = self.piece.text.as_str();
        let tokenizer = Tokenizer { alphabet: self.lexicon.alphabet(), tagged: self.piece.tagged };
        loop {
            at += match tokenizer.first(&text[at..self.plain_end().clamp(at, text.len())]) {
                Some((TokenKind::Space, space)) => space.len(),
                Some((kind, token)) => self.push_plain(at, kind, token),
                None => self.push_tag(),
            };
            let around = text.as_bytes().get(at - 1..=at);
            let is_inside_run =
                around.is_some_and(|pair| pair.iter().all(|&b| runs::is_wordlike(b)));
            if at >= end || !is_inside_run {
                return at;
            }
        }
    }

    /// Where the next tag begins, which is where plain text ends.
    fn plain_end(&self) -> usize {
        self.tags.first().map_or(usize::MAX, |tag| tag.span.start)
    }

    /// Adds a token that the text itself spells, and returns its length.
    fn push_plain(&mut self, start: usize, kind: TokenKind, token: &str) -> usize {
        let respell = || self.lexicon.in_own_script(token).into();
        let word = self.vocabulary.intern_token(&mut self.index, kind, token, respell);
        self.has_lone_brace |= word == BRACE;
        if word >= self.old_words {
            self.new_words.push(word);
        }
        let is_tag = !matches!(kind, TokenKind::Word | TokenKind::Symbol);
        self.push(start..start + token.len(), word, is_tag)
    }

    /// Adds the next tag of the overlay, and passes over those inside it. Returns its length.
    fn push_tag(&mut self) -> usize {
        let tag = &self.tags[0];
        let inside = self.tags[1..].iter().take_while(|inner| inner.depth > tag.depth).count();
        self.tags = &self.tags[1 + inside..];
        let word = match tag.kind {
            TagKind::Sentence => SENTENCE_MARK,
            TagKind::Stop => STOP,
            TagKind::Annotation(_) => {
                let mut spelled = String::new();
                let alphabet = self.lexicon.alphabet();
                self.piece.push_spelled(&tag.span, Spelling::Internal, alphabet, &mut spelled);
                let respell = || self.lexicon.in_own_script(&spelled).into();
                self.vocabulary.intern_token(&mut self.index, TokenKind::Tag, &spelled, respell)
            }
        };
        self.push(tag.span.clone(), word, true)
    }

    fn push(&mut self, span: Range<usize>, word: WordId, is_tag: bool) -> usize {
        let mut token = Token::new(span.clone(), word);
        token.set(Token::IS_TAG, is_tag);
        self.tokens.push(token);
        span.len()
    }
}
