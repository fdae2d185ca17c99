//! Morphological mode, in which a path reads characters, and masks see the morphological dictionaries.
//!
//! It lies between `$<` and `$>`, which this crate calls a *zone*. A path may read past the end of a token
//! there, but never into a tag. The [letter filter](super::letter_filter) drops the paths that cannot reach
//! the end of their word.

use osnova_fsm::Symbol;
use osnova_grammar::Input;
use osnova_grammar::local::Terminal;
use osnova_lexicon::Entry;
use osnova_text::composed;

use super::configuration::{Configuration, ReadMode};
use super::context::Context;
use super::letters::{characters, reads_entry, reads_only_letters, selects};
use super::limit::Limit;
use super::program::{Read, State};
use super::search::Search;
use super::trail::{Binding, Event};
use super::word_ahead::WordAhead;
use crate::stream::MAX_MATCH_BYTES;

impl Search {
    /// Takes `read`, which is a `$<`.
    pub(super) fn enter_zone(&mut self, context: &Context<'_, '_>, read: &Read, at: Configuration) {
        let token = context.scan.tokens[at.token as usize];
        let WordAhead { filter, span, sets } = &mut self.word_ahead;
        if *span != token.span() {
            *span = token.span();
            sets.resize(span.len() + 1, 0);
            let word = &context.piece.text[span.clone()];
            if filter
                .read_backwards(context.matcher, word, |offset, set| sets[offset] = set)
                .is_none()
            {
                sets.clear();
            }
        }
        let inside = Configuration { offset: token.start, mode: ReadMode::Characters, ..at };
        self.pending.push((read.target, inside));
    }

    /// Whether the letter filter knows that a path in `state` cannot read the rest of its word.
    #[inline]
    pub(super) fn is_hopeless(
        &self,
        context: &Context<'_, '_>,
        state: State,
        at: Configuration,
    ) -> bool {
        if at.mode != ReadMode::Characters {
            return false;
        }
        let WordAhead { filter, span, sets } = &self.word_ahead;
        // At the token's start the mode may also end at once, which the filter does not count.
        let offset = at.end().checked_sub(span.start).filter(|&offset| offset > 0);
        let known =
            offset.and_then(|offset| sets.get(offset)).zip(context.matcher.letters.as_ref());
        known.is_some_and(|(&set, network)| !filter.is_alive(network, set, state))
    }

    /// Takes those of `reads` that the characters ahead of `at` pass.
    pub(super) fn read_characters(
        &mut self,
        context: &Context<'_, '_>,
        reads: &[Read],
        at: Configuration,
    ) {
        let Context { matcher, piece, scan, .. } = *context;
        let alphabet = matcher.lexicon.alphabet();
        let start = at.end();
        let next_tag = scan.next_tag(at.token as usize).map(|tag| scan.tokens[tag].span().start);
        let text = &piece.text[start..next_tag.unwrap_or(piece.text.len())];
        let mut prefixes = None;
        for read in reads {
            let Input::Leaf(Terminal::Read(test, filter)) = matcher.grammar.input(read.terminal)
            else {
                // A second `$<` changes nothing.
                self.pending.push((read.target, at));
                continue;
            };
            self.examined.leaves_word = self.examined.leaves_word
                || reads_entry(read, test)
                || !reads_only_letters(test, alphabet);
            let passes = |length: usize| {
                filter.as_ref().is_none_or(|filter| {
                    let mut spelling = String::new();
                    piece.spell(&(start..start + length), &matcher.lexicon, &mut spelling);
                    filter.accepts(&composed(&spelling))
                })
            };
            if !reads_entry(read, test) {
                if let Some(length) =
                    characters(test, text, alphabet).filter(|&length| passes(length))
                {
                    self.take_characters(context, read, at, length, None);
                }
                continue;
            }
            for (length, entry) in
                &*prefixes.get_or_insert_with(|| entries_ahead(context, start, text))
            {
                if selects(matcher, read.terminal, test, entry) && passes(*length) {
                    self.take_characters(context, read, at, *length, Some(entry));
                }
            }
        }
    }

    /// Takes `read` over `length` bytes, which are `entry` if it is a mask.
    fn take_characters(
        &mut self,
        context: &Context<'_, '_>,
        read: &Read,
        at: Configuration,
        length: usize,
        entry: Option<&Entry<'_>>,
    ) {
        let start = at.offset;
        let end = start + length as u32;
        if (end - self.start) as usize > MAX_MATCH_BYTES {
            self.limit = Some(Limit::Length);
            return;
        }
        let ahead = &context.scan.tokens[at.token as usize..];
        let token = at.token + ahead.iter().take_while(|token| token.end <= end).count() as u32;
        let after = Configuration { offset: end, token, ..at };
        let mut after =
            self.trace(context, after, Event::Step { terminal: read.terminal, start, end });
        if let Some(entry) = entry {
            // `<N>/$x$` binds the entry to `x`, and writes nothing.
            let output = context.matcher.grammar.output(read.output);
            if let Some(variable) = output.and_then(|output| output.binding()) {
                after.trail =
                    self.trails.bind(after.trail, Binding::Variable(variable), entry.clone());
                return self.go(context, read.target, after, Symbol::EPSILON, start);
            }
            if context.matcher.program.quotes_last_mask {
                after.trail = self.trails.bind(after.trail, Binding::LastMask, entry.clone());
            }
        }
        self.go(context, read.target, after, read.output, start);
    }
}

/// The entries with which `text`, at the offset `start`, begins. Each comes after its length in the text.
fn entries_ahead<'c, 'a: 'c>(
    context: &Context<'c, 'a>,
    start: usize,
    text: &str,
) -> Vec<(usize, Entry<'c>)> {
    let mut entries = context.matcher.lexicon.prefixes(text).entries;
    for reading in context.piece.overlay.readings_in(&(start..start + 1)) {
        let length = reading.span.len();
        if length <= text.len() {
            entries.extend(
                reading.content.morphological.iter().map(|entry| (length, entry.borrowed())),
            );
        }
    }
    entries
}
