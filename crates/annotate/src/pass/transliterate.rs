//! Bringing each word to the script of the dictionaries, so that they and the grammars need only one.
//!
//! Each changed word is a patch, so results still show the user's own script. Respellings are memoised.

use osnova_text::{Tokenizer, composed};
use rustc_hash::FxHashMap;

use super::{Outcome, Pass, Reach, Worker};
use crate::Lexicon;
use crate::overlay::{Cause, Draft};
use crate::stream::Piece;

/// A thread forgets its respellings when it has more than this many.
const MAX_KNOWN_WORDS: usize = 100_000;

pub(super) struct Transliterator<'a> {
    pub(super) lexicon: &'a Lexicon,
}

struct TransliteratorWorker<'a> {
    lexicon: &'a Lexicon,
    known: FxHashMap<Box<str>, Box<str>>,
}

impl Pass for Transliterator<'_> {
    fn worker(&self) -> Box<dyn Worker + '_> {
        Box::new(TransliteratorWorker { lexicon: self.lexicon, known: FxHashMap::default() })
    }
}

impl Worker for TransliteratorWorker<'_> {
    fn load(&mut self, _: &Piece) {
        if self.known.len() > MAX_KNOWN_WORDS {
            self.known.clear();
        }
    }

    fn run(&mut self, piece: &Piece, _: Option<Reach>, out: &mut Draft) -> Outcome {
        let text = piece.text.as_str();
        let overlay = &piece.overlay;
        let lexicon = self.lexicon;
        let is_letter = |c| {
            Tokenizer { alphabet: lexicon.alphabet(), tagged: false }.continues_word(c)
                || c.is_alphabetic()
        };
        let mut at = piece.own.start;
        let mut copied = piece.own.start;
        let end = piece.own.end;
        while let Some(skipped) =
            lexicon.script().and_then(|script| script.first_change(&text[at..end]))
        {
            let start = at + text[at..at + skipped].trim_end_matches(is_letter).len();
            let word_end = end - text[at + skipped..end].trim_start_matches(is_letter).len();
            at = word_end.max(text.ceil_char_boundary(at + skipped + 1));
            let word = &text[start..at];
            let respelled = match self.known.get(word) {
                Some(known) => known,
                None => self
                    .known
                    .entry(word.into())
                    .or_insert(lexicon.in_own_script(&composed(word)).into()),
            };
            if **respelled == *word {
                continue;
            }
            out.copy(text, overlay, copied..start);
            out.seal();
            // Markup or an entity may lie within the word.
            let mut from = start;
            for patch in overlay.patches_in(&(start..at)) {
                respell(&text[from..patch.span.start.max(from)], lexicon, out);
                from = patch.span.end.min(at);
                let part = lexicon.in_own_script(&text[patch.span.start.max(start)..from]);
                out.replace(&patch.original, &part, patch.cause);
            }
            if from == start {
                out.replace(word, respelled, Cause::Script);
            } else {
                respell(&text[from..at], lexicon, out);
            }
            copied = at;
        }
        out.copy(text, overlay, copied..piece.overlay_end());
        let reach = Reach::at(piece.own.start);
        Outcome { assumed: reach, reach, messages: Vec::new() }
    }
}

fn respell(part: &str, lexicon: &Lexicon, out: &mut Draft) {
    if !part.is_empty() {
        out.replace(part, &lexicon.in_own_script(part), Cause::Script);
    }
}
