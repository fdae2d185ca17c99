//! Putting the readings that earlier passes found in the place of the dictionaries' own.

use osnova_text::{Alphabet, Tokenizer};

use super::scanner::{Compound, ScannedLink};
use super::{Classify, Scan, Unit};
use crate::overlay::push_with_plain_spaces;
use crate::stream::Piece;

impl Scan {
    /// Reclassifies each token or run of tokens that a reading of the overlay covers exactly.
    pub(super) fn apply_readings(
        &mut self,
        piece: &Piece,
        alphabet: &Alphabet,
        classifier: &mut impl Classify,
    ) {
        let mut spelling = String::new();
        let mut added = Vec::new();
        for reading in &piece.overlay.readings {
            let first = self.tokens_before(reading.span.start);
            let end = self.tokens_before(reading.span.end);
            let is_whole = first < end
                && (self.tokens[first].span().start..self.tokens[end - 1].span().end)
                    == reading.span
                && self.next_tag(first).is_none_or(|tag| tag >= end);
            if !is_whole {
                continue;
            }
            spelling.clear();
            push_with_plain_spaces(&mut spelling, &piece.text[reading.span.clone()], alphabet);
            let token = Tokenizer { alphabet, tagged: false }.first(&spelling);
            let kind = token.filter(|_| first + 1 == end).map(|(kind, _)| kind);
            let mut classify = |entries| Compound {
                first: first as u32,
                last: end as u32 - 1,
                class: classifier.classify(&Unit {
                    is_morphological: !reading.morphological.is_empty(),
                    ..Unit::new(kind, &spelling, entries)
                }),
            };
            for link in reading.links.iter() {
                let unit = classify(link.entry.as_slice());
                self.links.push(ScannedLink { unit, from: link.from, to: link.to });
            }
            match (classify(&reading.entries), kind) {
                (unit, Some(_)) => self.marked_classes[first] = unit.class,
                (unit, None) => added.push((unit, !reading.entries.is_empty())),
            }
        }
        self.replace_compounds(&added);
    }

    /// Replaces the compounds at the places in `changed`, which is sorted. One paired with `false` is removed.
    fn replace_compounds(&mut self, changed: &[(Compound, bool)]) {
        let place = |compound: &Compound| (compound.first, compound.last);
        self.compounds.retain(|old| {
            changed.binary_search_by_key(&place(old), |(new, _)| place(new)).is_err()
        });
        self.compounds.extend(changed.iter().filter(|(_, is_there)| *is_there).map(|(new, _)| new));
        self.compounds.sort_by_key(place);
        self.in_compound.fill(false);
        for compound in &self.compounds {
            self.marked_classes[compound.first as usize] |= Self::BEGINS_COMPOUND;
            self.in_compound[compound.first as usize..=compound.last as usize].fill(true);
        }
    }
}
