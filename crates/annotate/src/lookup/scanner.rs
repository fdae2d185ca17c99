//! Scanning a piece: its tokens, then its multi-word entries.
//!
//! Tokens are found on two paths. The fast one takes a short [run](runs) that the vocabulary knows to
//! be a token. Anything else, such as a new word or a tag, goes to the plain tokeniser, which also
//! teaches the vocabulary. So the tokens are always those that the plain tokeniser would give.
//!
//! Multi-word entries are then found by walking the trie of [`phrases`](super::phrases) from each
//! token that two cheap filters let through.

use std::ops::Range;

use bitvec::vec::BitVec;
use osnova_text::{TokenKind, Tokenizer};

use super::phrases::Next;
use super::runs::{self, BLOCK_BYTES, KEY_BYTES};
use super::vocabulary::Vocabulary;
use super::{Class, Classify, Lexicon};
use crate::overlay::{Tag, TagKind};
use crate::stream::Piece;

/// A thread forgets its vocabulary at this size, so that a text of any variety fits in memory.
const MAX_VOCABULARY_BYTES: usize = 24 * 1024 * 1024;

/// A token other than a space. A space is the gap between two of them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) start: u32,
    pub(crate) end: u32,
    word: u32,
}

/// An occurrence of a multi-word entry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Compound {
    pub(super) first: u32,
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

/// A piece as tokens, margins included.
#[derive(Debug, Default)]
pub(crate) struct Scan {
    pub(crate) tokens: Vec<Token>,
    /// The class of each token, plus [`Self::BEGINS_COMPOUND`] where that holds.
    pub(crate) marked_classes: Vec<Class>,
    pub(super) compounds: Vec<Compound>,
    pub(super) in_compound: BitVec,
    /// The tokens that are tags, sentence marks or stops.
    tags: Vec<u32>,
    pub(crate) links: Vec<ScannedLink>,
}

impl Token {
    pub(crate) fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Scan {
    pub(crate) const BEGINS_COMPOUND: Class = 1 << 31;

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

    /// Whether a multi-word entry covers `token`.
    pub(crate) fn is_in_compound(&self, token: usize) -> bool {
        self.in_compound[token]
    }

    /// The number of tokens that begin before `offset`.
    pub(crate) fn tokens_before(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| (token.start as usize) < offset)
    }
}

/// One thread's means of scanning.
pub(crate) struct Scanner<'a, C> {
    lexicon: &'a Lexicon,
    vocabulary: Vocabulary<'a>,
    pub(crate) classifier: C,
    /// The result for the piece that was scanned last.
    pub(crate) scan: Scan,
    /// Room for the tokens that may begin a multi-word entry.
    beginnings: Vec<u32>,
}

impl<'a, C: Classify> Scanner<'a, C> {
    pub(crate) fn new(lexicon: &'a Lexicon, classifier: C) -> Self {
        let vocabulary = Vocabulary::new(lexicon, classifier.needs_entries());
        Self { lexicon, vocabulary, classifier, scan: Scan::default(), beginnings: Vec::new() }
    }

    /// Forgets every spelling and class if they take too much room, and tells whether it did.
    pub(crate) fn make_room(&mut self) -> bool {
        let is_full = self.vocabulary.bytes() + self.classifier.bytes() > MAX_VOCABULARY_BYTES;
        if is_full {
            self.vocabulary = Vocabulary::new(self.lexicon, self.classifier.needs_entries());
            self.classifier.clear();
        }
        is_full
    }

    pub(crate) fn scan(&mut self, piece: &Piece) {
        self.find_tokens(piece);
        self.find_compounds(&piece.text);
        self.scan.links.clear();
        if self.classifier.needs_entries() && !piece.overlay.readings.is_empty() {
            self.scan.apply_readings(piece, self.lexicon.alphabet(), &mut self.classifier);
        }
    }

    #[inline(never)]
    fn find_tokens(&mut self, piece: &Piece) {
        self.scan.tokens.clear();
        self.scan.tags.clear();
        let text = piece.text.as_str();
        let mut tags = piece.overlay.tags.as_slice();
        let mut plain_end = first_start(tags);
        let mut block_start = 0;
        let mut in_word = false;
        // The end of the last token that the slow path cut, which may cover several runs.
        let mut done = 0;
        // A window is a block and one key more, so a run at the block's end can be loaded whole.
        while let Some(window) =
            text.as_bytes()[block_start..].first_chunk::<{ BLOCK_BYTES + KEY_BYTES }>()
            && let Some(block) = window.first_chunk()
        {
            let mut starts = runs::starts(block, &mut in_word);
            while starts != 0 {
                let offset = starts.trailing_zeros() as usize;
                let start = block_start + offset;
                starts &= starts - 1;
                if start < done {
                    continue;
                }
                if let Some((key, length)) =
                    window[offset..].first_chunk().and_then(runs::short_run)
                    && start + length <= plain_end
                    && let Some(word) = self.vocabulary.short.get(&key)
                {
                    self.push(start, length, word);
                } else {
                    done = self.cut_slowly(piece, start, &mut tags);
                    plain_end = first_start(tags);
                }
            }
            block_start += BLOCK_BYTES;
        }
        done = done.max(self.scan.tokens.last().map_or(0, |token| token.end as usize));
        while done < text.len() {
            done = self.cut_slowly(piece, done, &mut tags);
        }
    }

    /// Cuts tokens from `start` until one ends outside a run, and returns that end.
    #[inline(never)]
    fn cut_slowly(&mut self, piece: &Piece, mut start: usize, tags: &mut &[Tag]) -> usize {
        let text = piece.text.as_str();
        let bytes = piece.text.as_bytes();
        let tokenizer = Tokenizer { alphabet: self.lexicon.alphabet(), tagged: piece.tagged };
        let length = runs::long_run(&bytes[start..]);
        if length >= KEY_BYTES
            && start + length <= first_start(tags)
            && let Some(word) = self.vocabulary.long_run(&text[start..start + length])
        {
            self.push(start, length, word);
            return start + length;
        }
        while start < text.len() {
            start += match tokenizer.first(&text[start..first_start(tags).clamp(start, text.len())])
            {
                Some((TokenKind::Space, space)) => space.len(),
                Some((kind, token)) => self.push_new(start..start + token.len(), kind, token),
                None => self.push_tag(piece, tags),
            };
            if !bytes
                .get(start - 1..=start)
                .is_some_and(|pair| pair.iter().all(|&byte| runs::is_wordlike(byte)))
            {
                break;
            }
        }
        start
    }

    /// Makes a token of the first of `tags`, and passes over those inside it. Returns its length.
    fn push_tag(&mut self, piece: &Piece, tags: &mut &[Tag]) -> usize {
        let tag = &tags[0];
        *tags = &tags[1 + tags[1..].iter().take_while(|inner| inner.depth > tag.depth).count()..];
        let (kind, spelled) = match tag.kind {
            TagKind::Sentence => (TokenKind::SentenceMark, "{S}".into()),
            TagKind::Stop => (TokenKind::Stop, "{STOP}".into()),
            TagKind::Annotation(_) => (
                TokenKind::Tag,
                piece.tag_at(&tag.span, self.lexicon.alphabet()).unwrap_or_default(),
            ),
        };
        self.push_new(tag.span.clone(), kind, &spelled)
    }

    fn push_new(&mut self, span: Range<usize>, kind: TokenKind, spelling: &str) -> usize {
        if !matches!(kind, TokenKind::Word | TokenKind::Symbol) {
            self.scan.tags.push(self.scan.tokens.len() as u32);
        }
        let word = self.vocabulary.intern(kind, spelling, &mut self.classifier);
        self.push(span.start, span.len(), word);
        span.len()
    }

    #[inline]
    fn push(&mut self, start: usize, length: usize, word: u32) {
        self.scan.tokens.push(Token { start: start as u32, end: (start + length) as u32, word });
    }

    fn find_compounds(&mut self, text: &str) {
        let Scan { tokens, marked_classes, compounds, in_compound, .. } = &mut self.scan;
        let Vocabulary { words, phrases, .. } = &mut self.vocabulary;
        compounds.clear();
        in_compound.clear();
        in_compound.resize(tokens.len(), false);
        marked_classes.resize(tokens.len(), 0);

        // Whether a token may begin an entry is too hard to predict, so the two filters do not branch on it.
        // Each writes every candidate, and advances `count` only past one that it keeps.
        // The first is the Bloom filter of the token before.
        let beginnings = &mut self.beginnings;
        let mut count = 0;
        let mut followers = 0;
        beginnings.resize(tokens.len(), 0);
        for (index, (token, class)) in (0u32..).zip(tokens.iter().zip(marked_classes.iter_mut())) {
            let word = &words[token.word as usize];
            *class = word.class;
            beginnings[count] = index.wrapping_sub(1);
            count += usize::from(followers & word.signature != 0);
            followers = word.phrase.followers;
        }
        // The second filter drops the pairs that are known to lead nowhere.
        let candidates = std::mem::take(&mut count);
        for index in 0..candidates {
            let first = beginnings[index];
            let [token, next] = [first, first + 1].map(|index| tokens[index as usize]);
            let phrase = words[token.word as usize].phrase;
            beginnings[count] = first;
            count += usize::from(!phrases.is_dead_end(phrase, next.word, token.end < next.start));
        }

        for first in beginnings[..count].iter().map(|&first| first as usize) {
            let mut phrase = words[tokens[first].word as usize].phrase;
            for (last, token) in tokens.iter().enumerate().skip(first + 1) {
                if phrase.followers & words[token.word as usize].signature == 0 {
                    break;
                }
                let after_space = tokens[last - 1].end < token.start;
                let next = Next { word: token.word, spelling: &text[token.span()], after_space };
                let extension = phrases.extend(phrase, next, &mut self.classifier);
                if let Some(class) = extension.class {
                    compounds.push(Compound { first: first as u32, last: last as u32, class });
                    marked_classes[first] |= Scan::BEGINS_COMPOUND;
                    in_compound[first..=last].fill(true);
                }
                phrase = extension.phrase;
            }
        }
    }
}

/// Where the first of `tags` begins, which is where plain text ends.
fn first_start(tags: &[Tag]) -> usize {
    tags.first().map_or(usize::MAX, |tag| tag.span.start)
}
