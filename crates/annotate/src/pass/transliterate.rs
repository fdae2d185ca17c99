//! Writing a whole text in the script of the dictionaries.
//!
//! Most runs need no such pass, since the vocabulary has each word's spelling. But morphological mode
//! stops between the letters of that spelling, and so needs them in the text. Each changed word is a
//! patch, so results still show the user's own script.

use rustc_hash::FxHashMap;

use super::{Outcome, Pass, Reach, Worker};
use crate::Lexicon;
use crate::overlay::{Cause, Draft};
use crate::pool::{Lent, Pool};
use crate::stream::{Needs, Piece};

/// A thread forgets its respellings when it has more than this many.
const MAX_KNOWN_WORDS: usize = 100_000;

type Respellings = FxHashMap<Box<str>, Box<str>>;

pub(crate) struct Transliterator<'a> {
    lexicon: &'a Lexicon,
    known: Pool<Respellings>,
}

struct TransliteratorWorker<'a> {
    lexicon: &'a Lexicon,
    known: Lent<'a, Respellings>,
}

impl<'a> Transliterator<'a> {
    pub(crate) fn new(lexicon: &'a Lexicon) -> Self {
        Self { lexicon, known: Pool::default() }
    }
}

impl Pass for Transliterator<'_> {
    fn needs(&self) -> Needs {
        Needs::default()
    }

    fn worker(&self, _: &Piece) -> Box<dyn Worker + '_> {
        let mut known = self.known.lend(Respellings::default);
        if known.len() > MAX_KNOWN_WORDS {
            known.clear();
        }
        Box::new(TransliteratorWorker { lexicon: self.lexicon, known })
    }
}

impl Worker for TransliteratorWorker<'_> {
    fn run(&mut self, piece: &Piece, _: Option<Reach>, out: &mut Draft) -> Outcome {
        let Piece { text, overlay, own, .. } = piece;
        let lexicon = self.lexicon;
        let mut copied = own.start;
        for span in lexicon.words_in_another_script(&text[own.clone()]) {
            let span = own.start + span.start..own.start + span.end;
            let word = &text[span.clone()];
            let respelled = match self.known.get(word) {
                Some(known) => known,
                None => self.known.entry(word.into()).or_insert(lexicon.in_own_script(word).into()),
            };
            if **respelled == *word {
                continue;
            }
            out.copy(text, overlay, copied..span.start);
            out.seal();
            // Markup or an entity may lie within the word.
            let mut from = span.start;
            for patch in overlay.patches_in(&span) {
                respell(&text[from..patch.span.start.max(from)], lexicon, out);
                from = patch.span.end.min(span.end);
                let part = lexicon.in_own_script(&text[patch.span.start.max(span.start)..from]);
                out.replace(&patch.original, &part, patch.cause);
            }
            if from == span.start {
                out.replace(word, respelled, Cause::Script);
            } else {
                respell(&text[from..span.end], lexicon, out);
            }
            copied = span.end;
        }
        out.copy(text, overlay, copied..piece.overlay_end());
        Outcome::apart(piece, Vec::new())
    }
}

fn respell(part: &str, lexicon: &Lexicon, out: &mut Draft) {
    if !part.is_empty() {
        out.replace(part, &lexicon.in_own_script(part), Cause::Script);
    }
}
