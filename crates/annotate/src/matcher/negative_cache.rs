//! Remembering the words at which a search in morphological mode has found nothing.
//!
//! Such a search reads letters, which a class does not record, so [the memo](super::memo) cannot serve it.
//! But if it has failed without looking past its word, it fails at every other occurrence too.

use bitvec::vec::BitVec;

use super::context::Context;

/// A bit for each word of the vocabulary.
#[derive(Default)]
pub(super) struct NoMatchCache(BitVec);

impl NoMatchCache {
    pub(super) fn holds(&self, context: &Context<'_, '_>, token: usize) -> bool {
        let word = context.scan.tokens[token].word() as usize;
        self.0.get(word).is_some_and(|bit| *bit) && stands_alone(context, token)
    }

    /// Notes that a search which kept to `token` has failed.
    pub(super) fn add(&mut self, context: &Context<'_, '_>, token: usize) {
        if stands_alone(context, token) {
            let word = context.scan.tokens[token].word() as usize;
            self.0.resize(self.0.len().max(word + 1), false);
            self.0.set(word, true);
        }
    }
}

/// Whether the token is a word whose readings are those of its spelling alone.
fn stands_alone(context: &Context<'_, '_>, token: usize) -> bool {
    let Context { matcher, piece, scan, .. } = *context;
    let span = scan.tokens[token].span();
    !scan.is_in_compound(token)
        && scan.links.is_empty()
        && piece.overlay.readings_in(&span).is_empty()
        && piece.text[span].starts_with(|c| matcher.lexicon.alphabet().is_letter(c))
}
