//! Accenting a text: by the dictionary, by a model for the words that it lacks, and by the shift to proclitics.

mod choice;
mod examples;
mod features;
mod model;
mod relatives;
mod shift;
mod spelling;
mod tokens;

use std::ops::Range;

use osnova_annotate::Matcher;
use osnova_lexicon::Entry;
use osnova_text::Diagnostics;

use crate::{Rules, Word};
pub use examples::{Score, examples_of_dictionaries, read_examples};
pub use model::Model;
pub use tokens::{read_conllu, tokens_of_text};

/// A word or a sign of a text.
pub struct Token {
    /// Where the token lies in the text, in bytes.
    pub span: Range<usize>,
    /// The token as the text has it.
    pub word: Word,
    /// The token's MULTEXT-East tag, if the text gives one.
    pub tag: Option<String>,
    entries: Vec<Entry<'static>>,
}

impl Token {
    /// Whether it has a letter.
    pub fn is_word(&self) -> bool {
        self.word.0.iter().any(|(letter, _)| letter.is_alphabetic())
    }
}

/// Where a word's accent, or its lack of one, comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// It had marks already.
    Text,
    /// An entry.
    Dictionary,
    /// The model.
    Model,
    /// A rule of the shift.
    Shift,
}

/// What has become of a token.
pub struct Accented {
    /// The token with its marks.
    pub word: Word,
    /// `None` for a sign, and for an unknown word that can take no accent.
    pub origin: Option<Origin>,
    /// The other accents that the dictionary has for it, and that its tag does not rule out.
    pub alternatives: Vec<Word>,
    reading: Option<choice::Reading>,
}

/// All that accenting needs.
pub struct Accenter<'a> {
    /// The language's settings and script.
    pub rules: &'a Rules,
    /// The model for the words that no dictionary has.
    pub model: &'a Model,
    /// The grammar of the shift.
    pub shift: Option<&'a Matcher>,
}

impl Accenter<'_> {
    /// One result for each of `tokens`.
    pub fn accent(&self, tokens: &[Token], diagnostics: &mut Diagnostics) -> Vec<Accented> {
        let accent = |(index, token): (usize, &Token)| {
            let follows_word = index > 0 && tokens[index - 1].is_word();
            let mut readings =
                choice::ranked(&self.rules.settings, token, follows_word).into_iter();
            let reading = readings.next();
            let (word, origin) = match &reading {
                _ if !token.is_word() => (None, None),
                _ if token.word.is_marked() => (None, Some(Origin::Text)),
                Some(reading) => (Some(reading.word.clone()), Some(Origin::Dictionary)),
                None => self
                    .model
                    .predict(&token.word, self.rules)
                    .map(|word| (word, Origin::Model))
                    .unzip(),
            };
            let alternatives = readings.map(|other| other.word).collect();
            Accented {
                word: word.unwrap_or_else(|| token.word.clone()),
                origin,
                alternatives,
                reading,
            }
        };
        let mut all = Vec::from_iter(tokens.iter().enumerate().map(accent));
        if let Some(matcher) = self.shift {
            shift::apply(self.rules, matcher, tokens, &mut all, diagnostics);
        }
        all
    }
}
