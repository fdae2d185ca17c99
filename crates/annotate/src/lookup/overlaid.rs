//! Putting the readings that earlier passes found in the place of the dictionaries' own.

use osnova_text::partition_point_near;

use super::scan::{Compound, ScannedLink};
use super::{Classify, Lexicon, Scan, Unit};
use crate::stream::Piece;
use crate::vocabulary::Token;

impl Scan {
    /// Reclassifies each token or run of tokens that a reading of the overlay covers exactly.
    pub(super) fn apply_readings(
        &mut self,
        piece: &Piece,
        lexicon: &Lexicon,
        classifier: &mut impl Classify,
    ) {
        let vocabulary = piece.overlay.row.vocabulary();
        let mut changed = Vec::new();
        let mut first = 0;
        for reading in &piece.overlay.readings {
            let span = &reading.span;
            first =
                partition_point_near(&self.tokens, first, |token| token.span().start < span.start);
            let end =
                partition_point_near(&self.tokens, first, |token| token.span().start < span.end);
            let tokens = &self.tokens[first..end];
            let (Some(first_token), Some(last_token)) = (tokens.first(), tokens.last()) else {
                continue;
            };
            if (first_token.span().start..last_token.span().end) != *span
                || tokens.iter().any(|token| token.has(Token::IS_TAG))
            {
                continue;
            }

            let content = &*reading.content;
            let word = content.word.filter(|&(serial, _)| serial == vocabulary.serial);
            if let Some(class) = word.and_then(|(_, word)| classifier.known(word)) {
                self.marked_classes[first] = class;
                continue;
            }
            let mut several = String::new();
            let (kind, spelling) = if let [token] = tokens {
                let word = vocabulary.word(token.word());
                (word.kind, word.spelling.as_str())
            } else {
                piece.spell(span, lexicon, &mut several);
                (None, several.as_str())
            };
            let mut classify = |entries| {
                let is_morphological = !content.morphological.is_empty();
                let unit = Unit { is_morphological, ..Unit::new(kind, spelling, entries) };
                Compound {
                    first: first as u32,
                    last: end as u32 - 1,
                    class: classifier.classify(&unit),
                }
            };
            for link in &content.links {
                let unit = classify(link.entry.as_slice());
                self.links.push(ScannedLink { unit, from: link.from, to: link.to });
            }
            let unit = classify(&content.entries);
            match kind {
                Some(_) => self.marked_classes[first] = unit.class,
                None => changed.push((unit, !content.entries.is_empty())),
            }
            if let Some((_, word)) = word {
                classifier.remember(word, unit.class);
            }
        }
        if !changed.is_empty() {
            self.replace_compounds(&changed);
        }
    }

    /// Replaces the compounds at the places in `changed`, which is sorted. One paired with `false` is removed.
    fn replace_compounds(&mut self, changed: &[(Compound, bool)]) {
        let place = |compound: &Compound| (compound.first, compound.last);
        self.compounds.retain(|old| {
            changed.binary_search_by_key(&place(old), |(new, _)| place(new)).is_err()
        });
        self.compounds.extend(changed.iter().filter(|(_, is_there)| *is_there).map(|(new, _)| new));
        self.compounds.sort_by_key(place);
    }
}
