//! All that a search reads.

use std::ops::Range;

use osnova_fsm::Symbol;
use osnova_lexicon::Entry;

use super::Matcher;
use super::classes::Classes;
use super::configuration::{Configuration, ReadMode};
use crate::lookup::Scan;
use crate::stream::Piece;
use crate::vocabulary::Token;

/// The grammar, which lives for `'a`, and one piece as it sees it, which lives for `'c`.
#[derive(Clone, Copy)]
pub(super) struct Context<'c, 'a> {
    pub(super) matcher: &'a Matcher,
    pub(super) classes: &'c Classes,
    pub(super) piece: &'c Piece,
    pub(super) scan: &'c Scan,
}

impl<'c, 'a: 'c> Context<'c, 'a> {
    /// The entries of `span` that `terminal`, if there is one, can stand for.
    pub(super) fn selected(&self, terminal: Option<Symbol>, span: &Range<usize>) -> Vec<Entry<'c>> {
        let mut entries = self.matcher.lexicon.entries_at(self.piece, span);
        if let Some(terminal) = terminal {
            let token = self.scan.tokens.get(self.scan.tokens_before(span.start));
            let is_tag = token.is_some_and(|token| token.has(Token::IS_TAG));
            entries.retain(|entry| self.matcher.terminals.selects(terminal, entry, is_tag));
        }
        entries
    }

    /// Whether the classes of the tokens ahead, and of their multi-word entries, decide what can be read.
    pub(super) fn is_before_plain_token(&self, at: Configuration) -> bool {
        let next = self.scan.tokens.get(at.token as usize);
        at.mode == ReadMode::Tokens
            && self.scan.links.is_empty()
            && next.is_some_and(|token| at.offset <= token.start)
    }

    /// Where `token` starts, or where the text ends.
    #[inline]
    pub(super) fn token_start(&self, token: u32) -> u32 {
        self.scan
            .tokens
            .get(token as usize)
            .map_or(self.piece.text.len() as u32, |token| token.start)
    }
}
