//! Common-prefix search: the entries with which a text begins, for morphological mode.
//!
//! One depth-first walk of a dictionary finds them all: for `unkind`, both `un` and `unkind`.

use osnova_lexicon::{Dictionary, Entry, MAX_FORM_BYTES, Node};
use osnova_text::ordered::recurse;
use osnova_text::{Alphabet, composed, is_combining_mark};

use super::Lexicon;

/// What the morphological dictionaries hold of a text's beginnings.
#[derive(Default)]
pub(crate) struct Prefixes<'a> {
    /// The entries, each after the number of bytes of the text that it covers.
    pub(crate) entries: Vec<(usize, Entry<'a>)>,
    /// Whether some form has the whole text, and goes on where a token would end.
    pub(crate) goes_on: bool,
}

impl Lexicon {
    pub(crate) fn prefixes(&self, text: &str) -> Prefixes<'_> {
        let mut found = Prefixes::default();
        for dictionary in self.morphological() {
            let mut walk = Walk {
                dictionary,
                alphabet: self.alphabet(),
                text,
                form: String::new(),
                found: &mut found,
            };
            walk.from(dictionary.root(), 0, 0);
        }
        found
    }
}

struct Walk<'w, 'a> {
    dictionary: &'a Dictionary,
    alphabet: &'a Alphabet,
    text: &'w str,
    form: String,
    found: &'w mut Prefixes<'a>,
}

impl Walk<'_, '_> {
    fn from(&mut self, node: Node, offset: usize, depth: usize) {
        let Self { dictionary, alphabet, .. } = *self;
        if offset > 0 {
            dictionary
                .for_each_entry(node, &self.form, |entry| self.found.entries.push((offset, entry)));
        }
        let Some((c, length)) = first_letter(&self.text[offset..], alphabet) else {
            let ends_word = self.form.ends_with(|c| alphabet.is_letter(c));
            return dictionary.for_each_step(node, &mut |c, _| {
                self.found.goes_on |= !(ends_word && alphabet.is_letter(c))
            });
        };
        for reading in alphabet.readings(c) {
            if let Some(next) =
                dictionary.step(node, reading).filter(|_| self.form.len() < MAX_FORM_BYTES)
            {
                self.form.push(reading);
                recurse(depth, || self.from(next, offset + length, depth + 1));
                self.form.pop();
            }
        }
    }
}

/// The first character of `text`, composed with its accents, and its length. A run of spaces is one.
pub(crate) fn first_letter(text: &str, alphabet: &Alphabet) -> Option<(char, usize)> {
    if let [first @ b'!'..0x80, ..0x80, ..] | [first @ b'!'..0x80] = *text.as_bytes() {
        return Some((first.into(), 1));
    }
    let first = text.chars().next()?;
    if alphabet.is_space(first) {
        return Some((' ', text.len() - text.trim_start_matches(|c| alphabet.is_space(c)).len()));
    }
    let after = text[first.len_utf8()..]
        .trim_start_matches(|c: char| !c.is_ascii() && is_combining_mark(c));
    match text.len() - after.len() {
        length if length == first.len_utf8() => Some((first, length)),
        length => Some((composed(&text[..length]).chars().next()?, length)),
    }
}
