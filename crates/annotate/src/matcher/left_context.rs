//! Left contexts: with `$*`, a match begins later than the search that finds it.
//!
//! Matches must still come in the order of their starts. So the searches run ahead, and put what they
//! find on an agenda. A start is due once every search up to its token has been run, and the searches
//! that lead to it are then run again for their results.
//!
//! ```text
//! Main = the old $* <N> | old <N> ;      the  old  abbey
//!
//! from "the":  a match that begins at "abbey"     waits on the agenda
//! from "old":  a match that begins at "old"       comes first
//! ```

use std::collections::BTreeSet;
use std::ops::Range;

use super::Runner;
use super::configuration::Configuration;
use crate::stream::{MAX_LEFT_CONTEXT_BYTES, Piece};

#[derive(Default)]
pub(super) struct Agenda {
    /// The token after the last that was asked about, unless the piece is new.
    asked: Option<usize>,
    /// The next token to search from.
    origin: usize,
    due: BTreeSet<Due>,
}

/// A match to come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Due {
    /// The token at which it begins.
    first: usize,
    /// The token from which it is found.
    origin: usize,
}

impl Runner<'_> {
    /// Like [`Self::find_next`], for a grammar with left contexts.
    pub(super) fn find_next_after_context(
        &mut self,
        piece: &Piece,
        tokens: &mut Range<usize>,
    ) -> Option<usize> {
        if self.agenda.asked.is_none_or(|asked| tokens.start < asked) {
            let earliest =
                self.start_of(piece, tokens.start).saturating_sub(MAX_LEFT_CONTEXT_BYTES);
            self.agenda =
                Agenda { origin: self.scan().tokens_before(earliest), ..Agenda::default() };
        }
        let first = self.next_due(piece, tokens);
        tokens.start = first.map_or(tokens.end.max(tokens.start), |first| first + 1);
        self.agenda.asked = Some(tokens.start);
        let first = first?;

        let start = self.start_of(piece, first);
        let all_there = Due { first, origin: 0 }..Due { first: first + 1, origin: 0 };
        let mut kept = Vec::new();
        self.tables.search.clear();
        for Due { origin, .. } in Vec::from_iter(self.agenda.due.range(all_there).copied()) {
            self.search_from(piece, self.start_at(origin));
            let begins_here = |ending: &&Configuration| {
                self.first_token(**ending, origin) == first && start < ending.end()
            };
            kept.extend(self.endings().iter().filter(begins_here));
            self.tables.search.endings.clear();
        }
        kept.sort_unstable();
        kept.dedup();
        self.tables.search.endings = kept;
        Some(start)
    }

    /// Searches on until no match can turn up that begins before the earliest on the agenda.
    fn next_due(&mut self, piece: &Piece, tokens: &Range<usize>) -> Option<usize> {
        loop {
            while self.agenda.due.first().is_some_and(|due| due.first < tokens.start) {
                self.agenda.due.pop_first();
            }
            let earliest =
                self.agenda.due.first().map(|due| due.first).filter(|&at| at < tokens.end);
            let end = earliest.map_or(tokens.end, |first| first + 1);
            let mut origins = self.agenda.origin..end.max(self.agenda.origin);
            let origin = self.next_candidate(piece, &mut origins);
            self.agenda.origin = origins.start;
            let Some(origin) = origin else { return earliest };

            self.tables.search.clear();
            self.search_from(piece, self.start_at(origin));
            for index in 0..self.endings().len() {
                let ending = self.endings()[index];
                let first = self.first_token(ending, origin);
                if self.start_of(piece, first) < ending.end() {
                    self.agenda.due.insert(Due { first, origin });
                }
            }
        }
    }

    /// The token at which the match that was found from `origin` begins.
    fn first_token(&self, ending: Configuration, origin: usize) -> usize {
        self.tables.search.trails.cut(ending.trail).map_or(origin, |token| token as usize)
    }

    fn start_of(&self, piece: &Piece, token: usize) -> usize {
        self.context(piece).token_start(token as u32) as usize
    }
}
