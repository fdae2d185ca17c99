//! Bringing words to the script of the dictionaries, so that they and the grammars need only one.
//!
//! This is the one place where a word's spelling may come to differ from the user's text. The vocabulary
//! keeps the result, and the text stays as it was written.

use std::borrow::Cow;
use std::ops::Range;

use osnova_text::{Tokenizer, composed};

use super::Lexicon;

impl Lexicon {
    /// `text` with each of its words in the script of the dictionaries.
    pub fn in_own_script<'t>(&self, text: &'t str) -> Cow<'t, str> {
        let Some(script) = self.script() else { return text.into() };
        let mut respelled = String::new();
        let mut copied = 0;
        for span in self.words_in_another_script(text) {
            let Some(word) = script.apply(&composed(&text[span.clone()])) else { continue };
            if span.len() == text.len() {
                return word.into();
            }
            respelled.extend([&text[copied..span.start], &word]);
            copied = span.end;
        }
        if copied == 0 { text.into() } else { (respelled + &text[copied..]).into() }
    }

    /// The words and signs of `text` that have a character which the script may change.
    pub(crate) fn words_in_another_script(&self, text: &str) -> impl Iterator<Item = Range<usize>> {
        let tokenizer = Tokenizer { alphabet: self.alphabet(), tagged: false };
        // An alphabet need not list the letters of the other script.
        let is_letter = move |c| tokenizer.continues_word(c) || char::is_alphabetic(c);
        let mut at = 0;
        std::iter::from_fn(move || {
            let change = at + self.script()?.first_change(&text[at..])?;
            let start = at + text[at..change].trim_end_matches(is_letter).len();
            let word_end = text.len() - text[change..].trim_start_matches(is_letter).len();
            at = word_end.max(text.ceil_char_boundary(change + 1));
            Some(start..at)
        })
    }

    /// Whether a text has the same tokens in either script, so that each can be respelled alone.
    pub(crate) fn respells_token_by_token(&self) -> bool {
        let is_letter = |c| self.alphabet().is_letter(c);
        self.script().is_none_or(|script| {
            script.changed_characters().is_some_and(|changed| changed.chars().all(is_letter))
        })
    }

    /// Whether some form begins with a letter that [`Self::in_own_script`] would change.
    pub fn has_another_script(&self) -> bool {
        let mut firsts = String::new();
        for dictionary in self.dictionaries() {
            dictionary.for_each_step(dictionary.root(), &mut |c, _| firsts.extend([c, ' ']));
        }
        composed(&self.in_own_script(&firsts)) != composed(&firsts)
    }
}
